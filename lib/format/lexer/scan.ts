// Just enough of a JavaScript lexer to tell a comment from text that looks
// like one inside a string, template, regular expression, JSX or other comment.

import { closingTags, endOfJsxText, isWord, wordAt } from "./jsx.ts";
import { CR, LF, textStart } from "../source.ts";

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

/** What is open: a brace of one of three kinds, or a part of a JSX element. */
type Open = "block" | "template" | "jsx value" | "jsx tag" | "jsx children";

/** Yields every block comment and stray mark of a script, in linear time. */
export function* scan(bytes: Uint8Array): Generator<Mark> {
  const open: Open[] = [];
  const parens: boolean[] = []; // true for the parenthesis of a condition
  const unclosedUntil: number[] = [];
  let lastClosingTags: Map<string, number> | undefined;
  let afterValue = false; // so a slash divides, and opens no expression
  let word = ""; // the last token, if it might be a keyword
  let at = textStart(bytes);

  const expectsValue = () => !afterValue || BEFORE_VALUE.test(word);

  // A literal that never closes is no literal. Remembering how far the search
  // went keeps a line of them from taking quadratic time.
  function skipLiteral(delimiter: number): void {
    if (at < unclosedUntil[delimiter]) return;
    const end = literalEnd(bytes, at, delimiter);
    afterValue = bytes[end] !== DOLLAR;
    if (!afterValue) {
      open.push("template");
      at = end + 2;
    } else if (bytes[end] === delimiter) at = end + 1;
    else unclosedUntil[delimiter] = end + 1;
  }

  /** `<T>` is also a cast or a type parameter, but nothing closes those. */
  function opensElement(): boolean {
    if (!isWord(bytes[at]) && bytes[at] !== GREATER) return false;
    lastClosingTags ??= closingTags(bytes);
    return (lastClosingTags.get(wordAt(bytes, at)) ?? -1) > at;
  }

  /** Passes over text and closing tags, up to the next code. */
  function skipChildren(): void {
    while (open.at(-1) === "jsx children") {
      const end = endOfJsxText(bytes, at);
      if (end === undefined) {
        open.pop(); // It was no element after all.
      } else if (bytes[end] === LESS && bytes[end + 1] === SLASH) {
        open.pop();
        at = bytes.indexOf(GREATER, end) + 1 || bytes.length;
      } else {
        open.push(bytes[end] === LESS ? "jsx tag" : "jsx value");
        at = end + 1;
      }
      afterValue = open.at(-1) !== "jsx value";
    }
  }

  function takePunctuation(byte: number, previous: number, next: number): void {
    const isInTag = open.at(-1) === "jsx tag";
    if (byte === QUOTE || byte === DOUBLE_QUOTE || byte === BACKTICK) {
      skipLiteral(byte);
    } else if (byte === CLOSE_BRACE) {
      afterValue = false;
      if (open.pop() === "template") skipLiteral(BACKTICK);
      else skipChildren();
    } else if (byte === GREATER && isInTag) {
      open.pop();
      if (previous !== SLASH) open.push("jsx children");
      afterValue = true;
      skipChildren();
    } else if (byte === SLASH) {
      const endsTag = isInTag || previous === LESS ||
        (previous === CLOSE_BRACE && next === GREATER);
      const opensRegExp = !endsTag && expectsValue();
      afterValue = false;
      if (opensRegExp) skipLiteral(SLASH);
    } else if (byte === CLOSE_PAREN) {
      afterValue = !parens.pop();
    } else if ((byte === PLUS || byte === MINUS) && next === byte) {
      at++; // `x++` is still a value
    } else if (byte === BANG) {
      afterValue = !expectsValue() && previous > 0x20; // and so is `x!`
    } else {
      if (byte === LESS && expectsValue() && opensElement()) {
        open.push("jsx tag");
      }
      if (byte === OPEN_BRACE) open.push("block");
      if (byte === OPEN_PAREN) parens.push(BEFORE_CONDITION.test(word));
      afterValue = byte === CLOSE_BRACKET;
    }
    word = "";
  }

  while (at < bytes.length) {
    const start = at;
    const byte = bytes[at++];
    const next = bytes[at];
    const previous = bytes[start - 1];
    if (byte <= 0x20) continue;

    const isLineComment = byte === SLASH && next === SLASH;
    const isShebang = byte === HASH && next === BANG;
    if (isLineComment || isShebang) {
      while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    } else if (byte === SLASH && next === STAR) {
      const closer = findCloser(bytes, at + 1);
      yield { stray: false, start, closer };
      if (closer < 0) return;
      at = closer + 2;
    } else if (isWord(byte)) {
      while (isWord(bytes[at])) at++;
      const mayBeKeyword = at - start <= "instanceof".length &&
        previous !== DOT;
      word = mayBeKeyword ? wordAt(bytes, start) : "";
      afterValue = true;
    } else {
      const isHeader = byte === AT && next === AT && previous === LF;
      const isCloser = byte === STAR && next === SLASH &&
        !(bytes[at + 1] > 0x20);
      if (isHeader || isCloser) yield { stray: true, start, closer: -1 };
      takePunctuation(byte, previous, next);
    }
  }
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
