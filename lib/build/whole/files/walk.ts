// Lists what is in a folder, for the project and for a package.

import { dirname, join } from "@std/path";
import {
  type Dirent,
  existsSync,
  lstatSync,
  readdirSync,
  realpathSync,
  statSync,
} from "node:fs";
import { InlayError, messageOf, printable } from "../../../error.ts";
import { both, NO_RULES, type Rules } from "../../../ignore/rules.ts";
import { isWindows } from "../../../platform/runtime.ts";
import { isWithin } from "../../../platform/within.ts";
import { programsOf } from "../../../project/published/npm.ts";
import {
  findAbove,
  memoized,
  readJson,
  readPart,
} from "../../../project/read.ts";
/** A file, a folder, or a link to something in the same project. */
export interface Item {
  /** Absolute, with any link on the way left as it is. */
  path: string;
  /** The same path with its links followed. */
  real: string;
  size: number;
  isExecutable?: boolean;
  isFolder?: boolean;
  /** Whether it stays a link. */
  isLink?: boolean;
}

export interface Walker {
  /** The real folder within which a link stays a link. One that leads out of it is followed. */
  home: string;
  /** Whether to pass over a path. A folder that it passes over is never opened. */
  skips(path: string, real: string): boolean;
  /** Hears of what the rules leave out, and why. */
  onLeftOut?(path: string, why: string, isFolder: boolean): void;
  /** Hears of a link that is followed. For a folder, it may give more rules. */
  onFollowed?(path: string, real: string, isFolder: boolean): Rules | undefined;
}

export function fileAt(path: string, real = realpathSync(path)): Item {
  const { size, mode } = statSync(path);
  const isExecutable = isWindows()
    ? looksExecutable(path)
    : (mode & 0o100) !== 0;
  return { path, real, size, isExecutable };
}

/** Windows keeps no execute bit. A script with `#!`, a program for another system and a package's `bin` need one. */
function looksExecutable(path: string): boolean {
  const start = String.fromCharCode(...readPart(path, 0, 4));
  return /^(#!|.ELF|\xcf\xfa\xed\xfe)/.test(start) ||
    programsAround(dirname(path)).includes(path);
}

const programsAround = memoized((folder: string) => {
  const manifest = findAbove(join(folder, "module"), ["package.json"]);
  return programsOf(readJson(manifest)).map((path) =>
    join(dirname(manifest!), path)
  );
});

export function* walk(
  folder: string,
  walker: Walker,
  rules: Rules = NO_RULES,
  trail = [realpathSync(folder)],
): Generator<Item> {
  for (const entry of entriesIn(folder)) {
    const path = join(folder, entry.name);
    const isLink = entry.isSymbolicLink();
    const isNamed = !entry.name.includes("\ufffd") ||
      lstatSync(path, { throwIfNoEntry: false });
    if (isLink && isNamed && !existsSync(path)) continue;
    const isFollowed = isLink && isNamed;
    const stats = isFollowed ? statSync(path) : entry;
    const real = isFollowed
      ? realpathSync(path)
      : join(trail.at(-1)!, entry.name);
    const isFolder = stats.isDirectory();
    if (walker.skips(path, real)) continue;
    const why = rules.whySkip(path, isFolder);
    if (why) {
      walker.onLeftOut?.(path, why, isFolder);
      continue;
    }
    if (!isNamed) throw badName(path);

    if (isLink && isWithin(walker.home, real)) {
      yield { path, real, size: 0, isFolder, isLink };
      continue;
    }
    if (isFolder && trail.some((each) => isWithin(real, each))) continue;
    const more = isLink ? walker.onFollowed?.(path, real, isFolder) : undefined;
    if (stats.isFile()) yield fileAt(path, real);
    if (!isFolder) continue;
    const within = both(rules.within(path), more ?? NO_RULES);
    // A program may expect the folder, though all in it is ignored.
    if (!within.whySkip(join(path, ".gitkeep"), false)) {
      yield { path, real, size: 0, isFolder };
    }
    yield* walk(path, walker, within, [...trail, real]);
  }
}

/** In a fixed order, so that the report is the same on every disk. */
function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
      a.name < b.name ? -1 : 1
    );
  } catch (cause) {
    const message = `Cannot read the folder ${folder}: ${
      messageOf(cause)
    }. To leave it out, pass --exclude with its name`;
    throw new InlayError("IO", printable(message), { file: folder, cause });
  }
}

function badName(path: string): InlayError {
  const message =
    `Cannot build: the name of ${path} is not UTF-8. Rename it, or leave it out with --exclude, writing ? for each \ufffd`;
  return new InlayError("IO", printable(message), { file: path });
}
