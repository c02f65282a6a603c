// The files that a script's `newFiles` shows, told without running it.

import { MAX_BYTES } from "../../limits.ts";
import { openFolders } from "../../reader/folders.ts";
import type { NewFiles } from "../../types/usage.ts";
import type { Code } from "../parse.ts";
import { type FixedFolder, overridesIn } from "./overrides.ts";

/** The folders with `newFiles` that every run uses, and so every build holds. */
export function newFoldersIn(code: Code): FixedFolder[] {
  if (!code.text.includes("newFiles")) return [];
  return overridesIn(code).filter(({ use }) => use === "always")
    .flatMap(({ folders }) => folders).filter(({ newFiles }) => newFiles);
}

export function newFilesIn(fixed: FixedFolder[]): NewFiles {
  const folders = openFolders({ file: "" }, fixed, MAX_BYTES);
  const files: NewFiles["files"] = new Map();
  for (const { prefix, list, read } of folders.toReversed()) {
    for (const path of list()) {
      files.set(prefix + path, () => read(path, prefix + path)!.bytes);
    }
  }
  return { files, isComplete: folders.every(({ isThere }) => isThere()) };
}
