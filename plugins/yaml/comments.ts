// The comments of a YAML text, as its lexer finds them.

import { CST, Lexer, type Node } from "yaml";
import { startWithComments } from "../patch/list.ts";
import { endOfLine } from "./places.ts";

/** All, or those that lie `within` some nodes: from the comments above each to the end of its last line. */
export function commentsIn(text: string, within?: Node[]): string[] {
  const spans = within?.map(({ range }) => {
    const [start, end] = range!;
    return [
      startWithComments(text, start),
      endOfLine(text, start + text.slice(start, end).trimEnd().length),
    ];
  });
  const comments: string[] = [];
  let [at, isScalar] = [0, false];
  for (const token of new Lexer().lex(text)) {
    const isInside = spans?.some(([start, end]) => at >= start && at < end) ??
      true;
    if (!isScalar && token[0] === "#" && isInside) comments.push(token.trim());
    isScalar = token === CST.SCALAR;
    if (!isScalar && token !== CST.DOCUMENT && token !== CST.FLOW_END) {
      at += token.length;
    }
  }
  return comments;
}
