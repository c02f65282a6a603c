// The licence notices that stand in modules' own comments.

import ts from "typescript";
import type { Bundled } from "./bundled.ts";

/** What bundlers keep, by custom. */
const ASKS_TO_BE_KEPT = /^\/[*/]!(?![ \t]+__DATA__)|@license|@preserve/;
const COMMENT = /\/\*[^]*?\*\/|(?:^[ \t]*\/\/.*\r?\n)+/gm;

/** Each once, without its comment marks. A package with no licence file has its notice at a module's top. */
export function commentsToKeep(modules: Bundled[]): string[] {
  const comments = modules.flatMap(({ text, package: holder }) => {
    const top = ts.getLeadingCommentRanges(text, 0)?.at(-1)?.end ?? 0;
    const needsTop = holder?.notices.length === 0;
    if (!needsTop && !/\/[*/]!|@license|@preserve/.test(text)) return [];
    return Array.from(text.matchAll(COMMENT)).filter(
      ({ 0: comment, index }) => {
        const startsLine = /(^|\n)[ \t]*$/.test(
          text.slice(Math.max(0, index - 40), index),
        );
        return startsLine &&
          (ASKS_TO_BE_KEPT.test(comment.trim()) ||
            (needsTop && index < top && /copyright|licen[cs]e/i.test(comment)));
      },
    ).map(([comment]) =>
      comment.replace(/\*+\/$/, "").replace(/^[ \t]*(\/[*/]+!?|\*+) ?/gm, "")
        .trim()
    );
  });
  return [...new Set(comments)];
}
