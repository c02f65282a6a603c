// Reads, changes and atomically replaces a file, one process at a time.
//
// There is no lock to go stale. A saver creates its temporary file first, and
// goes on only when it sees no other. One whose saver is gone is removed. That
// is safe even if the saver is alive after all, because its rename then fails.
// So of two savers, at most one gets from its read to its rename.

import { basename, dirname, join, resolve } from "@std/path";
import * as fs from "node:fs";
import process from "node:process";
import { codeOf } from "../error.ts";
import { realNow, sleep } from "../platform/clock.ts";
import { isProcessRunning } from "../platform/process.ts";
import {
  fillTemporary,
  moveIntoPlace,
  openTemporary,
  randomName,
  syncPath,
} from "../platform/replace.ts";
import { readIfThere, sameFile } from "./snapshot.ts";

/** How long a saver waits before it asks whether a rival is still there. */
const PATIENCE_MS = 2000;

/** How old a temporary file may be if its saver runs, and if that cannot be asked. */
const LONGEST_SAVE_MS = 120_000;
const LONGEST_UNASKED_MS = 20_000;

/**
 * Works on a file's bytes. If `replace` gives false, something got in between
 * and nothing was written.
 */
export type Job<T> = (
  current: Uint8Array | undefined,
  replace: (content: Uint8Array, executable?: boolean) => boolean,
) => T;

/** Waits for its turn at a file, then runs `job`. */
export async function takeTurn<T>(file: string, job: Job<T>): Promise<T> {
  for (const tries = triesAt(file, job);;) {
    const { done, value } = tries.next();
    if (done) return value;
    await new Promise((wake) => setTimeout(wake, value));
  }
}

/** The same for a process that is exiting, and so cannot await. */
export function takeTurnSync<T>(file: string, job: Job<T>): T {
  for (const tries = triesAt(file, job);;) {
    const { done, value } = tries.next();
    if (done) return value;
    sleep(value);
  }
}

/** Yields the milliseconds to wait after each try that meets a rival. */
function* triesAt<T>(file: string, job: Job<T>): Generator<number, T> {
  const target = followLinks(file);
  const folder = dirname(target);
  const prefix = `.${basename(target).slice(0, 50)}.inlay-`;
  const firstSeen = new Map<string, number>();

  for (;;) {
    const own = `${prefix}${process.pid}-${randomName()}.tmp`;
    const temporary = join(folder, own);
    const fd = openTemporary(temporary);
    let rivals: string[];
    try {
      rivals = fs.readdirSync(folder).filter((name) =>
        name !== own && name.startsWith(prefix) && name.endsWith(".tmp")
      );
      if (rivals.length === 0) {
        const before = readIfThere(target);
        return job(
          before,
          (content, executable) =>
            commit(fd, temporary, target, before, content, executable),
        );
      }
    } finally {
      fs.closeSync(fd);
      remove(temporary);
    }
    for (const rival of rivals) {
      const since = firstSeen.get(rival) ?? realNow();
      firstSeen.set(rival, since);
      const pid = Number(/^(\d+)-/.exec(rival.slice(prefix.length))?.[1]);
      const path = join(folder, rival);
      if (realNow() - since > PATIENCE_MS && !mayBeSaving(pid, path)) {
        remove(path);
      }
    }
    yield 5 + 30 * Math.random();
  }
}

/** The file's age counts too, because its process's number may have been reused. */
function mayBeSaving(pid: number, temporary: string): boolean {
  const isRunning = isProcessRunning(pid);
  const stats = fs.statSync(temporary, { throwIfNoEntry: false });
  if (isRunning === false || !stats) return false;
  const age = Math.abs(Date.now() - stats.mtimeMs);
  return age < (isRunning ? LONGEST_SAVE_MS : LONGEST_UNASKED_MS);
}

function remove(temporary: string): void {
  try {
    fs.unlinkSync(temporary);
  } catch (cause) {
    if (codeOf(cause) === "ENOENT") return;
    throw new Error(
      `another save left ${temporary} behind, and you lack permission to remove it; have its owner or root delete it`,
      { cause },
    );
  }
}

function commit(
  fd: number,
  temporary: string,
  target: string,
  before: Uint8Array | undefined,
  content: Uint8Array,
  executable?: boolean,
): boolean {
  try {
    // A rename would get past a read-only file.
    if (before) fs.closeSync(fs.openSync(target, "r+"));
    const replaces = fs.statSync(before ? target : temporary);
    fillTemporary(fd, temporary, content, {
      replaces,
      executable,
      durable: true,
    });
    // An editor takes no turns, so look once more at the last moment.
    if (!sameFile(readIfThere(target), before)) return false;
    moveIntoPlace(temporary, target);
    syncPath(dirname(target));
    return true;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return false;
    throw error;
  }
}

/** The file behind a symlink, even if that file does not exist yet. */
function followLinks(file: string): string {
  // A loop of links has already failed, when the file was read.
  while (fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) {
    file = resolve(fs.realpathSync(dirname(file)), fs.readlinkSync(file));
  }
  return file;
}
