// All of `pkg/`: the library with its types, the command, and the parts.

import * as fs from "node:fs";
import { join } from "node:path";
import { buildCode } from "./code.js";
import { buildEager } from "./eager.js";
import { buildParts } from "./parts.js";
import { checkPatches } from "./patches.js";
import { buildTypes } from "./types.js";

export async function buildPackage(out) {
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
  listLibrary(out);
}

/** The files that `inlay init` copies: all but the command's. */
function listLibrary(out) {
  const names = fs.readdirSync(out, { recursive: true })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) =>
      /\.js$|\.d\.ts$|^LICENSES/.test(name) && !/^(cli|typescript)\b/.test(name)
    );
  fs.writeFileSync(join(out, "library.json"), JSON.stringify(names.sort()));
}
