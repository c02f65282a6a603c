// Sections of JavaScript and TypeScript: block comments.

import { MAX_ENTRIES } from "../limits.ts";
import {
  type Bounds,
  checkLimits,
  cutSection,
  type Entry,
  type HeaderAt,
  type HeaderFinder,
  type Layout,
} from "./layout.ts";
import { readContent, readHeader } from "./read_entry.ts";
import { isBlank, LF, type Source } from "./source.ts";

const AT = 0x40;

/** The first line of a section. */
export const OPENER = /^\/\*!?[ \t]+__DATA__[ \t]*\r?\n$/;

/** Cuts the comments that are sections into entries. */
export function parseComments<Kind extends Source>(
  source: Kind,
  comments: Bounds[],
  findHeaders: HeaderFinder = atHeaders,
): Layout<Kind> {
  const entries = new Map<string, Entry>();
  const sections = [];
  for (const bounds of comments) {
    const section = cutSection(source, bounds, findHeaders);
    for (const entry of section.entries) {
      if (entries.has(entry.name) || entries.size >= MAX_ENTRIES) {
        refuse(source, entry, entries);
      }
      entries.set(entry.name, entry);
    }
    sections.push(section);
  }
  const unpack = (entry: Entry) => readContent(source, entry);
  return { source, sections, entries, unpack };
}

// Rare.
function refuse(
  source: Source,
  entry: Entry,
  earlier: Map<string, Entry>,
): void {
  const { name, start } = entry;
  const first = earlier.get(name);
  if (!first) return checkLimits(source, entry, earlier.size + 1);
  const why = `repeats the name from line ${
    source.lineAt(first.start)
  }; rename or remove one`;
  throw source.error("DUPLICATE_NAME", start, why, name);
}

/** Finds the `@@ name` lines, up to one past the limit. A generator would start slower. */
export function atHeaders(
  source: Source,
  from: number,
  end: number,
): HeaderAt[] {
  const headers: HeaderAt[] = [];
  // Base64 has no "@", so this leaps over it at the speed of a memory search.
  for (let start; (start = source.indexOf(AT, from, end)) >= 0;) {
    const body = from = source.nextLine(start);
    if (source.at(start - 1) !== LF || source.at(start + 1) !== AT) continue;
    const header = isBlank(source.at(start + 2)) &&
      readHeader(source, start, body);
    if (header) headers.push(header);
    if (headers.length > MAX_ENTRIES) break;
  }
  return headers;
}
