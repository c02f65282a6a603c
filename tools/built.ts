// The built package in a user's project, for benchmarks and tests.

import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Builds the package into a folder's node_modules, as installing it would. */
export function installBuilt(project: string): void {
  const home = join(project, "node_modules/inlay");
  execFileSync("node", [join(root, "tools/build.js"), join(home, "pkg")]);
  for (const file of ["package.json", "pkg/bin.mjs"]) {
    copyFileSync(join(root, file), join(home, file));
  }
  const manifest = { type: "module", dependencies: { inlay: "*" } };
  writeFileSync(join(project, "package.json"), JSON.stringify(manifest));
}

/** The minified bytes that a script loads at start to read with trim and json. */
export function startSize(project: string): number {
  writeFileSync(
    join(project, "reader.js"),
    `import { json, load, trim } from "inlay";
console.log((await load(import.meta, { plugins: [trim(), json()] })).all());`,
  );
  execFileSync(join(root, "node_modules/.bin/esbuild"), [
    ...["reader.js", "--bundle", "--splitting", "--minify", "--format=esm"],
    ...["--outdir=split", "--metafile=split.json", "--log-level=error"],
  ], { cwd: project });
  const { outputs } = JSON.parse(
    readFileSync(join(project, "split.json"), "utf8"),
  );
  const loaded = new Set(["split/reader.js"]);
  for (const file of loaded) {
    for (const { kind, path } of outputs[file].imports) {
      if (kind === "import-statement") loaded.add(path);
    }
  }
  return [...loaded].reduce((sum, file) => sum + outputs[file].bytes, 0);
}
