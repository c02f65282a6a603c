// `sync --compress` and `extract` beside tar, on real files.

import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { edit } from "inlay/writer";
import { peaks, report, times } from "./measure.ts";
import { CLI, MODULES } from "./scripts.ts";

const FILES = 5000;
export const COMMANDS = { Deno: ["deno", "run", "-A", CLI], Bun: ["bun", CLI] };

/** Fills a folder with files of node_modules, of at least some size, and gives their size. Too few are taken again. */
export function copyTree(folder: string, count: number, least = 0): number {
  const names = readdirSync(MODULES, { recursive: true, encoding: "utf8" })
    .filter((name) => {
      const stats = statSync(join(MODULES, name));
      return stats.isFile() && stats.size >= least && stats.size < 1e6 &&
        !/(^|\/)\./.test(name);
    }).sort();
  let size = 0;
  for (let i = 0; i < count; i++) {
    const name = names[i % names.length];
    const copy = join(folder, String(Math.floor(i / names.length)), name);
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(join(MODULES, name), copy);
    size += statSync(copy).size;
  }
  return size;
}

export function archive(): void {
  console.log(
    `  ${FILES} files, ${(copyTree("tree", FILES) / 1e6).toFixed(0)} MB`,
  );
  const forget = () => rmSync("packed.ts", { force: true });
  const empty = () => {
    rmSync("out", { recursive: true, force: true });
    mkdirSync("out");
  };
  for (const [name, inlay] of Object.entries(COMMANDS)) {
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
    report(`${name}, extract / tar xzf`, [extract - start, unpack], "ms", {
      atMost: name === "Bun" ? 1.2 : 1.5,
    });
  }
}

/** The peak memory of commands on a small script that decodes to 900 MB. */
export async function memory(): Promise<void> {
  const script = await edit("inflating.ts");
  for (let i = 0; i < 30; i++) {
    await script.setRaw(`${i}.txt`, `line ${i + 10}\n`.repeat(30e6 / 8), {
      compress: true,
    }).save();
  }
  for (const [name, inlay] of Object.entries(COMMANDS)) {
    const [extract, check] = peaks([
      {
        command: [...inlay, "extract", "inflating.ts", "inflated"],
        prepare: () => rmSync("inflated", { recursive: true, force: true }),
      },
      { command: [...inlay, "check", "inflating.ts"] },
    ], 3);
    report(`${name}, extract 30 x 30 MB / 400 MB`, [extract, 400], "MB", {
      atMost: 1,
    });
    report("  check / 400 MB", [check, 400], "MB");
  }
}
