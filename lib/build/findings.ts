// What a build gathers from the modules that it passes.

import type { Script } from "../code/edits.ts";
import { lineOf } from "../format/text.ts";
import type { Place } from "./bundle/places.ts";

/** A module of the project or of a package. `file` is what messages call it. */
export interface Module extends Script, Place {
  url: URL;
  /** What its author should hear, if it ends up in the build. */
  notes: string[];
  /** The text of each package.json that it reads, by id. */
  carried: Record<string, string>;
  /** The override files that went into its section. */
  builtIn: { name: string; bytes: Uint8Array }[];
  /** Its section, on the lines that it had. */
  section?: string;
}

export function note(
  module: Module,
  offset: number,
  predicate: string,
  isWarning = true,
): void {
  const text = `${module.file}:${lineOf(module.text, offset)} ${predicate}`;
  module.notes.push(isWarning ? `Warning: ${text}` : text);
}
