// What `jsonc()` loads when a script uses it.

import { createScanner } from "jsonc-parser";
import { InlayError, lineOf } from "../../lib/plugin/mod.ts";
import { parseJson } from "./parse.ts";

export { stableJson as writeJsonc } from "./stable.ts";

export function readJsonc(text: string): unknown {
  return parseJson(toJson(text));
}

/** The text with blanks for its comments and trailing commas, so that no line moves. */
export function toJson(text: string): string {
  const scanner = createScanner(text);
  const pieces: string[] = [];
  let previous = "";
  let comma = -1;
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const start = scanner.getTokenOffset();
    let token = text.slice(start, scanner.getPosition());
    if (/^\/[/*]/.test(token)) {
      if (token[1] === "*" && !token.slice(2).endsWith("*/")) {
        const why = "opens a comment that never closes";
        throw new InlayError("INVALID_CONTENT", why, {
          line: lineOf(text, start),
        });
      }
      token = token.replace(/[^\n]/g, " ");
    } else if (token.trim()) {
      if (comma >= 0 && (token === "]" || token === "}")) pieces[comma] = " ";
      const followsValue = !["", "[", "{", ",", ":"].includes(previous);
      comma = token === "," && followsValue ? pieces.length : -1;
      previous = token;
    }
    pieces.push(token);
  }
  return pieces.join("");
}
