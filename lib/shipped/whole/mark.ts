// Tells at little cost that an unpacked tree is whole. These lie beside it:
//
//   whole    The mark. It appears last and is removed first: by a sweep, and by a
//            start that fails. Its time lies ahead: it says when every file
//            must be checked again, in a form that a shell can test.
//   unread   The bait. Nothing reads it, and no file of the tree is older, so a
//            cleaner that goes by age removes it no later than any other.
//   starting Deno has been started on the tree, and has not loaded it yet. No script
//            hears of a missing module, so this file is what such a failure leaves.

import { ageOf, DAY_MS } from "../../cache/age.ts";
import { MARK } from "../../cache/names.ts";
import { quietly } from "../../cache/quietly.ts";
import { fromUtf8, toBytes } from "../../format/text.ts";
import {
  exists,
  fs,
  readFile,
  removeFile,
  statIfThere,
  writeFile,
} from "../../platform/disk.ts";
import { deno, granted } from "../../platform/runtime.ts";
import { nameOfMachine, thisMachine } from "./machine.ts";
import type { Start } from "./plan.ts";

export const STARTING = "starting";
export const BAIT = "unread";

/** Where the shell header notes which kind of machine the mark is for. */
export const MACHINE = "machine";

/** A tree for several platforms is whole for one of them at a time. */
function textFor({ only }: Start): string {
  return only ? `whole ${nameOfMachine(thisMachine())}\n` : "whole\n";
}

/** False also for a mark that is missing. */
export function isMarkDamaged(folder: string): boolean {
  return !(markIn(folder) ?? "whole").startsWith("whole");
}

/** Whether a start may trust a tree without looking at its files. */
export function isMarked(folder: string, start: Start): boolean {
  const left = -ageOf(`${folder}/${MARK}`);
  return left > 0 && left <= DAY_MS && !exists(`${folder}/${STARTING}`) &&
    markIn(folder) === textFor(start) &&
    exists(`${folder}/${BAIT}`) && !!statIfThere(`${folder}/list`)?.size;
}

/** Undefined if there is none. */
function markIn(folder: string): string | undefined {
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
    granted({ name: "write", path: folder }) && !isMarkDamaged(folder)
  ) {
    quietly(() => removeFile(`${folder}/${MARK}`));
  }
}

/** Writes a mark at a path that no start looks at yet. */
export function writeMark(path: string, start: Start): void {
  writeFile(path, toBytes(textFor(start)));
  const now = Date.now();
  (deno?.utimeSync ?? fs().utimesSync)(
    path,
    new Date(now),
    new Date(now + DAY_MS - 2000),
  );
}
