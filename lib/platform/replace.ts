// The one safe way to replace a file: write it whole beside its place, give it
// what the old one had, and rename it. A reader sees the old file or the new.

import type { Stats } from "node:fs";
import { codeOf } from "../error.ts";
import { sleep } from "./clock.ts";
import { fs } from "./disk.ts";
import { deno, isWindows } from "./runtime.ts";

/** How {@linkcode fillTemporary} leaves a file. */
export interface FillOptions {
  /** The file that it will replace, whose owner, group and mode it takes. */
  replaces?: Stats;
  /** Lets whoever may read it also run it. */
  executable?: boolean;
  /** Its exact mode, whatever it replaces. */
  mode?: number;
  /** Waits until the disk has it. */
  durable?: boolean;
}

/** A part of a name that no other process will choose. */
export function randomName(): string {
  return Math.random().toString(36).slice(2);
}

/** Creates and fills a temporary file. */
export function writeTemporary(
  path: string,
  content: Uint8Array,
  options: FillOptions,
): void {
  const { replaces, executable, mode, durable } = options;
  if (deno && !replaces && !executable && !durable && mode === undefined) {
    // One call in place of three.
    return deno.writeFileSync(path, content, { createNew: true });
  }
  const fd = openTemporary(
    path,
    mode ?? (executable ? 0o777 : 0o666),
  );
  try {
    fillTemporary(fd, path, content, options);
  } finally {
    fs().closeSync(fd);
  }
}

/** Creates a temporary file, and gives its descriptor. It never follows a link. */
export function openTemporary(path: string, mode = 0o666): number {
  return fs().openSync(path, "wx", mode);
}

/** Writes the whole content of an open temporary file. */
export function fillTemporary(
  fd: number,
  path: string,
  content: Uint8Array,
  { replaces, executable, durable, mode: exact }: FillOptions,
): void {
  const { chmodSync, fsyncSync, writeSync } = fs();
  // Before the content, so that no one reads it who could not read the old.
  if (replaces) takeOwner(path, replaces);
  const mode = exact ??
    (replaces && modeAfter(replaces, fs().statSync(path), executable));
  if (mode !== undefined) chmodSync(path, mode);
  // One write may take only some of the bytes.
  for (let at = 0; at < content.length;) at += writeSync(fd, content, at);
  // A write by anyone but root clears the set-ID bits.
  if (mode && mode & (SET_USER_ID | SET_GROUP_ID)) chmodSync(path, mode);
  if (durable) fsyncSync(fd);
}

const SET_USER_ID = 0o4000;
const SET_GROUP_ID = 0o2000;
const READ_BITS = 0o444;

/** A set-ID bit stays only with the owner or group that it stood for. */
function modeAfter(old: Stats, now: Stats, executable?: boolean): number {
  let mode = old.mode & 0o7777;
  if (executable) mode |= (mode & READ_BITS) >> 2;
  if (now.uid !== old.uid) mode &= ~SET_USER_ID;
  if (now.gid !== old.gid) mode &= ~SET_GROUP_ID;
  return mode;
}

/** Only root may give a file away, but any member of a group may give it that. */
function takeOwner(path: string, { uid, gid }: Stats): void {
  if (isWindows()) return;
  for (const owner of [uid, fs().statSync(path).uid]) {
    try {
      return fs().chownSync(path, owner, gid);
    } catch {
      // Then the file becomes the saver's own.
    }
  }
}

/** How Windows refuses while a virus scanner or an indexer holds a file. */
const HELD = ["EPERM", "EACCES", "EBUSY"];
const RETRY_DELAYS_MS = [10, 20, 40, 80, 160, 320, 640, 1280];

/** Renames a temporary file or folder into its place. */
export function moveIntoPlace(temporary: string, target: string): void {
  for (const delay of isWindows() ? RETRY_DELAYS_MS : []) {
    try {
      return fs().renameSync(temporary, target);
    } catch (error) {
      if (!HELD.includes(codeOf(error))) throw error;
      sleep(delay);
    }
  }
  fs().renameSync(temporary, target);
}

/** Makes a file's content, or a rename in a folder, outlast a power cut. */
export function syncPath(path: string): void {
  const { closeSync, fsyncSync, openSync } = fs();
  let fd: number | undefined;
  try {
    fd = openSync(path, isWindows() ? "r+" : "r");
    fsyncSync(fd);
  } catch (error) {
    // Windows and some file systems cannot do it; a failing disk must be told.
    if (codeOf(error) === "EIO") throw error;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
