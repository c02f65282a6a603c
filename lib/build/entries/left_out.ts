// Names the files of an override folder that the script does not see, and the release so lacks.

import { join } from "@std/path";
import { readdirSync, statSync } from "node:fs";
import { pathTo } from "../../check/folders.ts";
import { foldersOf, prefixOf } from "../../files/folder.ts";
import type { FixedFolder } from "../../code/loads/overrides.ts";
import type { Files } from "../../files/files.ts";
import type { Module } from "../findings.ts";
import type { View } from "./views.ts";

const MOST_NAMED = 10;

export function noteLeftOut(module: Module, { files, folders }: View): void {
  const inSight = foldersOf(files.names());
  for (const folder of folders) {
    if (!statSync(folder.dir, { throwIfNoEntry: false })?.isDirectory()) {
      continue;
    }
    const unseen = unseenIn(folder, files, inSight).sort();
    const kinds: [paths: string[], cure: string][] = folder.newFiles
      ? [
        [
          unseen.filter(isDotted),
          "To take a dotfile, name it in the option hidden.",
        ],
        [
          unseen.filter((path) => !isDotted(path)),
          "Only files count, and links to files in the folder.",
        ],
      ]
      : [[
        unseen,
        "A file counts only if it has an entry, or with the option newFiles.",
      ]];
    for (const [paths, cure] of kinds.filter(([paths]) => paths.length > 0)) {
      module.notes.push(
        `Left out of ${pathTo(folder)}: ${listOf(paths)}. ${cure}`,
      );
    }
  }
}

/** A folder that can show nothing, such as `.git`, is named whole. */
function unseenIn(
  { dir, as = "", newFiles }: FixedFolder,
  files: Files,
  inSight: Set<string>,
): string[] {
  const prefix = prefixOf(as);
  const walk = (folder: string): string[] =>
    readdirSync(join(dir, folder), { withFileTypes: true }).flatMap((item) => {
      const path = folder + item.name;
      const name = prefix + path.normalize();
      if (!item.isDirectory()) return files.has(name) ? [] : path;
      const mayShow = inSight.has(name) || (newFiles && !isDotted(path));
      return mayShow ? walk(`${path}/`) : `${path}/`;
    });
  return walk("");
}

function listOf(paths: string[]): string {
  const more = paths.length - MOST_NAMED;
  return paths.slice(0, MOST_NAMED).join(", ") +
    (more > 0 ? `, and ${more} more` : "");
}

function isDotted(path: string): boolean {
  return /(^|\/)\./.test(path);
}
