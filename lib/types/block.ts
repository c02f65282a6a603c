// The lines that declare `Entries`. This is a stored format: every later
// release must find the block that this one writes.

import { languageOf } from "../format/language.ts";
import type { Layout } from "../format/layout.ts";
import { toBytes } from "../format/text.ts";
import { codeSpans } from "./words.ts";

const FIRST_LINE =
  "// The entries' types. `inlay types` wrote them, and Inlay keeps them current.";
const LAST_LINE = "// End of the entries' types.";

/** A line that starts as none of a block's own does. */
const FOREIGN_LINE =
  /^(?!\s|$|\/\/ (The entries'|prettier-ignore|deno-fmt-ignore)|export type Entries|\}|\/\*\*\r?$)/m;

/** Whole lines of a script, as byte offsets. */
export interface Span {
  start: number;
  end: number;
}

/** Finds the block. It is cheap, since every save asks. */
export function findTypes(layout: Layout): Span | undefined {
  const { source } = layout;
  if (languageOf(source) !== "javascript") return undefined;
  for (const [from, to] of codeSpans(layout)) {
    const code = source.text(from, to);
    const offsetOf = (index: number) =>
      from + toBytes(code.slice(0, index)).length;
    const first = lineIndex(code, FIRST_LINE, 0);
    if (first < 0) continue;
    const last = lineIndex(code, LAST_LINE, first);
    if (last < 0) {
      const why =
        `starts the entries' types, which have no end; put back the line "${LAST_LINE}"`;
      throw source.error("DAMAGED_SECTION", offsetOf(first), why);
    }
    const foreign = code.slice(first, last).search(FOREIGN_LINE);
    if (foreign >= 0) {
      const why =
        "is among the entries' types, where it would be lost; move it out";
      throw source.error("DAMAGED_SECTION", offsetOf(first + foreign), why);
    }
    return { start: offsetOf(first), end: source.nextLine(offsetOf(last)) };
  }
}

function lineIndex(code: string, line: string, from: number): number {
  return from === 0 && code.startsWith(line)
    ? 0
    : code.indexOf("\n" + line, from) + 1 || -1;
}

/** `members` are the lines between the braces, such as `"a.txt": string;`. */
export function writeTypes(members: string[], isTypeScript: boolean): string {
  const declaration = isTypeScript
    ? [
      "// prettier-ignore",
      "// deno-fmt-ignore",
      "export type Entries = {",
      ...members.map((member) => `  ${member}`),
      "};",
    ]
    : [
      "/**",
      " * @typedef {{",
      ...members.map((member) => ` *   ${member}`),
      " * }} Entries",
      " */",
    ];
  return [FIRST_LINE, ...declaration, LAST_LINE, ""].join("\n");
}
