// Turns calls of `$inlay` back into imports. It reads what stands there now,
// so the author's edits carry over. `rewrite.ts` is its mirror.

import { CALL, KEEP_FORMAT } from "./block.ts";
import { findImports, isHoisted } from "./imports.ts";
import { lineEndOf, withLf } from "./line_ends.ts";
import type { Code, Edit } from "./tokens.ts";

/** Statements as the author typed them, where the rules here would give another. */
export type Spellings = Record<string, string>;

/** The shapes that an import can have: no defaults, no nesting and no rest. */
const PATTERN = /^([\p{IDC}$]+|\{( ([\p{IDC}$]+|"\w+"|'\w+'|[:,]))* \})$/u;

/** A name that was commented out because it is only a type. */
const TYPE_NAME =
  /\/\* ((?:type\s+[\p{IDC}$]+|[A-Z][\p{IDC}$]*)(?:\s+as\s+[\p{IDC}$]+)?\s*,?) \*\//gu;

export function restoreImports(code: Code, spellings: Spellings = {}): Edit[] {
  const { tokens, text } = code;
  const edits: Edit[] = [];
  const imports = findImports(code).filter(isHoisted);
  const eol = lineEndOf(text);

  // Only a declaration above all other code can have been an import statement.
  let at = 0;
  while (at < tokens.length) {
    const last = declarationEnd(code, at);
    if (last !== undefined) {
      const edit = toStatement(code, at, last);
      const typed = withLf(text.slice(edit.start, edit.end));
      const spelt = Object.hasOwn(spellings, typed) && spellings[typed];
      edits.push(spelt ? { ...edit, text: spelt.replaceAll("\n", eol) } : edit);
    }
    const end = last ?? imports.find(({ first }) => first === at)?.last;
    const { isType, isString, text: word } = tokens[at];
    if (end === undefined && !isType && !isString && word !== ";") break;
    at = (end ?? at) + 1;
  }

  for (const { text, start, end } of tokens.slice(at)) {
    if (text === CALL) edits.push({ start, end, text: "import" });
  }
  return edits;
}

/** The last token of `const PATTERN = await $inlay("…");`, if that starts here. */
function declarationEnd({ tokens }: Code, first: number): number | undefined {
  if (tokens[first].text !== "const") return undefined;
  const equals = tokens.findIndex(({ text }, i) => i > first && text === "=");
  const words = (from: number, to: number) =>
    tokens.slice(from, to).map(({ text }) => text).join(" ");
  const isMatch = equals > 0 && PATTERN.test(words(first + 1, equals)) &&
    words(equals + 1, equals + 4) === `await ${CALL} (` &&
    tokens[equals + 4].isString && tokens[equals + 5].text === ")";
  if (!isMatch) return undefined;
  const next = tokens[equals + 6].text;
  if (next === ";") return equals + 6;
  return /^([.,([`?]|as$|satisfies$)/.test(next) ? undefined : equals + 5;
}

function toStatement(
  { tokens, text }: Code,
  first: number,
  last: number,
): Edit {
  const close = tokens[last].text === ";" ? last - 1 : last;
  const [equals, , , , specifier] = tokens.slice(close - 5);
  const { start, end: patternStart } = tokens[first];
  const { end } = tokens[last];

  let pattern = "";
  let at = patternStart;
  for (
    const colon of tokens.slice(first, close).filter(({ text }) => text === ":")
  ) {
    pattern += text.slice(at, colon.start) + " as";
    at = colon.end;
    if (!/\s/.test(text[at])) pattern += " ";
  }
  pattern = (pattern + text.slice(at, equals.start)).replace(TYPE_NAME, "$1");

  const clause = tokens[first + 1].text === "{"
    ? pattern
    : ` * as ${pattern.trim()} `;
  const isKept = text.endsWith(KEEP_FORMAT, start);
  return {
    start: isKept ? start - KEEP_FORMAT.length : start,
    end,
    text: `import${clause}from ${specifier.text}${close === last ? "" : ";"}`,
  };
}
