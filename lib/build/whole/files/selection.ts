// Chooses among the files of a folder that somebody works in: the project, a
// member of its workspace, or a linked package.

import { basename, join, relative, toFileUrl } from "@std/path";
import { existsSync, realpathSync, statSync } from "node:fs";
import { posix } from "node:path";
import { fromUtf8 } from "../../../format/text.ts";
import type { Rules } from "../../../ignore/rules.ts";
import { mayHoldSecrets, MOST_SEARCHED } from "../../../ignore/secrets.ts";
import { isBuilt } from "../../../link/block.ts";
import { isWithin } from "../../../platform/within.ts";
import { inlayAt } from "../../../project/inlay.ts";
import { entriesOf, publishedIn } from "../../../project/published/mod.ts";
import { readPart, readText, slashed } from "../../../project/read.ts";
import type { Globs } from "./globs.ts";
import { fileAt, type Item, walk, type Walker } from "./walk.ts";

/** Packages are found by their names, and the rest is no part of any project. */
const NEVER_OWN = /^(node_modules|\.git|\.hg|\.svn|\.DS_Store)$/i;

/** What Inlay itself makes, and may leave behind when it is killed. */
const OF_INLAY =
  /^(\.inlay-.*|\..*\.inlay-.*\.tmp|.*\.inlay-(copy|stage|old|note|mark))$/i;

export const SECRET = "may hold secrets";

/** The line that names Inlay stands within this much of a built script. */
const BUILT_HEAD = 4e6;

export class Selection {
  /** Why each name stays out. That of a folder ends in a slash. */
  readonly leftOut = new Map<string, string>();
  /** The names of the files that were chosen. */
  readonly chosen = new Set<string>();
  /** The links that were followed out of their project, each with its real target. */
  readonly followed = new Map<string, string>();
  readonly #out: string | undefined;

  /** Names start from `base`. */
  constructor(readonly base: string, readonly globs: Globs, out: string) {
    this.#out = existsSync(out) ? realpathSync(out) : undefined;
  }

  /** What a folder publishes, and what `--include` adds. A linked package has a `prefix` in `node_modules`. */
  publishedIn(folder: string, prefix = this.nameOf(folder)): Item[] {
    const nameOf = (path: string) => posix.join(prefix, slashed(folder, path));
    const walker = this.#walkerIn(folder, nameOf);
    const entries = entriesOf(folder).map((path) => fileAt(path))
      .filter(({ path, real }) => !walker.skips(path, real));
    const items = [...walk(folder, walker, publishedIn(folder)), ...entries];
    return [
      ...items.filter((item) => this.admits(item, nameOf(item.path))),
      ...prefix.startsWith("node_modules/")
        ? this.includedIn(folder, prefix)
        : [],
    ];
  }

  /** What `--include` names in a linked package, or else outside all packages. */
  includedIn(folder = this.base, prefix = ""): Item[] {
    const nameOf = (path: string) => posix.join(prefix, slashed(folder, path));
    const walker = this.#walkerIn(folder, nameOf);
    const paths = this.globs.stems
      .filter((stem) =>
        prefix
          ? `${stem}/`.startsWith(`${prefix}/`)
          : !stem.startsWith("node_modules")
      )
      .map((stem) => join(folder, stem.slice(prefix.length))).filter(
        existsSync,
      );
    return paths.flatMap((path) => {
      const [real, isFolder] = [
        realpathSync(path),
        statSync(path).isDirectory(),
      ];
      if (path !== folder && walker.skips(path, real)) return [];
      if (real !== path && !isWithin(folder, real)) {
        walker.onFollowed!(path, real, false);
      }
      return isFolder ? [...walk(path, walker)] : fileAt(path);
    }).filter((item) => {
      const name = nameOf(item.path);
      return this.globs.isIncluded(name) && this.admits(item, name);
    });
  }

  nameOf(path: string): string {
    return slashed(this.base, path);
  }

  /** Whether a file may go in, by whichever way it was found. Behind a link, both its names count. */
  admits(item: Item, name = this.nameOf(item.path)): boolean {
    const names = [name, this.nameOf(item.real)];
    if (this.globs.isExcluded(...names) || OF_INLAY.test(basename(item.path))) {
      return false;
    }
    if (item.isFolder && !item.isLink) return true;
    const why = !item.isLink && !this.globs.asksFor(name) &&
      objectionTo(item, names);
    if (why) this.leftOut.set(name, why);
    else this.chosen.add(name);
    return !why;
  }

  #walkerIn(home: string, nameOf: (path: string) => string): Walker {
    return {
      home,
      skips: (path, real) => {
        const name = basename(path);
        return real === this.#out || NEVER_OWN.test(name) ||
          OF_INLAY.test(name) || (name === "inlay" && isCopyOfInlay(path)) ||
          this.globs.isExcluded(nameOf(path), this.nameOf(real));
      },
      onLeftOut: (path, why, isFolder) =>
        this.leftOut.set(nameOf(path) + (isFolder ? "/" : ""), why),
      onFollowed: (path, real, isFolder) => {
        this.followed.set(nameOf(path), this.nameOf(real));
        return isFolder ? seenFrom(path, real, publishedIn(real)) : undefined;
      },
    };
  }

  /** Whether a folder is there only to hold the file that the build writes. */
  holdsOutput({ real, isFolder }: Item): boolean {
    return !!isFolder && !!this.#out && isWithin(real, this.#out);
  }
}

/** Why a file stays out unless `--include` names it. No large file is read whole. */
export function objectionTo(
  { path, size }: Item,
  names: string[],
): string | undefined {
  const mayBeBuilt = size > 10_000 && /(\.m?[jt]s|[\\/][^.\\/]+)$/.test(path);
  if (names.some((name) => mayHoldSecrets(name, new Uint8Array()))) {
    return SECRET;
  }
  if (size >= MOST_SEARCHED && !mayBeBuilt) return undefined;
  const head = readPart(path, 0, Math.min(size, BUILT_HEAD));
  if (names.some((name) => mayHoldSecrets(name, head))) return SECRET;
  if (mayBeBuilt && isBuilt(fromUtf8(head))) return "was made by inlay build";
}

/** As `inlay init` makes one. The build supplies its own. */
function isCopyOfInlay(folder: string): boolean {
  const reader = join(folder, "mod.js");
  return existsSync(reader) &&
    !!inlayAt(toFileUrl(reader).href, () => readText(reader));
}

/** A real folder's rules, for the paths that reach it through a link. */
function seenFrom(link: string, real: string, rules: Rules): Rules {
  const behind = (path: string) => join(real, relative(link, path));
  return {
    whySkip: (path, isFolder) => rules.whySkip(behind(path), isFolder),
    within: (folder) => seenFrom(link, real, rules.within(behind(folder))),
  };
}
