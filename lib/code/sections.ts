// A script's sections, as places in its text.

import type { Layout } from "../format/layout.ts";
import { parse } from "../format/lexer/parse.ts";
import { toSource } from "../platform/script.ts";
import { applyEdits, blank, type Script } from "./edits.ts";

export function layoutOf({ file, text }: Script): Layout {
  return parse(toSource(file, text));
}

/** Where each section's comment starts and ends. */
export function sectionSpans(script: Script): [start: number, end: number][] {
  if (!script.text.includes("__DATA__")) return [];
  const { source, sections } = layoutOf(script);
  const indexOf = (offset: number) => source.text(0, offset).length;
  return sections.map(({ unnamed, end }) => [
    indexOf(unnamed.start),
    script.text.indexOf("*/", indexOf(end)) + 2,
  ]);
}

/** The text with blanks for its sections, whose entries may look like anything. */
export function withoutSections(script: Script): string {
  const { text } = script;
  return applyEdits(
    text,
    sectionSpans(script).map((span) => blank(text, ...span)),
  );
}
