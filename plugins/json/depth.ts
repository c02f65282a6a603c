import { lineOf } from "../../lib/plugin/mod.ts";
import { MAX_DEPTH, tooDeep } from "../common/depth.ts";

/** Refuses JSON that nests past the limit, before a parser spends memory on it. */
export function checkJsonDepth(text: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') inString = !inString;
    else if (inString && char === "\\") at++;
    else if (inString) continue;
    else if (char === "[" || char === "{") depth++;
    else if (char === "]" || char === "}") depth--;
    if (depth > MAX_DEPTH) throw tooDeep(lineOf(text, at));
  }
}
