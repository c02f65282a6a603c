// The list of what Inlay put in a copy. Anything else there is some program's.

import { fromUtf8 } from "../format/text.ts";
import { readFile, statIfThere } from "../platform/disk.ts";
import { isWindows } from "../platform/runtime.ts";
import type { Listed } from "./names.ts";

/** Undefined if it is missing or damaged. */
export function listIn(folder: string): Listed[] | undefined {
  try {
    return JSON.parse(fromUtf8(readFile(`${folder}/list`)));
  } catch {
    return undefined;
  }
}

/** Whether everything that a copy lists is there. */
export function isWhole(folder: string): boolean {
  return !!listIn(folder)?.every((listed) => isIntact(folder, listed));
}

/** A file that is listed with no mode is one that a program may change, and need only be there. */
export function isIntact(folder: string, [path, size, mode]: Listed): boolean {
  const stats = statIfThere(`${folder}/files/${path}`, { follow: false });
  if (!stats) return false;
  if (size === "folder") return stats.isDirectory;
  // Where Windows forbids a link, a copy stands in.
  if (size === "link") return stats.isSymlink || isWindows();
  if (mode === undefined) return stats.size > 0 || size === 0;
  return stats.isFile && stats.size === size &&
    (isWindows() || (stats.mode & 0o777) === mode);
}
