// Reads, changes and atomically replaces a file, one process at a time.
//
// There is no lock to go stale. A saver creates its temporary file first, and
// goes on only when it sees no other. One that stays for too long is removed.
// That is safe even if its owner is alive, because the owner's rename then
// fails. So of two savers, at most one gets from its read to its rename.

import { basename, dirname, join, resolve } from "@std/path";
import * as fs from "node:fs";
import { codeOf } from "../error.ts";
import {
  fillTemporary,
  moveIntoPlace,
  openTemporary,
  syncFolder,
} from "../platform/replace.ts";
import { readIfThere, sameFile } from "./snapshot.ts";

const PATIENCE_MS = 2000;

/**
 * Waits for its turn at a file, then runs `job` on the file's bytes. If
 * `replace` gives false, something got in between and nothing was written.
 */
export async function takeTurn<T>(
  file: string,
  job: (
    current: Uint8Array | undefined,
    replace: (content: Uint8Array, executable?: boolean) => boolean,
  ) => T,
): Promise<T> {
  const target = followLinks(file);
  const folder = dirname(target);
  const prefix = `.${basename(target).slice(0, 50)}.inlay-`;
  const firstSeen = new Map<string, number>();

  for (;;) {
    const own = `${prefix}${Math.random().toString(36).slice(2)}.tmp`;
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
      fs.rmSync(temporary, { force: true });
    }
    for (const rival of rivals) {
      const since = firstSeen.get(rival) ?? performance.now();
      firstSeen.set(rival, since);
      if (performance.now() - since > PATIENCE_MS) {
        fs.rmSync(join(folder, rival), { force: true });
      }
    }
    await new Promise((wake) => setTimeout(wake, 5 + 30 * Math.random()));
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
    syncFolder(dirname(target));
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
