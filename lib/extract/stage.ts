// Everything is written under temporary names first and then renamed, so a
// failure leaves nothing behind. A new folder moves with one rename.

import { codeOf } from "../error.ts";
import {
  moveIntoPlace,
  randomName,
  writeTemporary,
} from "../platform/replace.ts";
import { fs, paths } from "../platform/disk.ts";
import { copyTargets, type Unmade } from "./links.ts";
import type { Spot } from "./place.ts";
import type { Content } from "./select.ts";

/** How Windows, and a disk such as FAT, refuse a link. */
const NO_LINKS = ["EPERM", "ENOTSUP", "ENOSYS"];

export class Stage {
  readonly #root: string;
  readonly #prefix = `.inlay-${randomName()}-`;
  /** The temporary path of each file or new folder, by its final one. */
  readonly #staged = new Map<string, string>();
  readonly #folders = new Set<string>();
  readonly #unmade: Unmade[] = [];
  /** The root and those of its parents that were missing, the deepest first. */
  #created: string[] = [];

  constructor(root: string) {
    this.#root = root;
  }

  addFile(spot: Spot, { bytes, executable, mode }: Content): void {
    writeTemporary(this.#prepared(spot), bytes, {
      replaces: spot.stats,
      executable,
      mode,
    });
  }

  addLink(spot: Spot, target: string, isFolder: boolean): void {
    const path = this.#prepared(spot);
    try {
      fs().symlinkSync(
        target.replaceAll("/", paths().sep),
        path,
        isFolder ? "dir" : "file",
      );
    } catch (error) {
      if (!NO_LINKS.includes(codeOf(error))) throw error;
      this.#staged.delete(spot.path);
      this.#unmade.push(spot);
    }
  }

  addFolder(spot: Spot): void {
    this.#makeFolder(this.#temporary(spot));
  }

  commit(): void {
    for (const [target, temporary] of this.#staged) {
      move(temporary, target);
      this.#staged.delete(target);
    }
    this.#created = [];
    copyTargets(this.#unmade);
  }

  /** Removes whatever was not committed. */
  discard(): void {
    for (const temporary of this.#staged.values()) {
      fs().rmSync(temporary, { recursive: true, force: true });
    }
    try {
      for (const folder of this.#created) fs().rmdirSync(folder);
    } catch {
      // Someone else has put a file there meanwhile.
    }
  }

  /** A temporary path whose folder is there. */
  #prepared(spot: Spot): string {
    const path = this.#temporary(spot);
    const isInNewFolder = spot.firstNew && spot.firstNew !== spot.path;
    if (isInNewFolder) this.#makeFolder(paths().dirname(path));
    return path;
  }

  #temporary({ path, firstNew: target = path }: Spot): string {
    const { dirname, join } = paths();
    if (this.#staged.size === 0) this.#makeRoot(this.#root);
    if (!this.#staged.has(target)) {
      this.#staged.set(
        target,
        join(dirname(target), this.#prefix + this.#staged.size),
      );
    }
    return this.#staged.get(target) + path.slice(target.length);
  }

  #makeFolder(folder: string): void {
    if (this.#folders.has(folder)) return;
    // One level at a time, which takes Deno a third as long as `recursive`.
    const { basename, dirname } = paths();
    const isTop = basename(folder).startsWith(this.#prefix);
    if (!isTop) this.#makeFolder(dirname(folder));
    try {
      fs().mkdirSync(folder);
    } catch (error) {
      // A disk that ignores case has it under another spelling.
      if (codeOf(error) !== "EEXIST") throw error;
    }
    this.#folders.add(folder);
  }

  #makeRoot(folder: string): void {
    if (fs().existsSync(folder)) return;
    const parent = paths().dirname(folder);
    try {
      fs().mkdirSync(folder);
    } catch (error) {
      if (codeOf(error) === "EEXIST") return;
      if (codeOf(error) !== "ENOENT" || parent === folder) throw error;
      this.#makeRoot(parent);
      fs().mkdirSync(folder, { recursive: true });
    }
    this.#created.unshift(folder);
  }
}

/** Renames, or merges into a folder that another process has made meanwhile. */
function move(from: string, to: string): void {
  const { join } = paths();
  try {
    moveIntoPlace(from, to);
  } catch (error) {
    if (!["ENOTEMPTY", "EEXIST"].includes(codeOf(error))) throw error;
    for (const name of fs().readdirSync(from)) {
      move(join(from, name), join(to, name));
    }
    fs().rmSync(from, { recursive: true });
  }
}
