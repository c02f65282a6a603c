// What to say when a name is not there.

import { InlayError, printable, quote } from "../error.ts";
import type { Layout } from "../format/layout.ts";
import type { Source } from "../format/source.ts";
import { lineOf } from "../format/text.ts";
import { nameTooLong } from "../limits.ts";

/** Up to three names, the closest first, that are at most `reach` edits away. */
export function closest(
  name: string,
  names: Iterable<string>,
  reach = 1 + name.length / 4,
): string[] {
  const wanted = name.toLowerCase();
  const found: [number, string][] = [];
  for (const other of names) {
    const lower = other.toLowerCase();
    const partial = lower.endsWith("/" + wanted) ||
      lower.startsWith(wanted + ".");
    const edits = partial ? 1 : distance(wanted, lower, reach);
    if (edits <= reach) found.push([edits, other]);
  }
  return found.sort(([a], [b]) => a - b).slice(0, 3).map(([, name]) => name);
}

/** Levenshtein distance over the first 300 characters, given up past `reach`. */
function distance(a: string, b: string, reach: number): number {
  if (Math.abs(a.length - b.length) > reach) return Infinity;
  a = a.slice(0, 300);
  b = b.slice(0, 300);
  let row = [...Array(b.length + 1).keys()];
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(
        Math.min(next[j] + 1, row[j + 1] + 1, row[j] + +(a[i] !== b[j])),
      );
    }
    row = next;
  }
  return row[b.length];
}

/** `did you mean "a" or "b"?`, or that nothing comes close. */
export function suggestion(name: string, names: Iterable<string>): string {
  const close = closest(name, names).map(quote).join(" or ");
  return close ? `did you mean ${close}?` : "no name comes close";
}

/** The error for a name that `where` lacks, with the names that come close. */
export function notFound(
  name: string,
  where: string,
  names: Iterable<string>,
  details: { file?: string; line?: number } = {},
): InlayError {
  const hint = details.line
    ? `line ${details.line} is not a header; write "@@", a blank and the name, at the very start of the line`
    : suggestion(String(name), names);
  const message = printable(`Cannot find ${quote(name)} in ${where}: ${hint}`);
  return new InlayError("NOT_FOUND", message, { ...details, entry: name });
}

/** The error for a name that a script lacks. It points out a botched header. */
export function notInScript(name: string, layout: Layout<Source>): InlayError {
  const { file } = layout.source;
  const line = botchedHeader(name, layout);
  return notFound(name, file, layout.entries.keys(), { file, line });
}

function botchedHeader(
  name: string,
  { source, sections }: Layout<Source>,
): number | undefined {
  for (const { unnamed: { body }, end } of sections) {
    const text = source.text(body, end);
    for (const match of text.matchAll(/^[^\S\r\n]*@[@ \t]*(.*)/gm)) {
      if (nameTooLong(match[1])) continue;
      const rest = match[1].trim().normalize();
      if (rest === name || rest.startsWith(name + " (")) {
        return source.lineAt(body) + lineOf(text, match.index) - 1;
      }
    }
  }
}
