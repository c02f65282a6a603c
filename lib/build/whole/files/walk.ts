// Lists what is in a folder, for the project and for a package.

import { join } from "@std/path";
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import type { Rules } from "../../../ignore/rules.ts";
import { isWithin } from "../../../platform/within.ts";

/** A file, an empty folder, or a link to something in the same folder. */
export interface Item {
  /** Absolute, with any link on the way left as it is. */
  path: string;
  size: number;
  isExecutable?: boolean;
  isFolder?: boolean;
  /** The real path of a link's target. */
  link?: string;
}

export function fileAt(path: string): Item {
  const { size, mode } = statSync(path);
  return { path, size, isExecutable: (mode & 0o100) !== 0 };
}

/** `skips` has the names that are never entered. A link that leads out of `top` is followed. */
export function* walk(
  top: string,
  skips: (path: string, name: string) => boolean,
  rules?: Rules,
  folder = top,
  trail = [realpathSync(top)],
): Generator<Item> {
  for (const item of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, item.name);
    const isLink = item.isSymbolicLink();
    if (skips(path, item.name) || (isLink && !existsSync(path))) continue;
    const stats = isLink ? statSync(path) : item;
    const isFolder = stats.isDirectory();
    if (rules?.whySkip(path, isFolder)) continue;

    const real = isLink ? realpathSync(path) : join(trail.at(-1)!, item.name);
    if (isLink && isWithin(trail[0], real)) {
      yield { path, size: 0, isFolder, link: real };
    } else if (stats.isFile()) yield fileAt(path);
    else if (isFolder && !trail.some((each) => isWithin(real, each))) {
      const within = rules?.within(path);
      // A program may expect the folder, though all in it is ignored.
      if (!within?.whySkip(join(path, ".gitkeep"), false)) {
        yield { path, size: 0, isFolder };
      }
      yield* walk(top, skips, within, path, [...trail, real]);
    }
  }
}
