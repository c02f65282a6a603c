// The first start of a whole build: from its comment to files.

import { type Listed, MARK } from "../../cache/names.ts";
import { readError } from "../../error.ts";
import {
  absolute,
  fs,
  makeFolder,
  parentOf,
  paths,
  writeFile,
} from "../../platform/disk.ts";
import { isWindows } from "../../platform/runtime.ts";
import { originOf, readSource } from "../../platform/script.ts";
import { type Archive, findArchive } from "./archive.ts";
import { removeBlanks } from "./check.ts";
import { wantedHere } from "./machine.ts";
import { BAIT, writeMark } from "./mark.ts";
import type { Start } from "./plan.ts";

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
  const listed: Listed[] = [];
  for (const path of folders) {
    // Two names may be one folder, where letter case does not count.
    if (isWanted(path)) {
      makeFolder(`${root}/${path}`, 0o777, { recursive: true });
    }
    listed.push([path, "folder"]);
  }
  const rows = new Map<string, Listed>();
  await archive.forEachFile(([path, size, isExecutable, checksum], bytes) => {
    if (isWanted(path)) {
      writeFile(`${root}/${path}`, bytes, isExecutable ? { mode: 0o755 } : {});
    }
    rows.set(path, [path, size, checksum]);
  });
  for (
    const [path, target, isFolder] of links.filter(([path]) => isWanted(path))
  ) {
    const end = isWindows() ? paths().posix.join(path, "..", target) : "";
    // Windows lets anyone make a junction or a copy, but not a link.
    if (!end) fs().symlinkSync(target, `${root}/${path}`);
    else if (isFolder) {
      fs().symlinkSync(
        absolute(folder, "files", end),
        `${root}/${path}`,
        "junction",
      );
    } else if (isWanted(end)) {
      fs().copyFileSync(`${root}/${end}`, `${root}/${path}`);
    } else continue;
    const [, size, checksum] = rows.get(end) ?? [path, "link"];
    rows.set(path, [path, size, checksum]);
  }
  return [...listed, ...rows.values()];
}
