// The option `preferFilesystem`, as a list of folders that lie over the entries.

import { InlayError } from "../error.ts";
import { prefixOf } from "../files/folder.ts";
import type { Origin } from "../platform/script.ts";
import { type Directory, openDirectory } from "./directory.ts";

/** A directory of overrides, and how it lies over the entries. */
export interface OverrideOptions {
  /** The directory, relative to the script. */
  dir: string | URL;
  /** The folder of entries that it stands for, as in `inlay sync --as`. */
  as?: string;
  /** Also show files that have no entry yet, except dotfiles. */
  newFiles?: boolean;
  /** With `newFiles`: globs, within the directory, of the dotfiles to show too. */
  hidden?: string | readonly string[];
}

export interface Folder extends Directory {
  /** What the names of its files start with. */
  prefix: string;
  newFiles?: boolean;
}

/** `option` is the value of `preferFilesystem`. A script from stdin or the web has no relative folder. */
export function openFolders(
  script: Origin,
  option: unknown,
  maxBytes: number,
): Folder[] {
  return [option].flat().filter(Boolean).flatMap((given) => {
    const options = typeof given === "string" || given instanceof URL
      ? { dir: given }
      : given as OverrideOptions;
    const { dir, as = "", newFiles } = options;
    if (!dir) {
      throw invalid('preferFilesystem needs a dir, as in { dir: "./dist" }');
    }
    const directory = openDirectory(script, dir, maxBytes, globsOf(options));
    return directory ? { ...directory, prefix: prefixOf(as), newFiles } : [];
  });
}

function globsOf({ hidden = [] }: OverrideOptions): string[] {
  return [hidden].flat().map((glob) => {
    if (typeof glob === "string" && !/^\/|(^|\/)\.\.(\/|$)/.test(glob)) {
      return glob.replace(/^\.\//, "");
    }
    throw invalid(
      'hidden must be a glob within the directory, or a list of them, as in hidden: ".well-known/**"',
    );
  });
}

function invalid(why: string): InlayError {
  return new InlayError("INVALID_ARGUMENT", `Cannot load: ${why}`);
}
