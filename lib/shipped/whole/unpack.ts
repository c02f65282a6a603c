// The first start of a whole build: from its comment to files.

import { type Listed, MARK } from "../../cache/names.ts";
import { readError } from "../../error.ts";
import { fs, makeFolder, parentOf, writeFile } from "../../platform/disk.ts";
import { isWindows } from "../../platform/runtime.ts";
import { originOf, readSource } from "../../platform/script.ts";
import { type Archive, findArchive } from "./archive.ts";
import { removeBlanks } from "./check.ts";
import { wantedHere } from "./machine.ts";
import { BAIT, writeMark } from "./mark.ts";
import type { Start } from "./plan.ts";
import { linkOnWindows } from "./windows.ts";

export async function unpackOwn(
  meta: ImportMeta,
  start: Start,
  root: string,
  folder: string,
): Promise<Listed[]> {
  const source = await readSource(originOf(meta));
  const archive = findArchive(source);
  if (archive?.key !== start.key) {
    throw readError(
      "IO",
      { file: source.file },
      "was replaced after it started, or has lost the comment with its files; start it again, or build it again",
    );
  }
  // No start sees either until all is on the disk, and has been renamed into place.
  writeFile(`${parentOf(root)}/${BAIT}`, Uint8Array.of(10));
  const listed = await writeTree(archive, root, folder, wantedHere(start.only));
  writeMark(`${parentOf(root)}/${MARK}`, start);
  removeBlanks(folder, listed);
  return listed;
}

/** `root` is a new and empty folder, which will be the `files` of `folder`. What other machines unpack is listed too. */
async function writeTree(
  archive: Archive,
  root: string,
  folder: string,
  isWanted: (path: string) => boolean,
): Promise<Listed[]> {
  const { folders, links } = await archive.index();
  const rows = new Map<string, Listed>();
  for (const path of folders) {
    // Two names may be one folder, where letter case does not count.
    if (isWanted(path)) {
      makeFolder(`${root}/${path}`, 0o777, { recursive: true });
    }
    rows.set(path, [path, "folder"]);
  }
  await archive.forEachFile(([path, size, isExecutable, checksum], bytes) => {
    if (isWanted(path)) {
      writeFile(`${root}/${path}`, bytes, isExecutable ? { mode: 0o755 } : {});
    }
    rows.set(path, [path, size, checksum]);
  });
  const wanted = links.filter(([path]) => isWanted(path));
  if (isWindows()) linkOnWindows(wanted, rows, root, folder);
  else {
    for (const [path, target] of wanted) {
      fs().symlinkSync(target, `${root}/${path}`);
      rows.set(path, [path, "link"]);
    }
  }
  return [...rows.values()];
}
