// What `init` writes into a folder that has no script.

import { posix } from "node:path";
import type { Runtime } from "../project/runtimes.ts";
import { shebangFor } from "./runtime.ts";

// Its lines are apart, so that no tool takes this file for one with a section.
const SCRIPT = [
  'import { json, load, trim } from "inlay";',
  "",
  "const files = await load(import.meta, {",
  "  plugins: [trim(), json()],",
  "  // The files in this folder count as entries, and a build takes them in.",
  '  preferFilesystem: { dir: "./assets", newFiles: true },',
  "});",
  'console.log(files.get("hello.txt"), files.get("config.json"));',
  "",
  "/*! __DATA__",
  "@@ config.json",
  '{ "port": 8080 }',
  "*/",
  "",
].join("\n");

/** For the editor. Bun itself needs none. */
const TSCONFIG = `{
  "compilerOptions": {
    "target": "esnext",
    "module": "preserve",
    "allowImportingTsExtensions": true,
    "noEmit": true,
    "strict": true
  },
  "exclude": ["dist", "node_modules", "third_party"]
}
`;

export function starterFiles(
  script: string,
  runtime: Runtime,
): Map<string, string> {
  const files = new Map([
    [script, shebangFor(runtime) + SCRIPT],
    [posix.join(posix.dirname(script), "assets/hello.txt"), "Hello!\n"],
    [".gitignore", "dist/\nnode_modules/\n"],
  ]);
  return runtime === "bun" ? files.set("tsconfig.json", TSCONFIG) : files;
}
