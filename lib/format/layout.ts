// The format, version 3. Its goals: what a person types is what a program
// gets, and any bytes can be stored in a form that formatters leave alone.
//
//   section = opener LF { line } { entry } blanks closer
//   entry   = "@@" blank name [ blank "(" attribute { "," attribute } ")" ] LF
//             { line }
//
// Parsing only finds where things are. Nothing in this folder does I/O.

import { MAX_ENTRIES, nameTooLong, SHORT_NAME } from "../limits.ts";
import type { ByteSource, Source } from "./source.ts";
import type { Bytes } from "./text.ts";

/** What a header says. */
export interface Header {
  name: string;
  attributes: string[];
}

/** An entry, as byte offsets: the header from `start`, the content from `body`. */
export interface Entry extends Header {
  start: number;
  body: number;
  end: number;
}

/** One section of a script. */
export interface Section {
  /** The text before the first header. Its `start` is the opener's. */
  unnamed: Entry;
  entries: Entry[];
  /** Where the last line of content ends. */
  end: number;
}

/** Where a script keeps its entries. */
export interface Layout<Kind extends Source = ByteSource> {
  source: Kind;
  sections: Section[];
  entries: Map<string, Entry>;
  /** An entry's content with only its encodings still to undo. */
  unpack(entry: Entry): Bytes;
}

/** Where a section's opener starts, and where its content starts and ends. */
export type Bounds = [start: number, body: number, end: number];

/** A header in the source, and where its content starts. */
export type HeaderAt = Omit<Entry, "end">;

/** Yields the headers between two offsets. */
export type HeaderFinder = (
  source: Source,
  start: number,
  end: number,
) => Iterable<HeaderAt>;

/** Cuts a section's content into entries. */
export function cutSection(
  source: Source,
  [start, body, end]: Bounds,
  findHeaders: HeaderFinder,
): Section {
  const unnamed: Entry = { name: "", attributes: [], start, body, end };
  const entries: Entry[] = [];
  let previous = unnamed;
  for (const header of findHeaders(source, body, end)) {
    previous.end = header.start;
    const { name, attributes } = header;
    if (name.length > SHORT_NAME || entries.length >= MAX_ENTRIES) {
      checkLimits(source, header, entries.length + 1);
    }
    previous = {
      name: name.normalize(),
      attributes,
      start: header.start,
      body: header.body,
      end,
    };
    entries.push(previous);
  }
  return { unnamed, entries, end };
}

// Rare.
/** Refuses a header whose name is too long, or that makes one entry too many. */
export function checkLimits(
  source: Source,
  { name, start }: HeaderAt,
  count: number,
): void {
  const excess = nameTooLong(name);
  if (excess) {
    throw source.error("LIMIT", start, `has a name that ${excess}; shorten it`);
  }
  if (count > MAX_ENTRIES) {
    throw source.error("LIMIT", start, "is past the limit of 200,000 entries");
  }
}
