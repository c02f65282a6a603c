// Typed text that a tool would change or obey.

import { commandLine, quote } from "../../error.ts";
import { type Hazard, HAZARDS } from "../../format/hazards.ts";
import { LEADING_TAB, restoreTabs, TAB_INDENT } from "../../format/indent.ts";
import type { Entry, Layout } from "../../format/layout.ts";
import { lineOf } from "../../format/text.ts";
import type { Finding } from "../../check/finding.ts";

const UNMARKED_TAB: Hazard = {
  pattern: LEADING_TAB,
  what: "a tab at the start of a line, which tsc turns into spaces",
  isGuess: true,
};

export function hazardsOf({ source }: Layout, entry: Entry): Finding[] {
  const has = (attribute: string) => entry.attributes.includes(attribute);
  // A name is in the comment too. Base64 holds nothing but its alphabet and whitespace.
  const header = entry.name && source.text(entry.start, entry.body).trimEnd();
  const body = has("base64")
    ? ""
    : source.text(entry.body, entry.end).replaceAll("\r\n", "\n");
  const text = `${header}\n${body}`;
  const subject = entry.name ? quote(entry.name) : "the unnamed text";
  const fix = `run: ${commandLine("check", source.file, "--fix")}`;
  const cure = entry.name
    ? fix
    : `remove it, or give the text a header and ${fix}`;
  const lineAt = (index: number) =>
    source.lineAt(entry.start) + lineOf(text, index) - 1;

  const findings: Finding[] = [];
  for (
    const { pattern, what, isGuess } of has(TAB_INDENT)
      ? HAZARDS
      : [...HAZARDS, UNMARKED_TAB]
  ) {
    const index = text.search(pattern);
    const isToldAlready = isGuess &&
      findings.some(({ line }) => line === lineAt(index));
    if (index < 0 || isToldAlready) continue;
    findings.push({
      line: lineAt(index),
      message: `${subject} has ${what}; ${cure}`,
      isWarning: isGuess,
      fixable: entry.name ? entry : undefined,
    });
  }

  const warn = (index: number, predicate: string) =>
    findings.push({
      line: lineAt(index),
      message: `${subject} ${predicate}`,
      isWarning: true,
    });
  const closer = has("escaped") ? -1 : text.indexOf("*\\/", header.length);
  if (closer >= 0) {
    warn(
      closer,
      "is plain, so *\\/ keeps its backslash; for */, mark the entry (escaped)",
    );
  }
  const read = has(TAB_INDENT) ? restoreTabs(text) : text;
  if (read !== text) {
    const index = text.split("").findIndex((char, i) => char !== read[i]);
    warn(
      index,
      `is marked ${TAB_INDENT}, so these spaces read as tabs; for spaces, mark it (escaped) and write \\u{20} for the first`,
    );
  }
  return findings;
}
