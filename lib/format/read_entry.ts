// Reads one entry's header and content. `write_entry.ts` is its mirror.

import { readError } from "../error.ts";
import { restoreTabs, TAB_INDENT } from "./indent.ts";
import type { Entry, Header } from "./layout.ts";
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

/** An entry's encodings, in the order that they were applied. */
export function encodingsOf(attributes: string[]): string[] {
  return attributes.filter((attribute) => !FLAGS.includes(attribute));
}

/** Whether a name is free of control characters and lone surrogates. */
export function isValidName(name: string): boolean {
  // deno-lint-ignore no-control-regex -- \p{Cc} takes a start half a millisecond
  return /^[^\0-\x1f\x7f-\x9f\ud800-\udfff]+$/u.test(name);
}

/** Reads the line at `start`, which begins `@@ `. Undefined if it is content. */
export function readHeader(
  source: Source,
  start: number,
  end: number,
): Header | undefined {
  let name = source.text(start + 2, end).trim();
  if (name === "" || HUNK.test(name)) return undefined;
  if (name.includes("\ufffd")) throw source.error("NOT_TEXT", start, NOT_UTF8);

  let attributes: string[] = [];
  const open = name.endsWith(")") ? name.lastIndexOf("(") : -1;
  if (open === 0 || name[open - 1] === " " || name[open - 1] === "\t") {
    attributes = name.slice(open + 1, -1).split(",").map((part) => part.trim());
    name = name.slice(0, open).trimEnd();
  }
  if (name[0] === '"') {
    try {
      name = JSON.parse(name);
    } catch {
      name = "";
    }
  }
  if (isValidName(name)) return { name, attributes };
  throw source.error(
    "DAMAGED_SECTION",
    start,
    "has a bad header; write a name or a JSON string, with no control characters",
  );
}

/** Applies `indent=tab`, `noeol`, `crlf` and `escaped`, in that order. */
export function readContent(source: Source, entry: Entry): Bytes {
  const has = (flag: string) => entry.attributes.includes(flag);
  if (encodingsOf(entry.attributes).at(-1) === "base64" && !has("escaped")) {
    // Its decoder skips line ends and refuses stray bytes by itself.
    return source.slice(entry.body, entry.end);
  }

  let text = source.text(entry.body, entry.end).replaceAll("\r\n", "\n");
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
