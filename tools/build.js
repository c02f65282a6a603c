// Builds the npm package into pkg/, or into the folder given. With --parts, it
// builds only what `inlay pack` needs. It is JavaScript because npm runs it with
// Node, as `prepare`.
//
// pkg/ also holds committed one-line `.ts` files. Bun does not build what it
// installs from git, but takes `mod.ts` where `mod.js` is missing.

import * as fs from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { buildCode } from "./build/code.js";
import { buildEager } from "./build/eager.js";
import { ROOT } from "./build/entries.js";
import { buildParts } from "./build/parts.js";
import { checkPatches } from "./build/patches.js";
import { buildTypes } from "./build/types.js";

if (process.argv[2] === "--parts") {
  await buildParts(join(ROOT, "pkg"));
} else {
  const out = resolve(ROOT, process.argv[2] ?? "pkg");
  fs.mkdirSync(out, { recursive: true });
  for (const name of fs.readdirSync(out)) {
    if (/\.js$|\.d\.ts$|^types$/.test(name)) {
      fs.rmSync(join(out, name), { recursive: true });
    }
  }
  await buildCode(out);
  buildEager(out);
  await buildParts(out);
  checkPatches();
  buildTypes(out);
}
