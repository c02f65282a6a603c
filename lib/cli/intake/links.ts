// What `--links` makes of a symlink on the disk.

import { join, relative, SEPARATOR } from "@std/path";
import {
  lstatSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { codeOf, InlayError, printable, quote } from "../../error.ts";
import { follow } from "../../format/link.ts";
import { type Flags, UsageError } from "../command.ts";
import { isWithin } from "../../platform/within.ts";

const MODES = ["skip", "follow", "keep"] as const;

export function linkModeOf({ links = "skip" }: Flags): typeof MODES[number] {
  const mode = MODES.find((each) => each === links);
  if (mode) return mode;
  throw new UsageError(
    `--links is ${quote(String(links))}; pass skip, follow or keep`,
  );
}

export function targetAt(path: string): string {
  return readlinkSync(path).replaceAll(SEPARATOR, "/").normalize();
}

/** The real path of what a link leads to, or why it is not followed. `trail` has the folders being walked. */
export function followed(
  path: string,
  trail: string[],
): { real: string; stats: Stats } | string {
  let real: string;
  try {
    real = realpathSync(path);
  } catch (error) {
    if (codeOf(error) === "ELOOP") return "a link that leads in a loop";
    if (["ENOENT", "ENOTDIR"].includes(codeOf(error))) {
      return `a dead link, to ${targetAt(path)}`;
    }
    throw error;
  }
  if (trail.some((folder) => isWithin(real, folder))) {
    return "a link that leads in a loop";
  }
  if (real.toLowerCase().split(SEPARATOR).includes(".git")) {
    return "a link into Git's own data";
  }
  return { real, stats: statSync(real) };
}

/** Where links may lead: each of `parts`, by a way that stays in `top`. All are real paths. */
export interface Tree {
  top: string;
  parts: string[];
}

/** A link's entry. It refuses one that `extract` would. */
export function kept(
  path: string,
  name: string,
  { top, parts }: Tree,
): { name: string; path: string; link: string } {
  const statsOf = (name: string) => statsAt(join(top, name));
  const end = follow(
    relative(top, path).replaceAll(SEPARATOR, "/"),
    (name) =>
      statsOf(name)?.isSymbolicLink() ? targetAt(join(top, name)) : undefined,
    (name) => !!statsOf(name)?.isDirectory(),
  );
  const link = targetAt(path);
  const why = typeof end === "string"
    ? !parts.some((part) => isWithin(part, join(top, end))) &&
      "leads out of the tree"
    : !end.isLoop && end.why;
  if (why) {
    const message =
      `Cannot keep the link ${path}, to ${link}: it ${why}. Pass --links follow to store what it leads to, or --exclude it.`;
    throw new InlayError("INVALID_ARGUMENT", printable(message), {
      file: path,
      entry: name,
    });
  }
  const isFolder = typeof end === "string" && statsOf(end)?.isDirectory();
  return { name: isFolder ? name + "/" : name, path, link };
}

export function statsAt(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}
