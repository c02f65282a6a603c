// Changes to a script's text, and faults in it. Nothing here needs the parser.

import { InlayError, printable } from "../error.ts";
import { lineOf } from "../format/text.ts";
import type { Project } from "../project/mod.ts";

/** A script, and what messages call it. */
export interface Script {
  file: string;
  text: string;
  /** Its real path, or its URL on the web. By default, where `file` leads. */
  location?: string;
  /** Tells what its imports mean. By default, the project around it. */
  project?: Project;
}

/** Text to put in place of that from `start` to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Applies edits that do not overlap. */
export function applyEdits(text: string, edits: Edit[]): string {
  let result = "";
  let at = 0;
  const inOrder = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  for (const edit of inOrder) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** An edit that turns text into blanks, so that nothing else moves. */
export function blank(text: string, start: number, end: number): Edit {
  const spaces = ({ length }: string) => " ".repeat(length);
  return { start, end, text: text.slice(start, end).replace(/.+/g, spaces) };
}

/** An edit followed by the line ends that it removes, so that no later line moves. */
export function keepingLines(text: string, edit: Edit): Edit {
  const ends = text.slice(edit.start, edit.end).match(/\r?\n/g) ?? [];
  return { ...edit, text: edit.text + ends.join("") };
}

/** The line end that a text uses first. */
export function lineEndOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? "\n";
}

export function withLf(text: string): string {
  return text.replaceAll("\r\n", "\n");
}

/** An error that reads `Cannot rewrite the script: tool.ts:3 <predicate>`. */
export function codeError(
  { file, text }: Script,
  offset: number,
  predicate: string,
): InlayError {
  const line = lineOf(text, offset);
  const message = `Cannot rewrite the script: ${file}:${line} ${predicate}`;
  return new InlayError("INVALID_CONTENT", printable(message), { file, line });
}
