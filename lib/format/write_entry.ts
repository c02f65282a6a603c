// Writes one entry in the most readable form that survives formatters, Git and
// bundlers. `read_entry.ts` is its mirror.

import { unicodeEscape } from "../error.ts";
import type { Header } from "./layout.ts";
import { HUNK } from "./read_entry.ts";

/** Content as it stands under a header, and the flags that restore it. */
export interface Body {
  text: string;
  flags: string[];
}

/** Characters that some tool changes or objects to, and what it does. */
export const HAZARDS: [pattern: RegExp, what: string][] = [
  [
    /[ \t](?=\n|$)/,
    "whitespace at the end of a line, which deno fmt strips",
  ],
  [
    /<\/(?=[Ss][Cc][Rr][Ii][Pp][Tt])/,
    "</script, which bundlers rewrite",
  ],
  [
    // deno-lint-ignore no-control-regex
    /[\0-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ufffd]/,
    "a control character, which tools drop, convert or act on",
  ],
  [
    /[\xa0\u1680\u180e\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]/,
    "irregular whitespace, which formatters change and deno lint refuses",
  ],
  [
    /@(?=jsx)/,
    "@jsx, which compilers obey in any comment",
  ],
  [
    /_(?=_esModule\s*\?)(?<=!\w+\._)|D(?=ynamic require of ")/,
    "a helper of esbuild's, which deno bundle patches even in a comment",
  ],
];

const ANY_HAZARD = HAZARDS.map(([pattern]) => pattern.source).join("|");
const UNSAFE = String.raw`${ANY_HAZARD}|\*\/|(?<![^\n])@(?=@)`;
const IS_UNSAFE = new RegExp(UNSAFE);
// A backslash is doubled only before what would make it an escape: that is
// also the escape of an unsafe character, unless "*" or "<" leads it.
const TO_ESCAPE = new RegExp(
  String.raw`${UNSAFE}|\\(?=[\\/@]|u\{[\da-fA-F]+\}|(?![*<])(?:${UNSAFE}))`,
  "g",
);
const UNSAFE_IN_NAME = new RegExp(String.raw`${ANY_HAZARD}|\*\/`, "g");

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
  if (IS_UNSAFE.test(text)) {
    flags.push("escaped");
    text = text.replace(TO_ESCAPE, escape);
  }
  return { text, flags };
}

function escape(match: string, index: number, text: string): string {
  if (match.endsWith("/")) return match[0] + "\\/";
  if (match === "\\" || text.startsWith("@@", index)) return "\\" + match;
  return `\\u{${match.charCodeAt(0).toString(16)}}`;
}

/** A header line, with its line end. */
export function writeHeader({ name, attributes }: Header): string {
  const quoted = JSON.stringify(name).replace(
    UNSAFE_IN_NAME,
    (match) => match.endsWith("/") ? match[0] + "\\/" : unicodeEscape(match),
  );
  const isBare = !/^["\s]|[)\s]$/.test(name) && !HUNK.test(name) &&
    name.search(UNSAFE_IN_NAME) < 0;
  const list = attributes.length > 0 ? ` (${attributes.join(", ")})` : "";
  return `@@ ${isBare ? name : quoted}${list}\n`;
}
