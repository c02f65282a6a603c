// How a script reads its entries. `lib/code/` concludes that from its code, and
// the block of types remembers it, so that saving needs no parser.

export interface Usage {
  /** The built-in formats, in order. */
  plugins: { name: string; options: Record<string, unknown> }[];
  /** The extensions that other code may have a format for. */
  unknown: string[] | "all";
  /** The option `header`. */
  header?: [source: string, flags: string] | "computed";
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

/** What a parser has made of a script's code. */
export interface Conclusion {
  usage?: Usage;
  /** Where a new block can stand, and in which language. It throws if none can. */
  place(): { offset: number; isTypeScript: boolean };
}
