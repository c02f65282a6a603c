// `npm start` and `bun run start`: runs examples/hello.ts on that runtime alone.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./build/entries.js";
import { installDependencies, RUN, run } from "./install.js";

installDependencies();
if (globalThis.Bun) {
  run([...RUN, "examples/hello.ts"], { stdio: "inherit" });
} else {
  // Node 20 runs no TypeScript.
  const { bundle } = await import("./build/bundle.js");
  const outfile = join(ROOT, "node_modules/.cache/inlay/hello.mjs");
  await bundle(["examples/hello.ts"], { outfile });
  await import(pathToFileURL(outfile).href);
}
