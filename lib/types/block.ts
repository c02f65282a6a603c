// The lines that declare `Entries`. This is a stored format: every later
// release must find the block that this one writes.

import { unicodeEscape } from "../error.ts";
import { languageOf } from "../format/language.ts";
import type { Layout } from "../format/layout.ts";
import { toBytes } from "../format/text.ts";
import type { Usage } from "./usage.ts";

const FIRST_LINE =
  "// The entries' types. `inlay types` wrote them, and Inlay keeps them current.";
const USAGE = "// The entries' plugins: ";
const LAST_LINE = "// End of the entries' types.";

export const KEEP_FROM_BIOME = "/* biome-ignore format: generated */";

/** A line that starts as none of a block's own does. */
const FOREIGN_LINE =
  /^(?!\s|$|\/\/ (The entries'|prettier-ignore|deno-fmt-ignore)|export type Entries|\}|\/\*\*\r?$)/m;

/** Whole lines of a script, as byte offsets. */
export interface Span {
  start: number;
  end: number;
}

/** The stretches of a script that are no section, as byte offsets. */
export function codeSpans(
  { source, sections }: Layout,
): [start: number, end: number][] {
  const spans: [number, number][] = [];
  let start = 0;
  for (const { unnamed, end } of sections) {
    spans.push([start, unnamed.start]);
    start = end + source.text(end, source.nextLine(end)).indexOf("*/") + 2;
  }
  return [...spans, [start, source.bytes.length]];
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

/** The block's lines, ending in LF. */
export function textOfTypes(layout: Layout): string | undefined {
  const span = findTypes(layout);
  return span &&
    layout.source.text(span.start, span.end).replaceAll("\r\n", "\n");
}

/** The usage that the block remembers, if it does. */
export function recalledUsage(layout: Layout): Usage | undefined {
  const line = textOfTypes(layout)?.split("\n").find((each) =>
    each.startsWith(USAGE)
  );
  try {
    return line ? JSON.parse(line.slice(USAGE.length)) : undefined;
  } catch {
    return undefined;
  }
}

/** The block's members, as `writeTypes` was given them, by their keys. */
export function recalledMembers(layout: Layout): Map<string, string> {
  const members = textOfTypes(layout)?.matchAll(
    /^(?: \*)? +(("(?:\\.|[^"\\])+"|[\w$]+): .*;)$/gm,
  );
  return new Map(Array.from(members ?? [], ([, member, key]) => [key, member]));
}

/** Whether two blocks say the same. An earlier release wrote no mark for Biome. */
export function sameTypes(one: string, other = ""): boolean {
  const bare = (block: string) =>
    block.replace(`${KEEP_FROM_BIOME} `, "").trimEnd();
  return bare(one) === bare(other);
}

export function withoutUsage(block: string): string {
  return block.split("\n").filter((line) => !line.startsWith(USAGE)).join("\n");
}

/** JSON for a line comment, in which no tool finds an order, an opener or a line end. */
export function jsonInComment(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]|[*@#]|=|<(?=\/)/g,
    unicodeEscape,
  );
}

/** `members` are the lines between the braces, such as `"a.txt": string;`. */
export function writeTypes(
  members: string[],
  isTypeScript: boolean,
  usage?: Usage,
): string {
  const declaration = isTypeScript
    ? [
      "// prettier-ignore",
      "// deno-fmt-ignore",
      // On a line of its own, earlier releases would take it for the author's.
      `export type Entries = ${KEEP_FROM_BIOME} {`,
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
  const memory = usage ? [USAGE + jsonInComment(usage)] : [];
  return [FIRST_LINE, ...memory, ...declaration, LAST_LINE, ""].join("\n");
}
