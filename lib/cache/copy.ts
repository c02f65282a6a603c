// Finds a set of files in the cache, or has it made. `names.ts` draws the layout.
//
// No process waits for another, and none takes a lock. A copy is written out of
// sight and appears by one rename. The system knows who has its list open, and
// forgets that when a process dies.

import { codeOf, InlayError, ioError, messageOf } from "../error.ts";
import { absolute, fs, statIfThere } from "../platform/disk.ts";
import { hold } from "../platform/hold.ts";
import { granted } from "../platform/runtime.ts";
import { ageOf, DAY_MS } from "./age.ts";
import { isTemporary, openCache, temporaryCache } from "./home.ts";
import type { Order } from "./make.ts";
import { LAST_SWEEP, nameOf } from "./names.ts";

/** The folder that holds the files, in the cache if that can be used. */
export async function copyFor(order: Order): Promise<string> {
  const cache = openCache();
  try {
    if (cache) return await copyIn(cache, order);
  } catch (error) {
    if (!isOfDisk(error)) throw error;
  }
  try {
    return await copyIn(temporaryCache(), order);
  } catch (error) {
    throw ioError("write", "the cache, or a temporary folder", error);
  }
}

/** Deno gives some failures of the system no code. */
function isOfDisk(error: unknown): boolean {
  const cause = error instanceof InlayError ? error.cause : error;
  return codeOf(cause).startsWith("E") ||
    messageOf(cause).includes("(os error ");
}

async function copyIn(cache: string, order: Order): Promise<string> {
  const folder = absolute(cache, nameOf(await order.keyIn(cache), "copy"));
  // It is held before it is looked at, so that no sweep gets in between.
  if (!(holdCopy(cache, folder) && order.isFit(folder))) {
    await (await import("./make.ts")).make(cache, folder, order);
    holdCopy(cache, folder);
  }
  if (!isTemporary(cache) && granted({ name: "write", path: cache })) {
    await noteUse(cache, folder).catch(() => {/* The disk is read-only. */});
  }
  return absolute(folder, "files");
}

/** A process may open only so many files. Past this many copies, it holds the whole cache. */
const MOST_HELD = 100;
const held = new Set<string>();

/** False if there is no such copy. */
function holdCopy(cache: string, folder: string): boolean {
  const list = `${folder}/list`;
  if (held.has(folder) || held.size < MOST_HELD) {
    held.add(folder);
    return hold(list);
  }
  hold(`${cache}/${LAST_SWEEP}`);
  return statIfThere(list) !== undefined;
}

/** A copy's time is that of its last use, to the day. */
async function noteUse(cache: string, folder: string): Promise<void> {
  if (ageOf(folder) > DAY_MS) fs().utimesSync(folder, new Date(), new Date());
  if (ageOf(`${cache}/${LAST_SWEEP}`) < DAY_MS) return;
  (await import("./sweep.ts")).sweepAtExit(cache);
}
