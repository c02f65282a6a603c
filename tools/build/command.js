// The command as one file. The package's code is built into a small project,
// beside esbuild, and then builds that project with `build --whole`.

import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { RUN, run } from "../install.js";
import { ROOT } from "./entries.js";
import { buildPackage } from "./package.js";

const DIST = join(ROOT, "dist");
const OUT = join(DIST, "inlay.mjs");

const OWN = globalThis.Deno ? "deno" : globalThis.Bun ? "bun" : "node";
const RUNTIMES = [...new Set([OWN, "deno", "bun", "node"])].join();

const project = fs.mkdtempSync(join(tmpdir(), "inlay-release-"));
process.on("exit", () => fs.rmSync(project, { recursive: true }));

// As a package it is compressed. A project's own files would stay readable.
const home = join(project, "node_modules/inlay-command");
await buildPackage(home);
fs.copyFileSync(join(ROOT, "LICENSE"), join(home, "LICENSE"));
const { version, license, dependencies: { esbuild } } = JSON.parse(
  fs.readFileSync(join(ROOT, "package.json"), "utf8"),
);
fs.writeFileSync(
  join(home, "package.json"),
  JSON.stringify({
    name: "inlay-command",
    version,
    license,
    type: "module",
    exports: "./cli.js",
    dependencies: { esbuild },
  }),
);
fs.symlinkSync(
  join(ROOT, "node_modules/esbuild"),
  join(project, "node_modules/esbuild"),
  "junction",
);
fs.writeFileSync(join(project, "package.json"), '{ "type": "module" }\n');
fs.writeFileSync(
  join(project, "inlay.js"),
  'import "inlay-command";\n',
);

const build = [
  "build",
  "inlay.js",
  "--whole",
  "--runtimes",
  RUNTIMES,
  "-o",
  OUT,
];
run([...RUN, join(home, "cli.js"), ...build], { cwd: project });

// With this, putting dist/ on the PATH gives `inlay`.
if (process.platform !== "win32") {
  fs.rmSync(join(DIST, "inlay"), { force: true });
  fs.symlinkSync("inlay.mjs", join(DIST, "inlay"));
}
