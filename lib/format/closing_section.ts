import { OPENER } from "./comment.ts";
import type { Bounds } from "./layout.ts";
import { LF, type Source } from "./source.ts";

const STAR = 0x2a;
const SLASH = 0x2f;
const UNDERSCORE = 0x5f;

/**
 * The usual script, known without a lexer: its only opener starts a line, and
 * is the last `/*` before the closer that ends the file. Code can end in a
 * closer only if that closes a comment, so no string or template holds these.
 * Undefined for any other script; `find_sections.ts` takes those.
 */
export function closingSection(source: Source): Bounds[] | undefined {
  let opener = -1;
  let mayBeInComment = false;
  for (let at = -1; (at = source.indexOf(STAR, at + 1)) >= 0;) {
    const start = at - 1;
    if (source.at(at + 1) === SLASH) {
      mayBeInComment = false;
      if (opener >= 0) {
        const body = source.nextLine(opener);
        const isUsual = source.at(start) === LF &&
          OPENER.test(source.text(opener, body)) &&
          source.text(at + 2, source.length).trim() === "";
        return isUsual ? [[opener, body, at]] : undefined;
      }
    }
    if (source.at(start) !== SLASH) continue;
    if (opener >= 0) return undefined;

    let word = at + 1;
    while (source.at(word) <= 0x21) word++; // blanks and "!"
    if (source.at(word) === UNDERSCORE) {
      if (mayBeInComment || source.at(start - 1) !== LF) return undefined;
      opener = start;
    }
    mayBeInComment = true;
  }
}
