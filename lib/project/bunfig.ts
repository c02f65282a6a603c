// What bunfig.toml says about running a script.

import { join } from "@std/path";
import { existsSync } from "node:fs";
import { parse } from "smol-toml";
import { InlayError, messageOf, printable } from "../error.ts";
import { type Json, readText } from "./read.ts";
import { projectFolderOf } from "./workspace.ts";

export interface Bunfig {
  file: string;
  /** The specifiers of the modules that Bun runs first. */
  preloads: string[];
  /** The other settings. */
  settings: Json;
}

export function bunfigOf(main: string): Bunfig {
  const file = join(projectFolderOf(main) ?? main, "bunfig.toml");
  try {
    // The last two are for other commands, and may hold a registry's token.
    const { preload = [], install: _, test: __, ...settings } = existsSync(file)
      ? parse(readText(file))
      : {} as Json;
    return { file, preloads: [preload].flat(), settings };
  } catch (cause) {
    const message = printable(`Cannot read ${file}: ${messageOf(cause)}`);
    throw new InlayError("INVALID_CONTENT", message, { file, cause });
  }
}
