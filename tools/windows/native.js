// A tool with real native packages and a workspace, built for other machines.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FILES = {
  "package.json": JSON.stringify({
    type: "module",
    workspaces: ["linked"],
    // Later versions need a library that Wine 8 lacks.
    dependencies: {
      "@node-rs/xxhash": "1.4.2",
      esbuild: "0.19.5",
      linked: "*",
    },
  }),
  "linked/package.json": '{ "name": "linked", "version": "1.0.0" }',
  "linked/index.js": 'exports.word = "linked";',
  "tool.js": `import xxhash from "@node-rs/xxhash";
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { word } from "linked";
const machine = process.platform + "-" + process.arch;
const program = process.platform === "win32" ? "esbuild.exe" : "bin/esbuild";
const esbuild = createRequire(import.meta.url).resolve(\`@esbuild/\${machine}/\${program}\`);
const { stdout } = spawnSync(esbuild, ["--loader=ts"], { input: "let a: number = 1" });
console.log(machine, String(xxhash.xxh32("a")), String(stdout).trim(), word);
`,
};

/** `command` is Inlay's `bin.mjs`. */
export function buildNative(command, folder, out, platforms) {
  mkdirSync(join(folder, "linked"), { recursive: true });
  for (const [name, text] of Object.entries(FILES)) {
    writeFileSync(join(folder, name), text);
  }
  const options = { cwd: folder, stdio: "inherit" };
  execFileSync("npm", ["install", "--no-audit", "--no-fund"], options);
  const flags = ["--whole", "--runtimes", "node", "--platform", platforms];
  execFileSync(
    "node",
    [command, "build", "tool.js", "-o", out, ...flags],
    options,
  );
}
