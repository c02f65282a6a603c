// Finds the files that `add` and `sync` bring in.

import { SEPARATOR } from "@std/path";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { ioError, printable } from "../error.ts";
import { say } from "./terminal.ts";

/** A file on disk, and the name that its entry gets. */
export interface Found {
  name: string;
  path: string;
}

export interface Walk {
  found: Found[];
  /** The names, of files and folders, that are there but were passed over. */
  skipped: string[];
}

/** Walks a directory, and says what it skips. Names start with `prefix`. */
export function walk(
  dir: string,
  prefix: string,
  script: string,
  hidden: boolean,
): Walk {
  const result: Walk = { found: [], skipped: [] };
  const self = existsSync(script) && realpathSync(script);

  function visit(folder: string, prefix: string): void {
    const items = readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => a.name < b.name ? -1 : 1);
    for (const item of items) {
      const name = prefix + item.name;
      const path = folder + SEPARATOR + item.name;
      const why = item.name.startsWith(".") && !hidden
        ? "a dotfile"
        : item.isSymbolicLink()
        ? "a symlink"
        : !item.isFile() && !item.isDirectory()
        ? "a special file"
        : path === self && "the script itself";
      if (why) {
        say(printable(`Skipped ${name}: ${why}`));
        result.skipped.push(name.normalize());
      } else if (item.isDirectory()) visit(path, name + "/");
      else result.found.push({ name, path });
    }
  }

  try {
    visit(realpathSync(dir), prefix);
  } catch (error) {
    throw ioError("read", dir, error);
  }
  return result;
}
