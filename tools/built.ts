// The built package in a user's project, for benchmarks and tests.

import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, symlinkSync, writeFileSync } from "node:fs";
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
  linkPackages(project, ["esbuild"]);
  const manifest = { type: "module", dependencies: { inlay: "*" } };
  writeFileSync(join(project, "package.json"), JSON.stringify(manifest));
}

/** Gives a project some of the pinned packages. One that clashes with another's dependency lies in the inner folder. */
export function linkPackages(project: string, names: string[]): void {
  for (const name of names) {
    const places = ["tools/pinned/node_modules", "node_modules"].map((folder) =>
      join(root, folder, name)
    );
    symlinkSync(
      places.find(existsSync)!,
      join(project, "node_modules", name),
      "junction",
    );
  }
}
