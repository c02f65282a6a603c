// Builds the npm package into pkg/, or into the folder given. With --parts, it
// builds only what `inlay pack` needs. It is JavaScript because npm runs it with
// Node, as `prepare`.
//
// pkg/ also holds committed one-line `.ts` files. Bun does not build what it
// installs from git, but takes `mod.ts` where `mod.js` is missing.

import { join, resolve } from "node:path";
import process from "node:process";
import { ROOT } from "./build/entries.js";
import { buildPackage } from "./build/package.js";
import { buildParts } from "./build/parts.js";

if (process.argv[2] === "--parts") {
  await buildParts(join(ROOT, "pkg"));
} else {
  await buildPackage(resolve(ROOT, process.argv[2] ?? "pkg"));
}
