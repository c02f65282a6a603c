// `deno task trial [NAME...]`: ships each tool in four ways, and runs each result
// alone on three runtimes. A result is right if it prints what its source printed.

import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { installBuilt } from "../built.ts";
import { TOOLS } from "./tools.js";

/** It is kept, so that a second run installs nothing. */
const WORK = join(tmpdir(), `inlay-trial-${process.getuid()}`);
const INLAY = ["node", join(WORK, "inlay/node_modules/inlay/pkg/bin.mjs")];
const REQUIRE =
  'import { createRequire as $create } from "node:module"; const require = $create(import.meta.url);';

const RUNTIMES = {
  Deno: ["deno", "run", "-A"],
  Bun: ["bun", "--no-install"],
  Node: ["node"],
};
const WAYS = {
  whole: (out) => [...INLAY, "build", "tool.mjs", "-o", out, "--whole"],
  plain: (out) => [...INLAY, "build", "tool.mjs", "-o", out],
  esbuild: (
    out,
  ) => [
    "esbuild",
    "tool.mjs",
    "--bundle",
    "--format=esm",
    "--platform=node",
    `--banner:js=${REQUIRE}`,
    `--outfile=${out}`,
  ],
  bun: (
    out,
  ) => ["bun", "build", "tool.mjs", "--target=node", `--outfile=${out}`],
};

function run([program, ...args], cwd, env = {}) {
  const options = {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    encoding: "utf8",
    timeout: 90_000,
  };
  return spawnSync(program, args, options);
}

function fresh(folder) {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  return folder;
}

function install(name, { packages, code, files }) {
  const project = join(WORK, "projects", name);
  const dependencies = Object.fromEntries(
    packages.map((each) => each.split(/(?<=.)@/)),
  );
  const manifest = JSON.stringify({
    name: "tool",
    type: "module",
    dependencies,
  });
  for (
    const [path, text] of Object.entries({
      ...files,
      "tool.mjs": code,
      "package.json": manifest,
    })
  ) {
    fs.mkdirSync(dirname(join(project, path)), { recursive: true });
    fs.writeFileSync(join(project, path), text);
  }
  if (fs.existsSync(join(project, "node_modules"))) return project;
  const { status, stderr } = run([
    "npm",
    "install",
    "--ignore-scripts",
    "--no-package-lock",
    "--no-audit",
  ], project);
  if (status === 0) return project;
  throw new Error(`Cannot install ${packages}: ${stderr}`);
}

/** For each way, the runtimes on which the result is wrong; and whether the plain build said so. */
function trial(name) {
  const project = install(name, TOOLS[name]);
  const expected = Object.entries(RUNTIMES)
    .map((
      [runtime, command],
    ) => [runtime, run([...command, "tool.mjs"], project)])
    .filter(([, { status, stdout }]) => status === 0 && stdout);
  if (expected.length === 0) throw new Error(`${name} runs nowhere`);

  const alone = fresh(join(WORK, "alone"));
  const outOf = (way) => join(alone, way, "tool.mjs");
  const builds = Object.entries(WAYS).map((
    [way, command],
  ) => [way, run(command(outOf(way)), project)]);
  const env = {
    INLAY_CACHE: join(alone, "cache"),
    DENO_DIR: join(alone, "deno"),
  };
  // Bundlers fix some paths to the project's, which a recipient does not have.
  fs.renameSync(project, `${project}-hidden`);
  try {
    const wrong = builds.map(([way, { status }]) => [
      way,
      expected.filter(([runtime, { stdout }]) => {
        const result = status === 0 &&
          run([...RUNTIMES[runtime], outOf(way)], alone, env);
        const isWrong = !result || result.status !== 0 ||
          result.stdout !== stdout;
        if (isWrong && way === "whole") {
          console.error(
            name,
            runtime,
            (result || builds[0][1]).stderr.slice(0, 600),
          );
        }
        return isWrong;
      }).map(([runtime]) => runtime),
    ]);
    const runs = expected.map(([runtime]) => runtime);
    return {
      name,
      runs,
      ...Object.fromEntries(wrong),
      hasVerdict: builds[1][1].stderr.includes("--whole"),
    };
  } finally {
    fs.renameSync(`${project}-hidden`, project);
  }
}

installBuilt(fresh(join(WORK, "inlay")));
const names = process.argv.length > 2
  ? process.argv.slice(2)
  : Object.keys(TOOLS);
const results = names.map((name) => {
  const result = trial(name);
  const cells = Object.keys(WAYS).map((way) =>
    `${way}: ${result[way].join("+") || "right"}`.padEnd(24)
  );
  const source = result.runs.length < 3
    ? `; the source runs only on ${result.runs}`
    : "";
  console.log(
    name.padEnd(14) + cells.join("") +
      (result.hasVerdict ? "verdict" : "quiet") + source,
  );
  return result;
});

const count = (test) => results.filter(test).length;
for (const way of Object.keys(WAYS)) {
  console.log(
    `${way}: ${
      count((each) => each[way].length === 0)
    } of ${names.length} right`,
  );
}
const silent = count(({ plain, hasVerdict }) =>
  plain.length > 0 && !hasVerdict
);
console.log(
  `plain: ${silent} wrong without the verdict, ${
    count(({ plain, hasVerdict }) => plain.length === 0 && hasVerdict)
  } right with it`,
);
