// Writes one entry in the most readable form that survives formatters, Git and
// bundlers. `read_entry.ts` is its mirror.

import { unicodeEscape } from "../error.ts";
import { HAZARDS } from "./hazards.ts";
import { LEADING_TAB, MISFIT_SPACE, TAB_INDENT } from "./indent.ts";
import type { Header } from "./layout.ts";
import { HUNK } from "./read_entry.ts";

/** Content as it stands under a header, and the flags that restore it. */
export interface Body {
  text: string;
  flags: string[];
}

const CLOSER = /\*\//;
const HEADER_MARK = /(?<![^\n])@(?=@)/;
const TABBED_LINE = /(?<![^\n])\t+ {0,3}\S/;
const TOOL_HAZARDS = HAZARDS.map(({ pattern }) => pattern);

const UNSAFE_IN_NAME = anyOf(...TOOL_HAZARDS, CLOSER);
const UNSAFE_AMONG_SPACES = anyOf(UNSAFE_IN_NAME, HEADER_MARK, LEADING_TAB);
const UNSAFE_AMONG_TABS = anyOf(UNSAFE_IN_NAME, HEADER_MARK, MISFIT_SPACE);

/** A backslash that the reader would take for the start of an escape. */
const AMBIGUOUS_BACKSLASH = /\\(?=[\\/@]|u\{[\da-fA-F]+\})/g;

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"), "g");
}

/** Text as lines that the reader turns back into it. */
export function writeContent(text: string): Body {
  const flags: string[] = [];
  if (text.includes("\r\n") && !/(?<!\r)\n/.test(text)) {
    flags.push("crlf");
    text = text.replaceAll("\r\n", "\n");
  }
  if (text !== "" && !text.endsWith("\n")) {
    flags.push("noeol");
    text += "\n";
  }
  const hasTabs = isIndentedWithTabs(text);
  if (hasTabs) flags.push(TAB_INDENT);
  const unsafe = hasTabs ? UNSAFE_AMONG_TABS : UNSAFE_AMONG_SPACES;
  if (text.search(unsafe) >= 0) {
    flags.push("escaped");
    text = escapeContent(text, unsafe);
  }
  return { text, flags };
}

/** Where tabs and spaces mix, the rarer kind gets the escapes. */
function isIndentedWithTabs(text: string): boolean {
  const count = (pattern: RegExp) => text.match(anyOf(pattern))?.length ?? 0;
  return text.includes("\t") && count(TABBED_LINE) > count(MISFIT_SPACE);
}

/** Escapes what is unsafe, and doubles only the backslashes that need it. */
function escapeContent(text: string, pattern: RegExp): string {
  let result = "";
  let at = 0;
  for (const { 0: unsafe, index } of text.matchAll(pattern)) {
    const before = protectBackslashes(text.slice(at, index));
    const escape = text.startsWith("@@", index)
      ? "\\@"
      : escapeSlash(unsafe) ?? `\\u{${unsafe.charCodeAt(0).toString(16)}}`;
    // A backslash just before an escape would swallow the escape's own.
    const collides = text[index - 1] === "\\" && escape.startsWith("\\");
    result += before + (collides ? "\\" : "") + escape;
    at = index + unsafe.length;
  }
  return result + protectBackslashes(text.slice(at));
}

function protectBackslashes(text: string): string {
  return text.replace(AMBIGUOUS_BACKSLASH, "\\\\");
}

/** A pair that ends in a slash stays readable: only the slash is escaped. */
function escapeSlash(unsafe: string): string | undefined {
  return unsafe.endsWith("/") ? unsafe.slice(0, -1) + "\\/" : undefined;
}

/** A header line, with its line end. */
export function writeHeader({ name, attributes }: Header): string {
  const quoted = JSON.stringify(name).replace(
    UNSAFE_IN_NAME,
    (unsafe) => escapeSlash(unsafe) ?? unicodeEscape(unsafe),
  );
  const isBare = !/^["\s]|[)\s]$/.test(name) && !HUNK.test(name) &&
    name.search(UNSAFE_IN_NAME) < 0;
  const list = attributes.length > 0 ? ` (${attributes.join(", ")})` : "";
  return `@@ ${isBare ? name : quoted}${list}\n`;
}
