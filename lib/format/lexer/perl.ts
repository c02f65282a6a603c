// Sections of Perl and Ruby: the rest of the file after `__DATA__` or
// `__END__`. Each header style is read as its Perl module reads it.

import { languageOf } from "../language.ts";
import {
  type Bounds,
  cutSection,
  type Entry,
  type HeaderAt,
  type HeaderFinder,
  type Layout,
} from "../layout.ts";
import { checkName, patternHeaders } from "./pattern.ts";
import { type ByteSource, CR, isBlank, LF, textStart } from "../source.ts";
import type { Bytes } from "../text.ts";

const AT = 0x40;
const BACKSLASH = 0x5c;
const UNDERSCORE = 0x5f;

const BRACKET_HEADER = /^_+\[([^\]]+)\]_+$/;
const UNDERSCORE_HEADER = /^__(?!(?:END|DATA)__$)(.+)__$/;

/** `@@ name`, `__[ name ]__` (Data::Section) or `__name__` (FromDATA). */
export type HeaderStyle = "at" | "bracket" | "underscore";

/** Finds the section of a Perl or Ruby file. */
export function parsePerl(
  source: ByteSource,
  findHeaders?: HeaderFinder,
): Layout {
  const bounds = findSection(source);
  const style = bounds && !findHeaders ? styleOf(source, bounds) : "at";
  findHeaders ??= style === "at"
    ? (_, start, end) => mojoHeaders(source, start, end)
    : patternHeaders(style === "bracket" ? BRACKET_HEADER : UNDERSCORE_HEADER);
  const sections = bounds ? [cutSection(source, bounds, findHeaders)] : [];
  return {
    source,
    sections,
    entries: new Map(sections[0]?.entries.map((entry) => [entry.name, entry])),
    unpack: (entry) => unpack(source, entry, style),
  };
}

/** The style of the first header in a section. */
export function styleOf(
  source: ByteSource,
  [, body, end]: Bounds,
): HeaderStyle {
  for (let at = body; at < end; at = source.nextLine(at)) {
    if (source.bytes[at] === AT && source.bytes[at + 1] === AT) break;
    if (source.bytes[at] !== UNDERSCORE) continue;
    const line = lineAt(source, at);
    if (BRACKET_HEADER.test(line)) return "bracket";
    if (UNDERSCORE_HEADER.test(line)) return "underscore";
  }
  return "at";
}

function lineAt(source: ByteSource, start: number): string {
  return source.text(start, source.nextLine(start)).replace(/\r?\n$/, "");
}

function findSection(source: ByteSource): Bounds | undefined {
  const { bytes } = source;
  const ends: number[] = [];
  let data: number | undefined;
  let padded: number | undefined; // Perl takes trailing blanks; its readers don't
  const first = textStart(bytes);
  for (let at = first; at < bytes.length; at = source.nextLine(at)) {
    if (bytes[at] !== UNDERSCORE) continue;
    const line = lineAt(source, at);
    if (line === "__DATA__") data = at;
    else if (line === "__END__") ends.push(at);
    else if (/^__(DATA|END)__\s+$/.test(line)) padded ??= at;
  }
  const marker = Math.min(padded ?? Infinity, ends[0] ?? Infinity);
  const start = data ?? marker;
  if (start === Infinity) return undefined;
  const end = ends.find((at) => at > start) ?? bytes.length;
  return [start, source.nextLine(start), end];
}

/**
 * Mojo::Loader's pattern takes whitespace on both sides of a name, line ends
 * included. So a name may stand on the line after a bare `@@`, and blank lines
 * after a header are not content. In Ruby they are, as Sinatra reads them.
 */
function* mojoHeaders(
  source: ByteSource,
  start: number,
  end: number,
): Generator<HeaderAt> {
  const bytes = source.bytes.subarray(0, end);
  const keepsBlankLines = languageOf(source) === "ruby";
  const skipSpace = (at: number) => {
    while (isBlank(bytes[at]) || (bytes[at] >= LF && bytes[at] <= CR)) at++;
    return at;
  };
  for (let body; start < end; start = body) {
    body = source.nextLine(start);
    if (bytes[start] !== AT || bytes[start + 1] !== AT) continue;
    const nameStart = skipSpace(start + 2);
    const nameEnd = bytes.indexOf(LF, nameStart);
    if (nameEnd < 0) return;
    body = keepsBlankLines
      ? nameEnd + 1
      : bytes.lastIndexOf(LF, skipSpace(nameEnd) - 1) + 1;

    const line = source.text(nameStart, nameEnd).trimEnd();
    const base64 = /\(\s*base64\s*\)$/.exec(line);
    const name = checkName(
      source,
      start,
      line.slice(0, base64?.index).trimEnd(),
    );
    yield { name, attributes: base64 ? ["base64"] : [], start, body };
  }
}

/** Perl hands over bytes as they are, so any encoding passes. */
function unpack(source: ByteSource, entry: Entry, style: HeaderStyle): Bytes {
  const { bytes } = source;
  const content = new Uint8Array(entry.end - entry.body);
  let length = 0;
  for (let at = entry.body; at < entry.end; at++) {
    if (bytes[at] === CR && bytes[at + 1] === LF) continue;
    // Data::Section drops a backslash at the start of a line.
    const escape = style === "bracket" && bytes[at] === BACKSLASH &&
      bytes[at - 1] === LF;
    if (!escape) content[length++] = bytes[at];
  }
  return content.slice(0, length);
}
