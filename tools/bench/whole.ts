// `build --whole`: its starts beside the project's own, and its work beside tar's.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { linkPackages } from "../built.ts";
import { COMMANDS, copyTree } from "./archive.ts";
import { PACKAGES, TOOL } from "./building.ts";
import { peaks, report, run, times } from "./measure.ts";
import { CLI } from "./scripts.ts";

const RUNNERS = { Deno: ["deno", "run", "-A"], Bun: ["bun"] };
const CACHE = "whole_cache";

export function writeProject(
  folder: string,
  packages: string[],
  tool: string,
  name = "tool.ts",
): void {
  mkdirSync(`${folder}/node_modules`, { recursive: true });
  linkPackages(folder, packages);
  const names = ["inlay", ...packages];
  const dependencies = Object.fromEntries(names.map((name) => [name, "*"]));
  writeFileSync(
    `${folder}/package.json`,
    JSON.stringify({ type: "module", dependencies }),
  );
  writeFileSync(`${folder}/${name}`, tool);
}

function remove(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

function starts(folder: string, prints: string, rounds: number): void {
  const [source, out] = [`${folder}/tool.ts`, `${folder}.mjs`];
  run(["node", CLI, "build", source, "-o", out, "--whole"]);
  run(["node", CLI, "unpack", out, "-o", `${folder}_tree`]);
  run(["tar", "czf", "tree.tgz", "-C", `${folder}_tree`, "."]);
  const empty = () => {
    remove("untarred");
    mkdirSync("untarred");
    run(["sync"]);
  };
  for (const [name, runner] of Object.entries(RUNNERS)) {
    const built = { command: [...runner, out], prints };
    const [warm, own] = times([built, {
      command: [...runner, source],
      prints,
    }], rounds);
    report(`${name}, warm start / from source`, [warm, own], "ms", {
      atMost: name === "Deno" ? 1.45 : 1.15,
    });
    const [first, untar] = times([
      // Otherwise Inlay would pay for writing out what tar has left in memory.
      { ...built, prepare: () => (remove(CACHE), run(["sync"])) },
      { command: ["tar", "xzf", "tree.tgz", "-C", "untarred"], prepare: empty },
    ], 9);
    report("  a first start adds / tar xzf", [first - warm, untar], "ms", {
      atMost: 1.5,
    });
  }
}

export function whole(): void {
  process.env.INLAY_CACHE = resolve(CACHE);
  writeProject("five", PACKAGES, TOOL);
  starts("five", "<h1>Ada</h1>", 31);

  writeProject("large", [], 'import "files";');
  const home = "large/node_modules/files";
  const size = copyTree(home, 10_000, 400);
  writeFileSync(`${home}/package.json`, '{ "name": "files" }');
  writeFileSync(`${home}/index.js`, "");
  console.log(`  10,000 files, ${(size / 1e6).toFixed(0)} MB`);
  for (const [name, inlay] of Object.entries(COMMANDS)) {
    const build = {
      command: [...inlay, "build", "large/tool.ts", "-o", "l.mjs", "--whole"],
      prepare: () => remove("l.mjs"),
    };
    const tar = { command: ["tar", "czf", "tree.tgz", "-C", "large", "."] };
    report(`${name}, build / tar czf`, times([build, tar], 1), "ms", {
      atMost: 4,
    });
    report("  peak memory / 1 GB", [peaks([build], 1)[0], 1000], "MB", {
      atMost: 1,
    });
  }
}
