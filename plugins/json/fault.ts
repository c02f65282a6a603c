// Finds where JSON goes wrong. Bun's own error has no position.

import { type InlayError, lineOf } from "../../lib/plugin/mod.ts";
import { syntaxFault } from "../common/fault.ts";

const STRING_PART = String.raw`[^"\\\0-\x1f]*`;
const STRING_ESCAPE = String.raw`\\(?:["\\/bfnrt]|u[\da-fA-F]{4})`;
const STRING = `"${STRING_PART}(?:${STRING_ESCAPE}${STRING_PART})*"`;
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`;
const PUNCTUATION = String.raw`[{}[\],:]`;

/** What may come next, in the words of the message. */
type Expected = "a value" | "a quoted key" | ":" | `, or ${string}` | "the end";

// Rare.
/** The first fault in text that `JSON.parse` refused. */
export function jsonFault(text: string): InlayError {
  const fault = (message: string, index: number) =>
    syntaxFault(text, lineOf(text, index), message);
  const closers: string[] = [];
  let expected: Expected = "a value";
  let previous = "";
  let at = 0;

  for (const { 1: space, 2: token, index } of tokensOf(text)) {
    at = index + space.length;
    if (previous === "," && token === closers.at(-1)) {
      return fault("has a trailing comma", index - 1);
    }
    const next = advance(expected, previous, token, closers);
    if (!next) break;
    expected = next;
    previous = token;
  }

  if (at === text.length) {
    return fault(`ends where JSON needs ${expected}`, text.trimEnd().length);
  }
  const [found] = text.slice(at, at + 20).split(/\r?\n/);
  return fault(`has ${JSON.stringify(found)} where JSON needs ${expected}`, at);
}

/** Each token with the space before it. Where there is no token, it is empty. */
export function tokensOf(text: string): Iterable<RegExpExecArray> {
  const token = [STRING, NUMBER, "true|false|null", PUNCTUATION, ""].join("|");
  return text.matchAll(new RegExp(`([ \t\r\n]*)(${token})`, "gy"));
}

/** Takes one token, and gives what may follow. Undefined if it may not stand here. */
function advance(
  expected: Expected,
  previous: string,
  token: string,
  closers: string[],
): Expected | undefined {
  const isAfterItem = expected.startsWith(",");
  const isJustOpened = previous === "[" || previous === "{";

  if (token === closers.at(-1) && (isAfterItem || isJustOpened)) {
    closers.pop();
    return afterValue(closers);
  }
  if (isAfterItem && token === ",") {
    return closers.at(-1) === "}" ? "a quoted key" : "a value";
  }
  if (expected === "a quoted key" && token.startsWith('"')) return ":";
  if (expected === ":" && token === ":") return "a value";

  const startsValue = !["", "]", "}", ",", ":"].includes(token);
  if (expected !== "a value" || !startsValue) return undefined;
  if (token === "{") {
    closers.push("}");
    return "a quoted key";
  }
  if (token === "[") {
    closers.push("]");
    return "a value";
  }
  return afterValue(closers);
}

function afterValue(closers: string[]): Expected {
  return closers.length > 0 ? `, or ${closers.at(-1)}` : "the end";
}
