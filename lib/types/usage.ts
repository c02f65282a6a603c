// How a script reads its entries. `lib/code/` concludes that from its code, and
// the block of types remembers it, so that saving needs no parser.

export interface Usage {
  /** The built-in formats, in order. */
  plugins: { name: string; options: Record<string, unknown> }[];
  /** The extensions that other code may have a format for. */
  unknown: string[] | "all";
  /** The option `header`. */
  header?: [source: string, flags: string] | "computed";
  /** Whether the block also lists the files that `newFiles` shows. */
  newFiles?: true;
}

export const UNKNOWN_USAGE: Usage = { plugins: [], unknown: "all" };

/** The built-in formats, and the extensions that each parses. */
export const FORMATS: Record<string, string[]> = {
  csv: ["csv", "tsv"],
  json: ["json"],
  jsonc: ["jsonc"],
  toml: ["toml"],
  trim: [],
  yaml: ["yaml", "yml"],
};

/** The files that a script shows from its fixed folders, whether or not they have an entry. */
export interface NewFiles {
  /** By name, a function that reads the file. */
  files: Map<string, () => Uint8Array>;
  /** False if a folder is missing, as one that a front end's build makes may be. */
  isComplete: boolean;
}

/** What a parser has made of a script's code. */
export interface Conclusion {
  usage?: Usage;
  /** Undefined if the script does not set `newFiles`. */
  newFiles?(): NewFiles;
  /** Where a new block can stand, and in which language. It throws if none can. */
  place(): { offset: number; isTypeScript: boolean };
}
