// Removes what no run uses. It takes only what Inlay made.

import { foldersOf } from "../files/folder.ts";
import {
  exists,
  fs,
  readFolder,
  realPath,
  statIfThere,
  writeFile,
} from "../platform/disk.ts";
import { pathsInUse } from "../platform/in_use.ts";
import { onExit } from "../platform/process.ts";
import { ageOf, DAY_MS } from "./age.ts";
import { listIn } from "./list.ts";
import { kindOf, LAST_SWEEP, newName } from "./names.ts";

const KEPT_MS = {
  copy: 31 * DAY_MS,
  note: 31 * DAY_MS,
  stage: DAY_MS,
  old: DAY_MS,
};

export function sweepAtExit(cache: string): void {
  writeFile(`${cache}/${LAST_SWEEP}`, Uint8Array.of(10));
  const isDue = (name: string) => {
    const kind = kindOf(name);
    return !!kind && ageOf(`${cache}/${name}`) > KEPT_MS[kind];
  };
  onExit(() =>
    quietly(() => {
      const due = namesIn(cache).filter(isDue);
      const isInUse = due.length > 0 && usersOf(cache);
      // Where nobody can tell what is in use, all of it stays.
      for (const name of isInUse ? due : []) {
        if (isInUse && !isInUse(name) && isDue(name)) discard(cache, name);
      }
    })
  );
}

export function namesIn(cache: string): string[] {
  return readFolder(cache).map(({ name }) => name);
}

/** Tells whether some process uses an item of the cache. Undefined if the system does not say. */
export function usersOf(
  cache: string,
): ((name: string) => boolean) | undefined {
  const real = realPath(cache);
  const paths = pathsInUse(real);
  if (!paths) return undefined;
  const isUsed = (name: string) =>
    paths.some((path) => path.includes(`${real}/${name}`));
  return (name) => isUsed(name) || isUsed(LAST_SWEEP);
}

/** Removes an item, but for the files that programs wrote there. False if any of those stay. */
export function discard(cache: string, name: string): boolean {
  const { renameSync, rmSync } = fs();
  // Renamed first, so that no run finds it half removed.
  const [item, old] = [name, newName("old")].map((each) => `${cache}/${each}`);
  renameSync(item, old);
  if (kindOf(name) === "copy" || kindOf(name) === "old") {
    removeListed(old);
    if (exists(`${old}/files`)) {
      quietly(() => renameSync(old, item));
      return false;
    }
  }
  rmSync(old, { recursive: true, force: true });
  return true;
}

function removeListed(folder: string): void {
  const list = listIn(folder) ?? [];
  const written = statIfThere(`${folder}/list`)?.mtime ?? 0;
  for (const [path, size, mode] of list) {
    const file = `${folder}/files/${path}`;
    const stats = statIfThere(file, { follow: false });
    if (!stats || stats.isDirectory) continue;
    const isChanged = mode === undefined && stats.isFile &&
      (stats.size !== size || stats.mtime > written);
    if (!isChanged) fs().rmSync(file, { force: true });
  }
  const folders = foldersOf(
    list.map(([path, size]) => `files/${path}${size === "folder" ? "/" : ""}`),
  );
  for (const path of [...folders].sort().reverse()) {
    quietly(() => fs().rmdirSync(`${folder}/${path}`));
  }
}

/** A folder that is not empty, or that another run sweeps too, is no reason to fail. */
function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // The next sweep tries again.
  }
}
