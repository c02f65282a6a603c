// A look behind `Files`, for the cache and for extraction: what an entry is before it is decoded.

import type { Entry } from "../format/layout.ts";
import type { Source } from "../format/source.ts";
import type { Plugin } from "../plugin/contract.ts";

export interface Stored {
  source: Source;
  entry: Entry;
}

/** The keys of methods that no user needs. Every copy of Inlay has the same. */
export const STORED: unique symbol = Symbol.for("inlay.stored");

export const TARGET: unique symbol = Symbol.for("inlay.target");

export const LOADED: unique symbol = Symbol.for("inlay.loaded");

export const OVERRIDE: unique symbol = Symbol.for("inlay.override");

export const NEW_FILES: unique symbol = Symbol.for("inlay.newFiles");

/** A file that overrides an entry. */
export interface Override {
  file: string;
  bytes: Uint8Array;
}

/** What `load` was called with. */
export interface Loaded {
  from: unknown;
  /** Where the script was then, if `from` is a path. */
  path?: string;
  options: {
    plugins?: readonly Plugin[];
    header?: RegExp;
    preferFilesystem?: unknown;
  };
}

export interface ShowsStored {
  [LOADED]?: Loaded;
  /** The file that overrides a name, or would if there were such an entry. */
  [OVERRIDE]?(name: string): Override | undefined;
  /** The files that show under a name even if it has no entry. */
  [NEW_FILES]?(name: string): Override[];
  /** What an embedded link holds. Undefined for any other name. */
  [TARGET]?(name: string): string | undefined;
  /** Undefined if a file overrides the entry. */
  [STORED]?(name: string): Stored | undefined;
}

export function storedOf(files: object, name: string): Stored | undefined {
  return (files as ShowsStored)[STORED]?.(name);
}

export function targetIn(files: object, name: string): string | undefined {
  return (files as ShowsStored)[TARGET]?.(name);
}
