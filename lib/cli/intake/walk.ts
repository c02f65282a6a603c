// Finds the files that `add` and `sync` bring in.

import { join, SEPARATOR } from "@std/path";
import { type Dirent, existsSync, readdirSync, realpathSync } from "node:fs";
import { InlayError, ioError, printable } from "../../error.ts";
import { foldersOf } from "../../files/folder.ts";
import { matcher } from "../../files/glob.ts";
import { targetOf } from "../../format/link.ts";
import { MAX_ENTRIES } from "../../limits.ts";
import type { Draft } from "../../writer/draft.ts";
import { type Flags, UsageError } from "../command.ts";
import { say } from "../output/terminal.ts";
import { followed, kept, linkModeOf, targetAt, type Tree } from "./links.ts";
import type { Rules } from "../../ignore/rules.ts";

/** A file on disk, and the name that its entry gets. That of an empty folder, or of a link to a folder, ends in a slash. */
export interface Found {
  name: string;
  path: string;
  /** For a link that is kept, its target. */
  link?: string;
}

export interface Walk {
  found: Found[];
  /** Whether an entry's file is there, or may be among what was passed over. */
  accountsFor(name: string): boolean;
  /** Whether what stands in an entry's place could not be read, though nobody asked to leave it out. */
  isUncompared(name: string): boolean;
}

/** A folder that is being walked. */
interface Visit {
  /** The real paths of the folders that lead to it, and last its own. */
  trail: string[];
  prefix: string;
  isHidden: boolean;
  rules?: Rules;
}

/** Walks a directory, and says what it skips. Names start with `prefix`. Kept links must stay in `tree`, by default the directory. */
export async function walk(
  dir: string,
  prefix: string,
  draft: Draft,
  flags: Flags,
  tree?: Tree,
): Promise<Walk> {
  const { layout, layout: { entries } } = draft;
  const storedFolders = foldersOf(entries.keys());
  const self = existsSync(draft.path) && realpathSync(draft.path);
  const isExcluded = excluder(flags, dir, prefix);
  const links = linkModeOf(flags);
  const rulesIn = await rulesFor(flags);
  const found: Found[] = [];
  const present = new Set<string>();
  const leftOut = new Set<string>();
  const unread = new Set<string>();

  function skip(name: string, why: string, kind: Set<string>): void {
    say(printable(`Skipped ${name}: ${why}`));
    kind.add(name);
  }

  function add(file: Found): void {
    found.push(file);
    present.add(file.name);
  }

  function visit(place: Visit): void {
    const { trail, prefix } = place;
    const items = readdirSync(trail.at(-1)!, { withFileTypes: true })
      .sort((a, b) => a.name < b.name ? -1 : 1);
    // Links that are followed can multiply a small tree without a loop.
    if (links === "follow" && present.size > 2 * MAX_ENTRIES) {
      throw new InlayError(
        "LIMIT",
        printable(
          `Cannot read ${dir}: with its links followed, it is past the limit of 200,000 entries`,
        ),
      );
    }
    present.add(prefix);
    if (items.length === 0 && prefix && !entries.has(prefix)) {
      say(
        printable(
          `Skipped ${prefix}: an empty folder; to store it, give inlay add the folder's own path`,
        ),
      );
    }
    for (const item of items) take(item, place);
  }

  function take(item: Dirent, place: Visit): void {
    const { trail, rules } = place;
    const name = place.prefix + item.name.normalize();
    const path = trail.at(-1) + SEPARATOR + item.name;
    const isHidden = place.isHidden ||
      (item.name.startsWith(".") && !flags.hidden && !flags.git);
    const isStored = (!item.isDirectory() && entries.has(name)) ||
      (!item.isFile() && storedFolders.has(name));
    if (item.name.toLowerCase() === ".git") {
      return skip(name, "Git's own data", leftOut);
    }
    if (isExcluded(name)) return skip(name, "excluded", leftOut);
    const ignored = rules?.whySkip(path, item.isDirectory());
    if (ignored) return skip(name, ignored, leftOut);
    if (isHidden && !isStored) return skip(name, "a dotfile", leftOut);

    const isLink = item.isSymbolicLink();
    if (isLink && links === "keep") {
      return add(
        kept(path, name, tree ?? { top: trail[0], parts: [trail[0]] }),
      );
    }
    if (isLink && links === "skip") {
      const isAsStored =
        targetOf(layout, entries.get(name) ?? entries.get(name + "/")) ===
          targetAt(path);
      return skip(
        name,
        "a symlink; to store it, pass --links follow or --links keep",
        isAsStored ? leftOut : unread,
      );
    }
    const end = isLink ? followed(path, trail) : { real: path, stats: item };
    if (typeof end === "string") return skip(name, end, unread);
    const { real, stats } = end;
    if (real === self) return skip(name, "the script itself", leftOut);
    if (stats.isFile()) return add({ name, path: real });
    if (!stats.isDirectory()) return skip(name, "a special file", unread);
    visit({
      trail: [...trail, real],
      prefix: name + "/",
      isHidden,
      rules: isLink ? rulesIn?.(real) : rules?.within(real),
    });
  }

  try {
    const top = realpathSync(dir);
    if (top.toLowerCase().endsWith(SEPARATOR + ".git")) {
      throw new Error("it is Git's own data");
    }
    visit({
      trail: [top],
      prefix: prefix.normalize(),
      isHidden: false,
      rules: rulesIn?.(top),
    });
  } catch (error) {
    throw ioError("read", dir, error);
  }

  const lineageOf = (name: string) => [name, ...foldersOf([name])];
  const isPassedOver = (name: string) =>
    leftOut.has(name) || unread.has(name) || isExcluded(name);
  return {
    found,
    accountsFor: (name) =>
      present.has(name) || lineageOf(name).some(isPassedOver),
    isUncompared: (name) =>
      !isExcluded(name) && lineageOf(name).some((each) => unread.has(each)),
  };
}

/** Gives the rules that hold in a folder; undefined if the flags ask for none. */
async function rulesFor(
  { git, gitignore }: Flags,
): Promise<((folder: string) => Rules) | undefined> {
  if (git && gitignore) {
    throw new UsageError("pass --git or --gitignore, not both");
  }
  if (git) return (await import("../../ignore/git.ts")).gitRulesOf;
  if (gitignore) return (await import("../../ignore/gitignore.ts")).gitignoreOf;
}

/** `--exclude` matches an entry's whole name, or its path below `dir`. */
export function excluder(
  flags: Flags,
  dir: string,
  prefix: string,
): (name: string) => boolean {
  const globs = (flags.exclude as string[] ?? [])
    // `a/` and `a/**` stand for the folder itself too, which is then not entered.
    .map((glob) => glob.replace(/^\.\//, ""))
    .flatMap((glob) => [glob, glob.replace(/\/(\*\*)?$/, "")]);
  const below = (name: string) =>
    name.startsWith(prefix) ? name.slice(prefix.length) : name;
  const matches = matcher(globs, (glob) => existsSync(join(dir, below(glob))));
  return (name) => matches(name) || matches(below(name));
}
