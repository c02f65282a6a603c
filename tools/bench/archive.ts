// `sync --compress` and `extract` beside tar, on real files.

import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { report, times } from "./measure.ts";
import { CLI, MODULES } from "./scripts.ts";

const FILES = 5000;

/** Files of node_modules, without the executables. Too few are taken again. */
function copyTree(): number {
  const names = readdirSync(MODULES, { recursive: true, encoding: "utf8" })
    .filter((name) => {
      const stats = statSync(join(MODULES, name));
      return stats.isFile() && stats.size < 1e6 && !/(^|\/)\./.test(name);
    }).sort();
  let size = 0;
  for (let i = 0; i < FILES; i++) {
    const name = names[i % names.length];
    const copy = join("tree", String(Math.floor(i / names.length)), name);
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(join(MODULES, name), copy);
    size += statSync(copy).size;
  }
  return size;
}

export function archive(): void {
  console.log(`  ${FILES} files, ${(copyTree() / 1e6).toFixed(0)} MB`);
  const forget = () => rmSync("packed.ts", { force: true });
  const empty = () => {
    rmSync("out", { recursive: true, force: true });
    mkdirSync("out");
  };
  const runners = { Deno: ["deno", "run", "-A", CLI], Bun: ["bun", CLI] };
  for (const [name, inlay] of Object.entries(runners)) {
    const [start, sync, pack, extract, unpack] = times([
      { command: [...inlay, "--version"] },
      {
        command: [...inlay, "sync", "packed.ts", "tree", "--compress"],
        prepare: forget,
      },
      { command: ["tar", "czf", "packed.tgz", "-C", "tree", "."] },
      { command: [...inlay, "extract", "packed.ts", "out"], prepare: empty },
      { command: ["tar", "xzf", "packed.tgz", "-C", "out"], prepare: empty },
    ], 5);
    const goal = { atMost: 2 };
    report(
      `${name}, sync --compress / tar czf`,
      [sync - start, pack],
      "ms",
      goal,
    );
    report(`${name}, extract / tar xzf`, [extract - start, unpack], "ms", goal);
  }
}
