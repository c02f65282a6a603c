// A script's code as tokens, from sucrase's parser.

// @ts-types="sucrase/dist/types/parser/index.d.ts"
import { parse } from "sucrase/dist/parser/index.js";
// @ts-types="sucrase/dist/types/parser/tokenizer/types.d.ts"
import { TokenType } from "sucrase/dist/parser/tokenizer/types.js";
import { InlayError, messageOf, printable } from "../error.ts";
import { lineOf } from "../format/text.ts";

export interface Token {
  /** As typed. Empty for the text of a template or of JSX, which may look like code. */
  text: string;
  start: number;
  end: number;
  /** Whether it goes when types are stripped. */
  isType: boolean;
  /** Whether it is a name that is declared or used as a variable. */
  isVariable: boolean;
  isString: boolean;
  isJsx: boolean;
}

/** A script's text and tokens. */
export interface Code {
  file: string;
  text: string;
  tokens: Token[];
  isTypeScript: boolean;
}

/** Text to put in place of that from `start` to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** sucrase's IdentifierRole.ObjectKey, which names no variable. */
const OBJECT_KEY = 10;

export function parseCode(file: string, text: string): Code {
  const isJavaScript = /\.m?jsx?$/i.test(file);
  // `<T>value` and JSX cannot both be parsed, so the extension decides.
  const mayHaveJsx = isJavaScript || /\.tsx$/i.test(file);
  const tokens = tokenize({ file, text }, mayHaveJsx, !isJavaScript);
  const isTypeScript = /\.m?tsx?$/i.test(file) ||
    tokens.some(({ isType }) => isType);
  return { file, text, tokens, isTypeScript };
}

function tokenize(
  code: Pick<Code, "file" | "text">,
  jsx: boolean,
  typescript: boolean,
): Token[] {
  // The parser looks for a shebang at the very start, before any byte-order mark.
  const text = code.text.replace(/^\ufeff#!/, " //");
  try {
    return parse(text, jsx, typescript, false).tokens.map((token) => {
      const { type, start, end, isType, identifierRole: role } = token;
      const isProse = type === TokenType.template || type === TokenType.jsxText;
      return {
        text: isProse ? "" : text.slice(start, end),
        start,
        end,
        isType,
        isVariable: role !== null && role !== OBJECT_KEY,
        isString: type === TokenType.string,
        isJsx: type === TokenType.jsxTagStart,
      };
    });
  } catch (error) {
    const why = messageOf(error).replace(/ \(\d+:\d+\)$/, "");
    const offset = (error as { pos?: number }).pos ?? 0;
    throw codeError(code, offset, `has a syntax error (${why}); mend it first`);
  }
}

/** An error that reads `Cannot rewrite the script: tool.ts:3 <predicate>`. */
export function codeError(
  { file, text }: Pick<Code, "file" | "text">,
  offset: number,
  predicate: string,
): InlayError {
  const line = lineOf(text, offset);
  const message = `Cannot rewrite the script: ${file}:${line} ${predicate}`;
  return new InlayError("INVALID_CONTENT", printable(message), { file, line });
}

/** Applies edits that do not overlap. */
export function applyEdits(text: string, edits: Edit[]): string {
  let result = "";
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}
