// Writes a copy out of sight, then moves it into place, or mends the one that is there.

import { toBytes } from "../format/text.ts";
import {
  exists,
  fs,
  makeFolder,
  parentOf,
  rename,
  statIfThere,
  writeFile,
} from "../platform/disk.ts";
import { hold, release } from "../platform/hold.ts";
import { moveIntoPlace, syncPath } from "../platform/replace.ts";
import { isIntact, listIn } from "./list.ts";
import { asideOf, type Listed, MARK, newName } from "./names.ts";
import { demandLinks, demandWriting } from "./permission.ts";
import { quietly } from "./quietly.ts";

/** A set of files that is wanted on the disk. */
export interface Order {
  keyIn(cache: string): string | Promise<string>;
  hasLinks: boolean;
  sweepsAtOnce?: boolean;
  /** Whether some of the files are programs or addons, which a `noexec` mount forbids. */
  hasPrograms?: boolean;
  /** Whether the copy in a folder can be handed out as it is. */
  isFit(folder: string): boolean | Promise<boolean>;
  /** Writes every file below `root`, and lists what it wrote. They are meant for the copy in `folder`. */
  write(root: string, folder: string): Promise<Listed[]>;
  /** Makes all below a folder durable at once. False if each file must be synced. */
  syncAll?(folder: string): boolean;
}

/** True if it has mended a copy that was there. */
export async function make(
  cache: string,
  folder: string,
  order: Order,
): Promise<boolean> {
  if (order.hasLinks) demandLinks();
  demandWriting(cache);
  const stage = `${cache}/${newName("stage")}`;
  const list = `${stage}/list`;
  makeFolder(stage, 0o700);
  try {
    writeFile(list, new Uint8Array());
    hold(list);
    makeFolder(`${stage}/files`, 0o700);
    const listed: Listed[] = [
      ["", "folder"],
      ...await order.write(`${stage}/files`, folder),
    ];
    // This fails if the stage was removed meanwhile, so that a part never passes for the whole.
    writeFile(list, toBytes(JSON.stringify(listed)), { mustExist: true });
    release(list);
    // Otherwise a power cut could keep the rename, and lose the content.
    if (!order.syncAll?.(stage)) {
      const paths = listed.filter(([, size]) => size !== "link").map(([path]) =>
        `${stage}/files/${path}`
      );
      [...paths, list, `${stage}/${MARK}`, stage].forEach(syncPath);
    }
    if (isMoved(stage, folder)) return false;
    mend(stage, folder, listed);
    return true;
  } finally {
    release(list);
    if (exists(stage)) fs().rmSync(stage, { recursive: true, force: true });
  }
}

/** False if there is a copy already. */
function isMoved(stage: string, folder: string): boolean {
  // A sweep has set the copy aside, with files that a program wrote in it.
  quietly(() => rename(asideOf(folder), folder));
  try {
    rename(stage, folder);
    return true;
  } catch {
    if (exists(folder)) return false;
    moveIntoPlace(stage, folder);
    return true;
  }
}

/** File by file, since a running process may be using the rest, or have put its own there. */
function mend(stage: string, folder: string, listed: Listed[]): void {
  const hasList = listIn(folder) !== undefined;
  for (const each of listed) {
    const [path, size, proof] = each;
    const isReadOnly = typeof proof === "number";
    if (isIntact(folder, each) && (hasList || !isReadOnly)) continue;
    const [source, target] = [stage, folder].map((top) =>
      `${top}/files/${path}`
    );
    // It is for another kind of machine.
    if (!statIfThere(source, { follow: false })) continue;
    fs().mkdirSync(size === "folder" ? target : parentOf(target), {
      recursive: true,
    });
    if (size === "folder") continue;
    // Unlike a rename, a hard link never replaces what a program has just written.
    if (!isReadOnly && size !== "link") {
      quietly(() => fs().linkSync(source, target));
    }
    if (isReadOnly || !isIntact(folder, each)) moveIntoPlace(source, target);
    syncPath(parentOf(target));
  }
  if (!hasList) moveIntoPlace(`${stage}/list`, `${folder}/list`);
}
