// Everything is written under temporary names first and then renamed, so a
// failure leaves no file half written. A new folder moves with one rename.

import { codeOf } from "../error.ts";
import {
  fillTemporary,
  moveIntoPlace,
  openTemporary,
} from "../platform/replace.ts";
import { fs, paths } from "../platform/runtime.ts";
import type { Plan, Write } from "./plan.ts";

const {
  closeSync,
  mkdirSync,
  readdirSync,
  rmSync,
} = fs();

const { dirname, join } = paths();

export function writeAll({ root, writes }: Plan, step: () => void): void {
  const prefix = `.inlay-${Math.random().toString(36).slice(2)}-`;
  const staged = new Map<string, string>();
  const folders = new Set<string>();
  try {
    if (writes.length > 0) mkdirSync(root, { recursive: true });
    for (const write of writes) {
      const target = write.firstNew ?? write.path;
      if (!staged.has(target)) {
        staged.set(target, join(dirname(target), prefix + staged.size));
      }
      const path = staged.get(target) + write.path.slice(target.length);
      const folder = dirname(path);
      if (target !== write.path && !folders.has(folder)) {
        mkdirSync(folder, { recursive: true });
        folders.add(folder);
      }
      writeFile(path, write);
      step();
    }
    for (const [target, temporary] of staged) {
      move(temporary, target);
      staged.delete(target);
    }
  } finally {
    for (const temporary of staged.values()) {
      rmSync(temporary, { recursive: true, force: true });
    }
  }
}

function writeFile(path: string, { bytes, executable, stats }: Write): void {
  const fd = openTemporary(path, executable);
  try {
    fillTemporary(fd, path, bytes, { replaces: stats, executable });
  } finally {
    closeSync(fd);
  }
}

/** Renames, or merges into a folder that another process has made meanwhile. */
function move(from: string, to: string): void {
  try {
    moveIntoPlace(from, to);
  } catch (error) {
    if (!["ENOTEMPTY", "EEXIST"].includes(codeOf(error))) throw error;
    for (const name of readdirSync(from)) {
      move(join(from, name), join(to, name));
    }
    rmSync(from, { recursive: true });
  }
}
