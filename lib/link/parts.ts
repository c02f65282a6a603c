// Inlay in pieces, ready to be packed. `tools/build/parts.js` makes them, so
// that packing needs no bundler.

import { readBuilt } from "./built_files.ts";

/** One piece: the source of a function that the loader calls. */
export interface Part {
  code: string;
  /** The parts that it needs at once. */
  imports: string[];
  /** The parts that it may need at any time, and cannot wait for. */
  spares?: string[];
  /** The parts that it may ask for later. */
  lazy: string[];
  /** The copyright lines of other people's code in it. */
  notices: string[];
}

/** Parts that work together. */
export interface PartSet {
  /** For each entry point, the part that has each export. */
  exports: Record<string, Record<string, string>>;
  parts: Record<string, Part>;
}

export interface Declaration {
  text: string;
  mentions: string[];
  /** For a type: its parameters as an alias declares them, and as it passes them on. */
  parameters?: [declared: string, passed: string];
}

export interface Parts {
  /** `loader.ts`, as an expression. */
  loader: string;
  /** `stowage.ts`, as a part. */
  stowage: string;
  /** `start`, `hostOf` and `localOnly`, of `lib/shipped/bundle/`, as expressions. */
  start: string;
  host: string;
  localOnly: string;
  /** Inlay's own copyright line. */
  notice: string;
  /** What importing `inlay/record` does, as a module. */
  relay: string;
  /** The declarations of the exports, and of what those mention, by name. */
  types: Record<string, Declaration>;
  /** Only the light exports, cut to start fast. */
  quick: PartSet;
  /** Every export, cut to be small. */
  shared: PartSet;
  /** What a whole build runs: in OUT, as the tree's hooks, and around the tree's Inlay. */
  whole: {
    launcher: PartSet;
    hooks: string;
    preload: string;
    own: string;
    notices: string[];
  };
}

export async function loadParts(): Promise<Parts> {
  return JSON.parse(await readBuilt("parts.json"));
}

/** Some parts and all that they lead to, sorted. */
export function reach(
  parts: PartSet["parts"],
  from: string[],
  kinds: ("imports" | "spares" | "lazy")[] = ["imports", "spares", "lazy"],
): string[] {
  const ids = new Set(from);
  for (const id of ids) {
    for (const kind of kinds) parts[id][kind]?.forEach((next) => ids.add(next));
  }
  return [...ids].sort();
}
