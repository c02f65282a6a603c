// The override folders that a script names, for the commands that never run it.

import { relative } from "@std/path";
import { commandLine } from "../error.ts";
import type { FixedFolder } from "../code/loads/overrides.ts";

/** A folder as its user would type it, from the working directory. */
export function pathTo({ dir }: FixedFolder): string {
  return relative(".", dir) || ".";
}

/** The commands that store the folders' files in a script. The folder that wins comes last. */
export function syncCommand(script: string, folders: FixedFolder[]): string {
  return folders.toReversed().map((folder) =>
    commandLine(
      "sync",
      script,
      pathTo(folder),
      ...folder.as ? ["--as", folder.as] : [],
    )
  ).join(" && ");
}
