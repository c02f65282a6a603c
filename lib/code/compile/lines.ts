// Ties compiled code to the lines of its source, for a runtime that reads no source map.

import { decode } from "@jridgewell/sourcemap-codec";
import { decodeBase64 } from "@std/encoding/base64";
import ts from "typescript";
import { fromUtf8 } from "../../format/text.ts";
import { findAll, parseLeniently } from "../parse.ts";

/** For each line of compiled code that ends in its map, the line of the source, from 0. */
export function sourceLinesOf(javascript: string): number[] {
  const map = decodeBase64(javascript.slice(javascript.lastIndexOf(",") + 1));
  let line = 0;
  return decode(JSON.parse(fromUtf8(map)).mappings).map((row) =>
    line = row[0]?.[2] ?? line
  );
}

/** `javascript` is the compiler's, with every semicolon and no comment. Code that it moved down stays where it is. */
export function onSourceLines(javascript: string, mappings: string): string {
  const { tree } = parseLeniently(
    { file: "compiled.js", text: javascript },
    "js",
  );
  const isText = (node: ts.Node) =>
    ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
  const lineOf = (offset: number) =>
    tree.getLineAndCharacterOfPosition(offset).line;
  /** The lines that start inside a string, and so must stay as they are. */
  const inText = new Set<number>();
  for (const node of findAll(tree, isText)) {
    for (let line = lineOf(node.end); line > lineOf(node.getStart()); line--) {
      inText.add(line);
    }
  }

  const segments = decode(mappings);
  const starts = tree.getLineStarts();
  let at = 0;
  return starts.map((start, i) => {
    const line = javascript.slice(start, starts[i + 1]).replace(/^#!.*/, "");
    const ahead = inText.has(i)
      ? 0
      : Math.max(0, (segments[i]?.[0]?.[2] ?? 0) - at);
    at += ahead + Number(inText.has(i + 1));
    return "\n".repeat(ahead) +
      (inText.has(i + 1) ? line : line.replace(/\n$/, " "));
  }).join("");
}
