// Finds a set of files in the cache, or has it made. `names.ts` draws the layout.
//
// No process waits for another, and none takes a lock. A copy is written out of
// sight and appears by one rename. The system knows who has its list open, and
// forgets that when a process dies.

import { codeOf, InlayError, messageOf, printable } from "../error.ts";
import { absolute, fs, isNoexec, statIfThere } from "../platform/disk.ts";
import { hold } from "../platform/hold.ts";
import { granted } from "../platform/runtime.ts";
import { ageOf, DAY_MS } from "./age.ts";
import { openCache, openTemporaryCache, Unfit } from "./home.ts";
import type { Order } from "./make.ts";
import { LAST_SWEEP, nameOf } from "./names.ts";

/** The folder that holds the files: in the user's cache if that will do, and else in the temporary one. */
export async function copyFor(order: Order): Promise<string> {
  const faults: string[] = [];
  const noexec: string[] = [];
  for (const open of [openCache, openTemporaryCache]) {
    try {
      const cache = open();
      if (!(order.hasPrograms && isNoexec(cache))) {
        return await copyIn(cache, order);
      }
      noexec.push(cache);
      faults.push(`${cache} is mounted noexec`);
    } catch (error) {
      if (!(error instanceof Unfit || isOfDisk(error))) throw error;
      faults.push(messageOf(error));
    }
  }
  const why = printable(
    `${faults.join("; ")}. Set INLAY_CACHE to a folder of your own`,
  );
  if (!noexec[0]) {
    throw new InlayError(
      "IO",
      `Cannot write the cache, or a temporary folder: ${why}`,
    );
  }
  // The script may never start its programs.
  console.error(`This script's programs cannot run: ${why}.`);
  return await copyIn(noexec[0], order);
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
  if (!(holdCopy(cache, folder) && await order.isFit(folder))) {
    const isMended = await (await import("./make.ts")).make(
      cache,
      folder,
      order,
    );
    holdCopy(cache, folder);
    // This renews the mark.
    if (isMended) await order.isFit(folder);
  }
  if (granted({ name: "write", path: cache })) {
    await noteUse(cache, folder, order).catch(
      () => {/* The disk is read-only. */},
    );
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
async function noteUse(
  cache: string,
  folder: string,
  { sweepsAtOnce }: Order,
): Promise<void> {
  if (ageOf(folder) > DAY_MS) fs().utimesSync(folder, new Date(), new Date());
  if (ageOf(`${cache}/${LAST_SWEEP}`) < DAY_MS) return;
  (await import("./sweep.ts")).sweep(cache, sweepsAtOnce);
}
