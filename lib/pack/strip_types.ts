// From TypeScript to JavaScript, on the same lines.

import { transform } from "sucrase";
import { type Code, codeError } from "./tokens.ts";

const VALUE_KEYWORDS = ["class", "const", "enum", "function", "let", "var"];

export function stripTypes(code: Code): string {
  refuseWhatWouldBreak(code);
  const [mark] = /^\ufeff?/.exec(code.text)!;
  return mark + transform(code.text.slice(mark.length), {
    transforms: ["typescript"],
    disableESTransforms: true,
  }).code;
}

function refuseWhatWouldBreak(code: Code): void {
  const { tokens } = code;
  const cure = "or pack to a TypeScript file";
  for (const [i, { text, start, isJsx, isType }] of tokens.entries()) {
    if (isJsx) {
      throw codeError(
        code,
        start,
        `has JSX, which JavaScript lacks; compile it first, ${cure}`,
      );
    }
    if (text === "@" && !isType) {
      throw codeError(
        code,
        start,
        `has a decorator, which Node cannot run; remove it, ${cure}`,
      );
    }
    // sucrase would drop such a namespace whole, and say nothing.
    if (isType && /^(namespace|module)$/.test(text) && holdsValues(code, i)) {
      throw codeError(
        code,
        start,
        `has a namespace with values in it; make it an object, ${cure}`,
      );
    }
  }
}

function holdsValues({ tokens }: Code, keyword: number): boolean {
  if (tokens[keyword - 1]?.text === "declare") return false;
  let at = keyword + 2;
  while (tokens[at]?.text === ".") at += 2;
  if (tokens[at]?.text !== "{") return false;
  for (let depth = 1; depth > 0;) {
    const { text } = tokens[++at];
    if (text === "{" || text === "${") depth++;
    if (text === "}") depth--;
    if (VALUE_KEYWORDS.includes(text) && !/^\??:$/.test(tokens[at + 1].text)) {
      return true;
    }
  }
  return false;
}
