// `deno task versions [oldest|newest]`: runs the tests of whole builds on the oldest
// runtimes that the README claims, and on the newest. It needs npm, and micromamba for the newest Node.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import process from "node:process";
import { ROOT } from "./build/entries.js";
import { installBuilt } from "./built.ts";
import { run } from "./install.js";

const SETS = {
  oldest: { deno: "2.9.0", bun: "1.2.6", node: "20.16.0" },
  newest: { deno: "latest", bun: "latest", node: "latest" },
};

/** It is kept, so that a second run installs only what is newer. */
const WORK = join(tmpdir(), `inlay-versions-${process.getuid()}`);

/** Gives the folders that hold the programs. */
function install(name, { deno, bun, node }) {
  const [home, conda] = [join(WORK, name), join(WORK, `${name}-node`)];
  const chip = process.arch === "arm64" ? "aarch64" : "x64";
  const glibc = process.platform === "linux" ? "-glibc" : "";
  const programs = {
    deno: [`@deno/${process.platform}-${process.arch}${glibc}`, deno, "deno"],
    bun: [`@oven/bun-${process.platform}-${chip}`, bun, "bin/bun"],
  };
  if (node !== "latest") {
    programs.node = [
      `node-${process.platform}-${process.arch}`,
      node,
      "bin/node",
    ];
  }
  const specs = Object.values(programs).map(([name, version]) =>
    `${name}@${version}`
  );
  run([
    "npm",
    "install",
    "--prefix",
    home,
    "--no-audit",
    "--no-fund",
    ...specs,
  ]);
  rmSync(join(home, "bin"), { recursive: true, force: true });
  mkdirSync(join(home, "bin"));
  for (const [program, [name, , path]] of Object.entries(programs)) {
    symlinkSync(
      join(home, "node_modules", name, path),
      join(home, "bin", program),
    );
  }
  if (programs.node) return [join(home, "bin"), join(home, "bin")];
  const verb = existsSync(conda) ? "update" : "create";
  run(["micromamba", verb, "-y", "-p", conda, "-c", "conda-forge", "nodejs"]);
  return [join(home, "bin"), join(conda, "bin")];
}

const project = join(WORK, "project");
rmSync(project, { recursive: true, force: true });
installBuilt(project);

const names = process.argv.length > 2
  ? process.argv.slice(2)
  : Object.keys(SETS);
for (const name of names) {
  const folders = install(name, SETS[name]);
  const env = {
    ...process.env,
    INLAY_TEST_PROJECT: project,
    INLAY_TEST_PATH: folders.join(delimiter),
  };
  for (const program of ["deno", "bun", "node"]) {
    run([join(folders[Number(program === "node")], program), "--version"]);
  }
  // The pinned Deno and Bun run the tests, which start the others.
  for (
    const [runner, ...args] of [
      [
        "deno",
        "test",
        "-A",
        "--no-check",
        "--parallel",
        "--reporter=dot",
        "tests/whole",
      ],
      ["bun", "test", "--parallel", "--timeout", "300000", "./tests/whole"],
    ]
  ) {
    const { status } = spawnSync(
      join(ROOT, "node_modules/.bin", runner),
      args,
      { cwd: ROOT, env, stdio: "inherit" },
    );
    console.log(
      `${name}, ${runner === "bun" ? "Bun and Node" : "Deno"}: ${
        status === 0 ? "passed" : "failed"
      }`,
    );
    if (status !== 0) process.exitCode = 1;
  }
}
