// The first start of a whole build: from its comment to files.

import { type Listed, MARK } from "../../cache/names.ts";
import { readError } from "../../error.ts";
import {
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
import { BAIT, writeMark } from "./mark.ts";

export async function unpackOwn(
  meta: ImportMeta,
  key: string,
  root: string,
  folder: string,
): Promise<Listed[]> {
  const source = await readSource(originOf(meta));
  const archive = findArchive(source);
  if (archive?.key !== key) {
    throw readError(
      "IO",
      { file: source.file },
      "was replaced after it started, or has lost the comment with its files; start it again, or build it again",
    );
  }
  // No start sees either until all is on the disk, and has been renamed into place.
  writeFile(`${parentOf(root)}/${BAIT}`, Uint8Array.of(10));
  const listed = await writeTree(archive, root);
  writeMark(`${parentOf(root)}/${MARK}`);
  removeBlanks(folder, listed);
  return listed;
}

/** `root` is a new and empty folder. */
async function writeTree(archive: Archive, root: string): Promise<Listed[]> {
  const { folders, links } = await archive.index();
  const listed: Listed[] = [];
  for (const path of folders) {
    makeFolder(`${root}/${path}`);
    listed.push([path, "folder"]);
  }
  await archive.forEachFile(([path, size, isExecutable, checksum], bytes) => {
    writeFile(`${root}/${path}`, bytes, isExecutable ? { mode: 0o755 } : {});
    listed.push([path, size, checksum]);
  });
  for (const [path, target, isFolder] of links) {
    makeLink(`${root}/${path}`, target, !!isFolder);
    listed.push([path, "link"]);
  }
  return listed;
}

function makeLink(path: string, target: string, isFolder: boolean): void {
  try {
    fs().symlinkSync(target, path, isFolder ? "dir" : "file");
  } catch (cause) {
    if (!isWindows()) throw cause;
    const link = paths().basename(path);
    throw new Error(
      `Windows forbids the link ${link}; turn on Developer Mode, or install the project with npm and build it again`,
      { cause },
    );
  }
}
