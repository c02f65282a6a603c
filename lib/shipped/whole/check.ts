// What a start does with a tree that has no mark, or an old one.

import { isIntact, listIn } from "../../cache/list.ts";
import { type Listed, MARK, newName } from "../../cache/names.ts";
import { quietly } from "../../cache/quietly.ts";
import {
  exists,
  fs,
  readFile,
  removeFile,
  rename,
  stat,
  statIfThere,
  writeFile,
} from "../../platform/disk.ts";
import { syncPath } from "../../platform/replace.ts";
import { granted } from "../../platform/runtime.ts";
import { wantedHere } from "./machine.ts";
import { BAIT, isMarkDamaged, MACHINE, STARTING, writeMark } from "./mark.ts";
import type { Start } from "./plan.ts";

/** Looks for every file, and marks the tree if none is missing. */
export function check(folder: string, start: Start): boolean {
  const isWanted = wantedHere(start.only);
  const listed = listIn(folder)?.filter(([path]) => isWanted(path));
  if (
    !listed || isDamaged(folder) ||
    !listed.every((each) => isIntact(folder, each))
  ) return false;
  if (granted({ name: "write", path: folder })) {
    quietly(() => {
      if (!exists(`${folder}/${BAIT}`)) renewBait(folder, listed);
      // No other start may see the mark half written, and take that for damage.
      const temporary = `${folder}/${newName("stage")}`;
      removeFile(`${folder}/${MACHINE}`);
      writeMark(temporary, start);
      syncPath(temporary);
      rename(temporary, `${folder}/${MARK}`);
      removeFile(`${folder}/${STARTING}`);
    });
  }
  return true;
}

/** The files that a cleaner spared are older than a new bait, so they are made to look newer. */
function renewBait(folder: string, listed: Listed[]): void {
  const bait = `${folder}/${BAIT}`;
  const temporary = `${folder}/${newName("stage")}`;
  writeFile(temporary, Uint8Array.of(10));
  const made = new Date();
  let oldest = made;
  for (const [path, size] of listed) {
    if (size === "link") continue;
    const { mtime } = stat(`${folder}/files/${path}`);
    // A program may care when it wrote a file, so that time stays.
    fs().utimesSync(`${folder}/files/${path}`, new Date(), mtime);
    if (mtime < oldest) oldest = mtime;
  }
  fs().utimesSync(temporary, made, oldest);
  rename(temporary, bait);
}

/** Whether the copy's own record is there, but is not what was written, as after a power cut. */
function isDamaged(folder: string): boolean {
  const hasBadList = exists(`${folder}/list`) && !listIn(folder);
  return hasBadList || isMarkDamaged(folder);
}

/** From a damaged copy, removes the files that hold nothing but zeros, so that they are written again. */
export function removeBlanks(folder: string, listed: Listed[]): void {
  if (!isDamaged(folder)) return;
  for (const [path, size] of listed) {
    const file = `${folder}/files/${path}`;
    const isFile = typeof size === "number" &&
      statIfThere(file, { follow: false })?.isFile;
    if (isFile && readFile(file).every((byte) => byte === 0)) removeFile(file);
  }
  removeFile(`${folder}/${MARK}`);
}
