// Where a link will lead once all is extracted, and what stands in for one that
// the disk refuses.

import type { Stats } from "node:fs";
import { messageOf, printable } from "../error.ts";
import { type Astray, follow } from "../format/link.ts";
import { sameBytes } from "../format/text.ts";
import { fs, paths } from "../platform/disk.ts";

/** What an extraction will put at an absolute path. */
export interface Planned {
  targetAt(path: string): string | undefined;
  isFolder(path: string): boolean;
}

/** A link that could not be made. */
export interface Unmade {
  path: string;
  destination?: string;
}

/** Follows the link at `path` through those to come and those on the disk. With `keep`, the latter win. */
export function endOfLink(
  root: string,
  path: string,
  planned: Planned,
  keep: boolean,
): string | Astray {
  const { join, relative, sep } = paths();
  const own = relative(root, path).replaceAll(sep, "/");
  function targetAt(name: string): string | undefined {
    const path = join(root, name);
    const stats = statsAt(path);
    const target = keep && stats && name !== own
      ? undefined
      : planned.targetAt(path);
    return target ?? (stats?.isSymbolicLink() ? targetOnDisk(path) : undefined);
  }
  const isFolder = (name: string) =>
    planned.isFolder(join(root, name)) ||
    !!statsAt(join(root, name))?.isDirectory();
  const end = follow(own, targetAt, isFolder);
  return typeof end === "string" ? join(root, end) : end;
}

export function targetOnDisk(path: string): string {
  return fs().readlinkSync(path).replaceAll(paths().sep, "/");
}

function statsAt(path: string): Stats | undefined {
  try {
    return fs().lstatSync(path, { throwIfNoEntry: false });
  } catch {
    // A file stands where a folder would have to.
    return undefined;
  }
}

/** Whether what stands at a link's place is a copy that an earlier extraction made for it. */
export function isCopy(path: string, destination = ""): boolean {
  const [copy, original] = [path, destination].map(statsAt);
  if (copy?.isDirectory()) return !!original?.isDirectory();
  return !!original?.isFile() &&
    sameBytes(fs().readFileSync(path), fs().readFileSync(destination));
}

/** Copies each link's target to its place. A link that lies in another's target goes first. */
export function copyTargets(unmade: Unmade[]): void {
  const waiting = new Set(unmade);
  function copy(link: Unmade): void {
    if (!waiting.delete(link)) return;
    const { path, destination } = link;
    const inside = destination + paths().sep;
    for (const other of waiting) if (other.path.startsWith(inside)) copy(other);
    let outcome = `it is a copy of ${destination}`;
    try {
      if (!destination || path.startsWith(inside)) {
        throw new Error("it leads in a loop");
      }
      fs().cpSync(destination, path, { recursive: true });
    } catch (error) {
      outcome = `it is left out: ${messageOf(error)}`;
    }
    console.warn(
      printable(
        `inlay: the system does not allow the link ${path}, so ${outcome}`,
      ),
    );
  }
  unmade.forEach(copy);
}
