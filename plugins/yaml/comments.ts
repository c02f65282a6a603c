// The comments of a YAML text, as its lexer finds them.

import { CST, Lexer, type Node } from "yaml";
import { endOfLine } from "./places.ts";

/** The lexer's marks, which stand for no text. */
const MARKS: string[] = [CST.SCALAR, CST.DOCUMENT, CST.FLOW_END];

/** All, or those that lie `within` some nodes: from the key of each to the end of its last line. */
export function commentsIn(text: string, within?: Node[]): string[] {
  const spans = within?.map(({ range }) => {
    const [start, end] = range!;
    return [
      start,
      endOfLine(text, start + text.slice(start, end).trimEnd().length),
    ];
  }) ?? [[0, text.length + 1]];
  const isInside = (at: number) =>
    spans.some(([start, end]) => at >= start && at < end);
  const comments: string[] = [];
  /** Those outside, since the last token of code. */
  let leading: string[] = [];
  let [at, isScalar] = [0, false];
  for (const token of new Lexer().lex(text)) {
    if (!isScalar && token[0] === "#") {
      (isInside(at) ? comments : leading).push(token.trim());
    } else if (token.trim()) {
      if (isInside(at)) comments.push(...leading);
      leading = [];
    }
    isScalar = token === CST.SCALAR;
    if (!MARKS.includes(token)) at += token.length;
  }
  return comments;
}
