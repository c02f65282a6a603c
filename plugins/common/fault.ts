// Faults that come from pasting, whatever the format, and that are hard to see.

import { InlayError, lineOf } from "../../lib/plugin/mod.ts";

export const NO_BREAK_SPACE =
  "has a no-break space (U+00A0); type an ordinary space";

const SUSPECTS: [RegExp, string][] = [
  [/[\xa0\u202f]/, NO_BREAK_SPACE],
  [
    /[\u200b-\u200d\u2060\ufeff]/,
    "has an invisible character; type the line again",
  ],
  [/[\u2018\u2019\u201c\u201d]/, "has curly quotes; type straight ones"],
];

/** Refuses text that is still wrapped as a chat or a README showed it. */
export function refuseFence(text: string): void {
  const fence = /^\s*```/.exec(text);
  if (!fence) return;
  throw new InlayError(
    "INVALID_CONTENT",
    "is a Markdown fence; remove the ``` lines around the text",
    { line: lineOf(text, fence[0].length) },
  );
}

/** A parser's fault, with its likely cause if the line shows one. */
export function syntaxFault(
  text: string,
  line: number,
  predicate: string,
): InlayError {
  refuseFence(text);
  const typed = text.split("\n", line)[line - 1] ?? "";
  const [, cause] = SUSPECTS.find(([pattern]) => pattern.test(typed)) ?? [];
  const message = cause ? `${predicate}. The line ${cause}` : predicate;
  return new InlayError("INVALID_CONTENT", message, { line });
}
