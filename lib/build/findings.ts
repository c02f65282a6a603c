// What either kind of build gathers from the modules that it passes, and what it gives.

import { relative } from "@std/path";
import { type Script, withLf } from "../code/edits.ts";
import { lineOf } from "../format/text.ts";
import type { Parts } from "../link/parts.ts";
import type { Project } from "../project/mod.ts";
import { isRemote } from "../project/read.ts";
import type { Runtime } from "../project/runtimes.ts";

export interface BuildOptions {
  /** The name that the result will have, and what is there now. */
  out: string;
  previous?: Uint8Array;
  keepsOverrides: boolean;
  /** For a shell header: the runtimes to try, in order. */
  runtimes?: Runtime[];
  parts: Parts;
}

export interface Built {
  text: string;
  /** Each part with its size before compression. */
  contents: Map<string, number>;
  /** The main script, and every module that went in. */
  modules: Module[];
  /** What its author should hear besides. */
  notes: string[];
  /** The places that show that the code depends on being files. */
  warnings: string[];
}

/** A module of the project or of a package. `file` is what messages call it. */
export interface Module extends Script {
  location: string;
  project: Project;
  /** What its author should hear, if it ends up in the build. */
  notes: string[];
  /** The override files that went into its section. */
  builtIn: { name: string; bytes: Uint8Array }[];
}

/** `location` is an absolute path, or a URL on the web. */
export function newModule(
  project: Project,
  location: string,
  text: string,
): Module {
  return {
    file: isRemote(location) ? location : relative(".", location),
    location,
    project,
    // A shebang works only as the first bytes, and not above a CR.
    text: withLf(text.replace(/^\ufeff/, "")),
    notes: [],
    builtIn: [],
  };
}

/** `tool.ts:3`. */
export function placeIn({ file, text }: Script, offset: number): string {
  return `${file}:${lineOf(text, offset)}`;
}

export function warn(module: Module, offset: number, predicate: string): void {
  module.notes.push(`Warning: ${placeIn(module, offset)} ${predicate}`);
}

export function addTo(
  sizes: Map<string, number>,
  what: string,
  size: number,
): void {
  if (size > 0) sizes.set(what, (sizes.get(what) ?? 0) + size);
}
