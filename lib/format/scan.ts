// Just enough of a JavaScript lexer to tell a comment from text that looks
// like one inside a string, template, regular expression or other comment.

import { CR, LF, textStart } from "./source.ts";

const BANG = 0x21;
const DOUBLE_QUOTE = 0x22;
const HASH = 0x23;
const DOLLAR = 0x24;
const QUOTE = 0x27;
const OPEN_PAREN = 0x28;
const CLOSE_PAREN = 0x29;
const STAR = 0x2a;
const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;
const LESS = 0x3c;
const GREATER = 0x3e;
const AT = 0x40;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const BACKTICK = 0x60;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

const BEFORE_VALUE =
  /^(await|case|default|delete|do|else|in|instanceof|of|return|throw|typeof|void|yield)$/;
const BEFORE_CONDITION = /^(for|if|while)$/;

/** A block comment, or a header or closer that stands in the code. */
export interface Mark {
  stray: boolean;
  start: number;
  /** Where a comment's closer starts; -1 if it has none. */
  closer: number;
}

/** Yields every block comment and stray mark of a script, in linear time. */
export function* scan(bytes: Uint8Array): Generator<Mark> {
  const braces: boolean[] = []; // true for the brace of a template's `${`
  const parens: boolean[] = []; // true for the parenthesis of a condition
  const unclosedUntil: number[] = [];
  let afterValue = false; // so a slash divides, and opens no expression
  let word = ""; // the last token, if it might be a keyword
  let at = textStart(bytes);

  // A literal that never closes is JSX text, as in <p>Don't</p>. Remembering
  // how far the search went keeps a line of them from taking quadratic time.
  function skipLiteral(delimiter: number): void {
    if (at < unclosedUntil[delimiter]) return;
    const end = literalEnd(bytes, at, delimiter);
    afterValue = bytes[end] !== DOLLAR;
    if (!afterValue) {
      braces.push(true);
      at = end + 2;
    } else if (bytes[end] === delimiter) at = end + 1;
    else unclosedUntil[delimiter] = end + 1;
  }

  while (at < bytes.length) {
    const start = at;
    const byte = bytes[at++];
    const next = bytes[at];
    const previous = bytes[start - 1];
    if (byte <= 0x20) continue;

    if (byte === SLASH ? next === SLASH : byte === HASH && next === BANG) {
      while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
      continue;
    }
    if (byte === SLASH && next === STAR) {
      const closer = findCloser(bytes, at + 1);
      yield { stray: false, start, closer };
      if (closer < 0) return;
      at = closer + 2;
      continue;
    }
    if (isWord(byte)) {
      while (isWord(bytes[at])) at++;
      word = "";
      if (at - start <= "instanceof".length && previous !== DOT) {
        for (let i = start; i < at; i++) word += String.fromCharCode(bytes[i]);
      }
      afterValue = true;
      continue;
    }

    if (byte === QUOTE || byte === DOUBLE_QUOTE || byte === BACKTICK) {
      skipLiteral(byte);
    } else if (byte === CLOSE_BRACE && braces.pop()) {
      skipLiteral(BACKTICK);
    } else if (byte === SLASH) {
      const inTag = previous === LESS ||
        (previous === CLOSE_BRACE && next === GREATER);
      const divides = afterValue && !BEFORE_VALUE.test(word);
      afterValue = false;
      if (!inTag && !divides) skipLiteral(SLASH);
    } else if (byte === CLOSE_PAREN) {
      afterValue = !parens.pop();
    } else if ((byte === PLUS || byte === MINUS) && next === byte) {
      at++; // `x++` is still a value
    } else if (byte === BANG) {
      afterValue &&= previous > 0x20 && !BEFORE_VALUE.test(word); // and so is `x!`
    } else {
      if (byte === OPEN_BRACE) braces.push(false);
      if (byte === OPEN_PAREN) parens.push(BEFORE_CONDITION.test(word));
      if (
        byte === AT
          ? next === AT && previous === LF
          : byte === STAR && next === SLASH && !(bytes[at + 1] > 0x20)
      ) yield { stray: true, start, closer: -1 };
      afterValue = byte === CLOSE_BRACKET;
    }
    word = "";
  }
}

function isWord(byte: number): boolean {
  const lower = byte | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (byte >= 0x30 && byte <= 0x39) ||
    byte === DOLLAR || byte === 0x5f || byte > 0x7f;
}

function findCloser(bytes: Uint8Array, from: number): number {
  let at = bytes.indexOf(STAR, from);
  while (at >= 0 && bytes[at + 1] !== SLASH) at = bytes.indexOf(STAR, at + 1);
  return at;
}

/** The offset of the closing delimiter, a template's `${`, or where the search gave up. */
function literalEnd(bytes: Uint8Array, at: number, delimiter: number): number {
  for (let inClass = false; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === delimiter && !inClass) break;
    if (byte === BACKSLASH) at += bytes[at + 1] === CR ? 2 : 1;
    else if (delimiter === BACKTICK) {
      if (byte === DOLLAR && bytes[at + 1] === OPEN_BRACE) break;
    } else if (byte === LF) break;
    else if (delimiter === SLASH) {
      inClass = byte === OPEN_BRACKET || (inClass && byte !== CLOSE_BRACKET);
    }
  }
  return at;
}
