// Sections of JavaScript and TypeScript: block comments.

import {
  checkEntryCount,
  cutSection,
  type Entry,
  type HeaderAt,
  type Layout,
  type Section,
} from "./layout.ts";
import { readContent, readHeader } from "./read_entry.ts";
import { scan } from "./scan.ts";
import { isBlank, LF, type Source } from "./source.ts";

const AT = 0x40;
const OPENER = /^\/\*!?[ \t]+__DATA__[ \t]*\r?\n$/;
const CURE = "mark the entry (escaped) and write *\\/ for each */ in it";

/** Yields the headers between two offsets. */
export type HeaderFinder = (
  source: Source,
  start: number,
  end: number,
) => Iterable<HeaderAt>;

/** Finds the sections of JavaScript or TypeScript. */
export function parseComments(
  source: Source,
  findHeaders: HeaderFinder = atHeaders,
): Layout {
  const { bytes } = source;
  const sections: Section[] = [];
  const entries = new Map<string, Entry>();
  const damaged = (offset: number, predicate: string) =>
    source.error(
      "DAMAGED_SECTION",
      offset,
      predicate,
      sections.at(-1)?.entries.at(-1)?.name,
    );

  for (const { stray, start, closer } of scan(bytes)) {
    if (stray) {
      const last = sections.at(-1);
      if (!last) continue;
      const line = source.lineAt(start);
      throw damaged(
        last.end,
        `closes the comment, but the section goes on at line ${line}; ${CURE}`,
      );
    }

    const comment = bytes.subarray(start, closer < 0 ? undefined : closer);
    const body = start + comment.indexOf(LF) + 1;
    if (!OPENER.test(source.text(start, body))) continue;
    if (closer < 0) {
      throw source.error(
        "DAMAGED_SECTION",
        start,
        "opens a section that never closes; end it with */ on a line of its own",
      );
    }

    const end = bytes.lastIndexOf(LF, closer) + 1;
    const headers = findHeaders(source, body, end);
    const section = cutSection(source, [start, body, end], headers);
    sections.push(section);
    if (!bytes.subarray(end, closer).every(isBlank)) {
      throw damaged(
        closer,
        `has text before */, which closes the comment; ${CURE}, and end the section with */ on a line of its own`,
      );
    }

    for (const entry of section.entries) {
      const first = entries.get(entry.name);
      if (first) {
        const line = source.lineAt(first.start);
        throw source.error(
          "DUPLICATE_NAME",
          entry.start,
          `repeats the name from line ${line}; rename or remove one`,
          entry.name,
        );
      }
      checkEntryCount(source, entries.set(entry.name, entry).size, entry.start);
    }
  }
  const unpack = (entry: Entry) => readContent(source, entry);
  return { source, sections, entries, unpack };
}

function* atHeaders(
  source: Source,
  from: number,
  end: number,
): Generator<HeaderAt> {
  // Base64 has no "@", so this leaps over it at the speed of a memory search.
  const bytes = source.bytes.subarray(0, end);
  for (let start; (start = bytes.indexOf(AT, from)) >= 0;) {
    const body = from = source.nextLine(start);
    if (bytes[start - 1] !== LF || bytes[start + 1] !== AT) continue;
    const header = isBlank(bytes[start + 2]) && readHeader(source, start, body);
    if (header) yield { ...header, start, body };
  }
}
