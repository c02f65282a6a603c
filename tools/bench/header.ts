// `--runtimes`: a warm start through the shell, beside the source's own start.

import { randomBytes } from "node:crypto";
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { PACKAGES } from "./building.ts";
import { report, run, times } from "./measure.ts";
import { CLI } from "./scripts.ts";
import { writeProject } from "./whole.ts";

const RUNNERS = { deno: ["deno", "run", "-A"], bun: ["bun"], node: ["node"] };

/** It is JavaScript, so that Node 20 runs the source too. */
const TOOL = PACKAGES.map((name) => `import "${name}";\n`).join("") +
  'console.log("ran");\n';

export function header(): void {
  process.env.INLAY_CACHE = resolve("header_cache");
  for (const megabytes of [1, 20]) {
    const [folder, out] = [`header_${megabytes}`, resolve("header.mjs")];
    writeProject(folder, PACKAGES, TOOL, "tool.js");
    mkdirSync(`${folder}/data`);
    if (megabytes > 1) {
      writeFileSync(`${folder}/data/noise.bin`, randomBytes(14.3e6));
    }
    for (const [runtime, runner] of Object.entries(RUNNERS)) {
      const source = `${folder}/tool.js`;
      const flags = ["--whole", "--runtimes", runtime];
      run(["node", CLI, "build", source, "-o", out, ...flags]);
      const size = (statSync(out).size / 1e6).toFixed(1);
      const jobs = [[out], [...runner, source]]
        .map((command) => ({ command, prints: "ran" }));
      report(`${runtime}, ${size} MB, warm / source`, times(jobs, 31), "ms", {
        atMost: 1.1,
      });
    }
  }
}
