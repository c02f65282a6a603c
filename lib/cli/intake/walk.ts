// Finds the files that `add` and `sync` bring in.

import { join, SEPARATOR } from "@std/path";
import { type Dirent, existsSync, readdirSync, realpathSync } from "node:fs";
import { ioError, printable } from "../../error.ts";
import { foldersOf } from "../../files/folder.ts";
import { matcher } from "../../files/glob.ts";
import type { Draft } from "../../writer/draft.ts";
import { type Flags, UsageError } from "../command.ts";
import type { Rules } from "./rules.ts";
import { say } from "../output/terminal.ts";

/** A file on disk, and the name that its entry gets. An empty folder's ends in a slash. */
export interface Found {
  name: string;
  path: string;
}

export interface Walk {
  found: Found[];
  /** Whether an entry's file is there, or may be among what was passed over. */
  accountsFor(name: string): boolean;
}

/** Walks a directory, and says what it skips. Names start with `prefix`. */
export async function walk(
  dir: string,
  prefix: string,
  draft: Draft,
  flags: Flags,
): Promise<Walk> {
  const { entries } = draft.layout;
  const storedFolders = foldersOf(entries.keys());
  const self = existsSync(draft.path) && realpathSync(draft.path);
  const isExcluded = excluder(flags, dir, prefix);
  const rulesIn = await rulesFor(flags);
  const found: Found[] = [];
  const present = new Set<string>();
  const skipped = new Set<string>();

  function whySkip(
    item: Dirent,
    path: string,
    name: string,
    isHidden: boolean,
    rules?: Rules,
  ) {
    const isFolder = item.isDirectory();
    const isStored = (isFolder ? storedFolders : entries).has(name);
    if (item.name.toLowerCase() === ".git") return "Git's own data";
    if (isExcluded(name)) return "excluded";
    const ignored = rules?.whySkip(path, isFolder);
    if (ignored) return ignored;
    if (isHidden && !isStored) return "a dotfile";
    if (item.isSymbolicLink()) return "a symlink";
    if (!item.isFile() && !isFolder) return "a special file";
    if (path === self) return "the script itself";
  }

  function visit(
    folder: string,
    prefix: string,
    isInHidden: boolean,
    rules?: Rules,
  ): void {
    const items = readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => a.name < b.name ? -1 : 1);
    present.add(prefix);
    if (items.length === 0 && prefix && !entries.has(prefix)) {
      say(
        printable(
          `Skipped ${prefix}: an empty folder; to store it, name it to inlay add`,
        ),
      );
    }
    for (const item of items) {
      const name = prefix + item.name.normalize();
      const path = folder + SEPARATOR + item.name;
      const isHidden = isInHidden ||
        (item.name.startsWith(".") && !flags.hidden && !flags.git);
      const why = whySkip(item, path, name, isHidden, rules);
      if (why) {
        say(printable(`Skipped ${name}: ${why}`));
        skipped.add(name);
      } else if (item.isDirectory()) {
        visit(path, name + "/", isHidden, rules?.within(path));
      } else {
        found.push({ name, path });
        present.add(name);
      }
    }
  }

  try {
    const top = realpathSync(dir);
    if (top.toLowerCase().endsWith(SEPARATOR + ".git")) {
      throw new Error("it is Git's own data");
    }
    visit(top, prefix.normalize(), false, rulesIn?.(top));
  } catch (error) {
    throw ioError("read", dir, error);
  }

  const isPassedOver = (name: string) => skipped.has(name) || isExcluded(name);
  return {
    found,
    accountsFor: (name) =>
      present.has(name) || [name, ...foldersOf([name])].some(isPassedOver),
  };
}

/** Gives the rules that hold in a folder; undefined if the flags ask for none. */
async function rulesFor(
  { git, gitignore }: Flags,
): Promise<((folder: string) => Rules) | undefined> {
  if (git && gitignore) {
    throw new UsageError("pass --git or --gitignore, not both");
  }
  if (git) return (await import("./git.ts")).gitRulesOf;
  if (gitignore) return (await import("./gitignore.ts")).gitignoreOf;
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
