// Reads one entry's header and content. `write_entry.ts` is its mirror.

import { readError } from "../error.ts";
import { restoreTabs, TAB_INDENT } from "./indent.ts";
import type { Entry, HeaderAt } from "./layout.ts";
import type { Source } from "./source.ts";
import { type Bytes, lineOf, toBytes } from "./text.ts";

/** Marks a symlink. With its `=`, it can be no plugin's encoding. */
export const LINK = "type=link";

/** The attributes that are not encodings. */
export const FLAGS = [
  "noeol",
  "crlf",
  "escaped",
  "executable",
  TAB_INDENT,
  LINK,
];

/** What follows `@@ ` on a unified diff's hunk line. */
export const HUNK = /^-\d+(,\d+)? \+\d+(,\d+)? @@/;

const NOT_UTF8 = "has invalid UTF-8 or U+FFFD; save the script as UTF-8";

const NO_TABS =
  "is marked indent=tab, but is not indented; remove the mark or, if a bundler stripped the tabs, use load({ source })";

// Rare.
/** An entry's encodings, in the order that they were applied. */
export function encodingsOf(attributes: string[]): string[] {
  return attributes.filter((attribute) => !FLAGS.includes(attribute));
}

/** Whether a name is free of control characters and lone surrogates. */
export function isValidName(name: string): boolean {
  // deno-lint-ignore no-control-regex -- \p{Cc} takes a start half a millisecond
  return /^[^\0-\x1f\x7f-\x9f\ud800-\udfff]+$/u.test(name);
}

/** Reads the line from `start` to `body`, which begins `@@ `. Undefined if it is content. */
export function readHeader(
  source: Source,
  start: number,
  body: number,
): HeaderAt | undefined {
  let name = source.text(start + 2, body).trim();
  // A name that is empty, a hunk line, quoted, or has a character that none may have.
  // deno-lint-ignore no-control-regex
  const isUnusual = /^(?![^-"(])|[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffd]/.test(
    name,
  );
  if (isUnusual && !isHeader(source, start, name)) return undefined;

  let attributes: string[] = [];
  const open = name.endsWith(")") ? name.lastIndexOf("(") : -1;
  if (open === 0 || name[open - 1] === " " || name[open - 1] === "\t") {
    attributes = name.slice(open + 1, -1).split(",").map((part) => part.trim());
    name = name.slice(0, open).trimEnd();
  }
  return {
    name: isUnusual ? unusualName(source, start, name) : name,
    attributes,
    start,
    body,
  };
}

// Rare.
function isHeader(source: Source, start: number, line: string): boolean {
  if (line === "" || HUNK.test(line)) return false;
  if (line.includes("\ufffd")) throw source.error("NOT_TEXT", start, NOT_UTF8);
  return true;
}

// Rare.
function unusualName(source: Source, start: number, typed: string): string {
  let name = typed;
  try {
    if (typed[0] === '"') name = JSON.parse(typed);
  } catch {
    name = "";
  }
  if (isValidName(name)) return name;
  throw source.error(
    "DAMAGED_SECTION",
    start,
    "has a bad header; write a name or a JSON string, with no control characters",
  );
}

/** An entry's content, with only its encodings still to undo. */
export function readContent(source: Source, entry: Entry): Bytes {
  const { attributes, body, end } = entry;
  // The decoder of base64 skips line ends, and refuses stray bytes by itself.
  if (attributes.at(-1) === "base64" && !attributes.includes("escaped")) {
    return source.slice(body, end);
  }
  const text = source.text(body, end).replaceAll("\r\n", "\n");
  return attributes.length > 0 || text.includes("\ufffd")
    ? withFlags(source, entry, text)
    : toBytes(text);
}

// Rare.
/** Applies `indent=tab`, `noeol`, `crlf` and `escaped`, in that order. */
function withFlags(source: Source, entry: Entry, text: string): Bytes {
  const has = (flag: string) => entry.attributes.includes(flag);
  if (encodingsOf(entry.attributes).at(-1) === "base64" && !has("escaped")) {
    return source.slice(entry.body, entry.end);
  }
  const fault = (index: number) => ({
    file: source.file,
    line: source.lineAt(entry.body) + lineOf(text, index) - 1,
    entry: entry.name || undefined,
  });

  // Runtimes run a Latin-1 script, and hand over U+FFFD for its accents.
  const replaced = text.indexOf("\ufffd");
  if (replaced >= 0) throw readError("NOT_TEXT", fault(replaced), NOT_UTF8);

  if (has(TAB_INDENT)) {
    text = restoreTabs(text);
    if (!text.includes("\t")) {
      throw readError("DAMAGED_SECTION", fault(0), NO_TABS);
    }
  }
  if (has("noeol")) text = text.slice(0, -1);
  if (has("crlf")) text = text.replaceAll("\n", "\r\n");
  if (has("escaped")) {
    text = text.replace(
      /\\(?:([\\/@])|u\{([\da-fA-F]+)\})/g,
      (_, char: string | undefined, hex: string, index: number) => {
        if (char) return char;
        const code = parseInt(hex, 16);
        if (code < 0xd800 || (code > 0xdfff && code <= 0x10ffff)) {
          return String.fromCodePoint(code);
        }
        throw readError(
          "INVALID_CONTENT",
          fault(index),
          "escapes a character that does not exist; write \\\\ for a backslash",
        );
      },
    );
  }
  return toBytes(text);
}
