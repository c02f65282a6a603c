// What bunfig.toml says about running a script.

import { join } from "@std/path";
import { existsSync } from "node:fs";
import { parse } from "smol-toml";
import { InlayError, messageOf, printable } from "../error.ts";
import { type Json, readText } from "./read.ts";

export interface Bunfig {
  file: string;
  /** The specifiers of the modules that Bun runs first. */
  preloads: string[];
  /** The specifiers of the plugins that Bun uses for the pages that it serves. */
  plugins: string[];
  /** The other settings that a run needs. */
  settings: Json;
}

/** The rest are for other commands, and may hold a registry's token. */
const FOR_A_RUN =
  /^(jsx\w*|define|loader|macros|serve|console|smol|logLevel|env|run)$/;

/** Empty without a folder, or if the folder has no such file. */
export function bunfigIn(folder: string | undefined): Bunfig {
  const file = join(folder ?? "", "bunfig.toml");
  try {
    const all: Json = folder && existsSync(file) ? parse(readText(file)) : {};
    return {
      file,
      preloads: [all.preload ?? []].flat(),
      plugins: [all.serve?.static?.plugins ?? []].flat(),
      settings: Object.fromEntries(
        Object.entries(all).filter(([key]) => FOR_A_RUN.test(key)),
      ),
    };
  } catch (cause) {
    const message = printable(`Cannot read ${file}: ${messageOf(cause)}`);
    throw new InlayError("INVALID_CONTENT", message, { file, cause });
  }
}
