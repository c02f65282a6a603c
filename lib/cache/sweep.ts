// Removes what no run uses. It takes only what Inlay made.

import { foldersOf } from "../files/folder.ts";
import {
  exists,
  fs,
  readFile,
  readFolder,
  realPath,
  statIfThere,
  writeFile,
} from "../platform/disk.ts";
import { pathsInUse } from "../platform/in_use.ts";
import { onExit } from "../platform/process.ts";
import { ageOf, DAY_MS } from "./age.ts";
import { checksumOf, listIn } from "./list.ts";
import { asideOf, kindOf, LAST_SWEEP, MARK } from "./names.ts";
import { quietly } from "./quietly.ts";

const KEPT_MS = {
  copy: 31 * DAY_MS,
  note: 31 * DAY_MS,
  stage: DAY_MS,
  old: DAY_MS,
};

/** A process that is started again in place never ends as itself, so it sweeps at once. */
export function sweep(cache: string, isAtOnce?: boolean): void {
  writeFile(`${cache}/${LAST_SWEEP}`, Uint8Array.of(10));
  const isDue = (name: string) => {
    const kind = kindOf(name);
    return !!kind && ageOf(`${cache}/${name}`) > KEPT_MS[kind];
  };
  const work = () =>
    quietly(() => {
      const due = namesIn(cache).filter(isDue);
      const isInUse = due.length > 0 && usersOf(cache);
      // Where nobody can tell what is in use, all of it stays.
      for (const name of isInUse ? due : []) {
        if (isInUse && !isInUse(name) && isDue(name)) discard(cache, name);
      }
    });
  if (isAtOnce) work();
  else onExit(work);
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
  const item = `${cache}/${name}`;
  const old = asideOf(item);
  if (old.endsWith("old")) {
    rmSync(`${item}/${MARK}`, { force: true });
    // Renamed, so that no run finds the copy half removed.
    renameSync(item, old);
    removeListed(old);
    if (exists(`${old}/files`)) {
      quietly(() => renameSync(old, old.replace(/old$/, "copy")));
      return false;
    }
  }
  rmSync(old, { recursive: true, force: true });
  return true;
}

function removeListed(folder: string): void {
  const list = listIn(folder) ?? [];
  for (const [path, size, proof] of list) {
    const file = `${folder}/files/${path}`;
    const stats = statIfThere(file, { follow: false });
    if (!stats || stats.isDirectory) continue;
    const isAsWritten = typeof proof === "number" ||
      (size === "link"
        ? stats.isSymlink
        : stats.size === size && checksumOf(readFile(file)) === proof);
    if (isAsWritten) fs().rmSync(file, { force: true });
  }
  const folders = foldersOf(
    list.map(([path, size]) => `files/${path}${size === "folder" ? "/" : ""}`),
  );
  for (const path of [...folders].sort().reverse()) {
    quietly(() => fs().rmdirSync(`${folder}/${path}`));
  }
}
