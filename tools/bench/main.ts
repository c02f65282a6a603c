// `deno task bench [NAME...]`: measures the built package in a fresh project.

import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { installBuilt } from "../built.ts";
import { archive, memory } from "./archive.ts";
import { building } from "./building.ts";
import { caching } from "./caching.ts";
import { header } from "./header.ts";
import { run } from "./measure.ts";
import { growth, large, peers, small } from "./reading.ts";
import { recording } from "./recording.ts";
import { rivals } from "./rivals.ts";
import { serving } from "./serving.ts";
import { scaling, speed } from "./speed.ts";
import { typing } from "./typing.ts";
import { whole } from "./whole.ts";

const BENCHMARKS: Record<string, () => void | Promise<void>> = {
  small,
  large,
  growth,
  peers,
  building,
  speed,
  scaling,
  whole,
  header,
  rivals,
  caching,
  archive,
  memory,
  serving,
  recording,
  typing,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `No benchmark ${unknown}; there are ${Object.keys(BENCHMARKS)}`,
  );
  process.exit(2);
}

const project = mkdtempSync(join(tmpdir(), "inlay-bench-"));
try {
  installBuilt(project);
  process.chdir(project);
  // Deno's cache would otherwise keep a copy of every large script.
  process.env.DENO_DIR = join(project, ".deno");
  process.env.BUN_RUNTIME_TRANSPILER_CACHE_PATH = join(project, ".bun");
  const [deno, bun] = ["deno", "bun"].map((name) =>
    /\d\S+/.exec(run([name, "--version"])[0])
  );
  console.log(
    `Deno ${deno}, Bun ${bun}, ${cpus().length} × ${cpus()[0].model}`,
  );
  for (const name of asked.length > 0 ? asked : Object.keys(BENCHMARKS)) {
    console.log(name);
    await BENCHMARKS[name]();
  }
} finally {
  rmSync(project, { recursive: true });
}
