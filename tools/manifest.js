// Runs around `npm pack`. The source needs every dependency, and Bun installs the
// source from git. The built package has bundled all of them but esbuild, so its
// package.json lists only that. `--restore` puts the checkout's own back.

import * as fs from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { ROOT } from "./build/entries.js";

const MANIFEST = join(ROOT, "package.json");
const KEPT = join(ROOT, "package.source.json");

if (process.argv[2] === "--restore") {
  fs.renameSync(KEPT, MANIFEST);
} else if (fs.existsSync(KEPT)) {
  console.error(
    "An earlier npm pack did not end; run: node tools/manifest.js --restore",
  );
  process.exit(1);
} else {
  const manifest = JSON.parse(fs.readFileSync(MANIFEST, "utf8"));
  manifest.dependencies = { esbuild: manifest.dependencies.esbuild };
  delete manifest.devDependencies;
  fs.copyFileSync(MANIFEST, KEPT);
  fs.writeFileSync(MANIFEST, JSON.stringify(manifest, null, 2) + "\n");
}
