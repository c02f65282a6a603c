// Writes a copy out of sight, then moves it into place, or mends the one that is there.

import { toBytes } from "../format/text.ts";
import {
  exists,
  fs,
  makeFolder,
  parentOf,
  rename,
  writeFile,
} from "../platform/disk.ts";
import { hold, release } from "../platform/hold.ts";
import { moveIntoPlace } from "../platform/replace.ts";
import { isIntact, listIn } from "./list.ts";
import { type Listed, newName } from "./names.ts";
import { demandLinks, demandWriting } from "./permission.ts";

/** A set of files that is wanted on the disk. */
export interface Order {
  keyIn(cache: string): string | Promise<string>;
  hasLinks: boolean;
  /** Whether the copy in a folder can be handed out as it is. */
  isFit(folder: string): boolean;
  /** Writes every file below a folder that is there, and lists what it wrote. */
  write(root: string): Promise<Listed[]>;
}

export async function make(
  cache: string,
  folder: string,
  order: Order,
): Promise<void> {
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
      ...await order.write(`${stage}/files`),
    ];
    // This fails if the stage was removed meanwhile, so that a part never passes for the whole.
    writeFile(list, toBytes(JSON.stringify(listed)), { mustExist: true });
    release(list);
    if (!isMoved(stage, folder)) mend(stage, folder, listed);
  } finally {
    release(list);
    if (exists(stage)) fs().rmSync(stage, { recursive: true, force: true });
  }
}

/** False if there is a copy already. */
function isMoved(stage: string, folder: string): boolean {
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
  const faulty = listed.filter((each) =>
    !isIntact(folder, each) || (!hasList && each[2] !== undefined)
  );
  for (const [path, size] of faulty) {
    const target = `${folder}/files/${path}`;
    fs().mkdirSync(size === "folder" ? target : parentOf(target), {
      recursive: true,
    });
    if (size !== "folder") moveIntoPlace(`${stage}/files/${path}`, target);
  }
  if (!hasList) moveIntoPlace(`${stage}/list`, `${folder}/list`);
  // A sweep takes a file that is newer than the list for a program's.
  else if (faulty.length > 0) {
    fs().utimesSync(`${folder}/list`, new Date(), new Date());
  }
}
