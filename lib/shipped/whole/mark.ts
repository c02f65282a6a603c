// Tells at little cost that an unpacked tree is whole. Two files lie beside it:
//
//   whole    The mark. It appears last and is removed first: by a sweep, and by a
//            start that fails. Its time is that of the last check of every file.
//   unread   The bait. Nothing reads it, and no file of the tree is older, so a
//            cleaner that goes by age removes it no later than any other.

import { ageOf, DAY_MS } from "../../cache/age.ts";
import { MARK } from "../../cache/names.ts";
import { quietly } from "../../cache/quietly.ts";
import { fromUtf8 } from "../../format/text.ts";
import {
  exists,
  readFile,
  removeFile,
  statIfThere,
} from "../../platform/disk.ts";
import { granted } from "../../platform/runtime.ts";

export const BAIT = "unread";
export const MARK_TEXT = "whole\n";

/** Whether a start may trust a tree without looking at its files. */
export function isMarked(folder: string): boolean {
  return ageOf(`${folder}/${MARK}`) < DAY_MS && markIn(folder) === MARK_TEXT &&
    exists(`${folder}/${BAIT}`) && !!statIfThere(`${folder}/list`)?.size;
}

/** Undefined if there is none. */
export function markIn(folder: string): string | undefined {
  try {
    return fromUtf8(readFile(`${folder}/${MARK}`));
  } catch {
    return undefined;
  }
}

/** Has the next start check every file. */
export function unmark(folder: string): void {
  // A damaged mark stays, since it is what tells of the damage.
  if (
    granted({ name: "write", path: folder }) && markIn(folder) === MARK_TEXT
  ) {
    quietly(() => removeFile(`${folder}/${MARK}`));
  }
}
