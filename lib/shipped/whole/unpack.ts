// The first start of a whole build: from its comment to files.

import type { Listed } from "../../cache/names.ts";
import { readError } from "../../error.ts";
import { fs, makeFolder, paths, writeFile } from "../../platform/disk.ts";
import { isWindows } from "../../platform/runtime.ts";
import { originOf, readSource } from "../../platform/script.ts";
import { type Archive, findArchive } from "./archive.ts";

export async function unpackOwn(
  meta: ImportMeta,
  key: string,
  root: string,
): Promise<Listed[]> {
  const source = await readSource(originOf(meta));
  const archive = findArchive(source);
  if (archive?.key === key) return await writeTree(archive, root);
  throw readError(
    "IO",
    { file: source.file },
    "was replaced after it started, or has lost the comment with its files; start it again, or build it again",
  );
}

/** `root` is a new and empty folder. */
async function writeTree(archive: Archive, root: string): Promise<Listed[]> {
  const { folders, links } = await archive.index();
  const listed: Listed[] = [];
  for (const path of folders) {
    makeFolder(`${root}/${path}`);
    listed.push([path, "folder"]);
  }
  await archive.forEachFile(([path, size, isExecutable], bytes) => {
    writeFile(`${root}/${path}`, bytes, isExecutable ? { mode: 0o755 } : {});
    listed.push([path, size]);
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
