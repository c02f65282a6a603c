// A look behind `Files`, for the cache: what an entry is before it is decoded.

import type { Entry } from "../format/layout.ts";
import type { Source } from "../format/source.ts";

export interface Stored {
  source: Source;
  entry: Entry;
}

/** The key of a method that no user needs. Every copy of Inlay has the same. */
export const STORED: unique symbol = Symbol.for("inlay.stored");

export interface ShowsStored {
  /** Undefined if a file overrides the entry. */
  [STORED]?(name: string): Stored | undefined;
}

export function storedOf(files: object, name: string): Stored | undefined {
  return (files as ShowsStored)[STORED]?.(name);
}
