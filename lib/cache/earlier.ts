// The copies of earlier releases. Their own scripts sweep them; only `inlay cache --clear` does so too.

import { exists, fs } from "../platform/disk.ts";
import { listIn } from "./list.ts";
import { newName } from "./names.ts";
import { namesIn } from "./sweep.ts";

/** Unpacking takes less than this, so a file that is newer was written by a program. */
const UNPACKING_MS = 60_000;

export function isOfEarlierRelease(name: string): boolean {
  return /^([\da-f]{32}\.inlay(-key|-copy|-note|-stage|-old)?|\.inlay-swept)$/
    .test(name);
}

/** Removes an item whole, or not at all: release 0.3 would run what is left of it. False if it stays. */
export function discardEarlier(cache: string, name: string): boolean {
  const item = `${cache}/${name}`;
  if (/-(copy|old)$/.test(name) && holdsData(item)) return false;
  const aside = `${cache}/${newName("stage")}`;
  fs().renameSync(item, aside);
  fs().rmSync(aside, { recursive: true, force: true });
  return true;
}

function holdsData(folder: string): boolean {
  const rows = new Map(listIn(folder)?.map((row) => [row[0], row]));
  const list = fs().statSync(`${folder}/list`, { throwIfNoEntry: false });
  // Each mend has moved the list's own time on.
  const written = Math.min(
    list?.mtimeMs ?? 0,
    (list?.birthtimeMs || Infinity) + UNPACKING_MS,
  );
  function isData(path: string): boolean {
    const stats = fs().lstatSync(`${folder}/files/${path}`);
    if (stats.isDirectory()) {
      return namesIn(`${folder}/files/${path}`).some((name) =>
        isData(path ? `${path}/${name}` : name)
      );
    }
    const [, size, mode] = rows.get(path) ?? [];
    return size !== "link" && mode === undefined &&
      (stats.size !== size || stats.mtimeMs > written);
  }
  return exists(`${folder}/files`) && isData("");
}
