// What `JSON` leaves out: where a fault is, a depth limit, and stable output.

import { InlayError, quote } from "./error.ts";
import { lineOf } from "./format/text.ts";
import { MAX_DEPTH, TOO_DEEP } from "./limits.ts";

const TOKEN =
  // deno-lint-ignore no-control-regex
  /([ \t\r\n]*)("[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\0-\x1f]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|[{}[\],:]|)/gy;

/** Refuses JSON that nests past the limit, before a parser spends memory on it. */
export function checkJsonDepth(text: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') inString = !inString;
    else if (inString) at += char === "\\" ? 1 : 0;
    else if (char === "]" || char === "}") depth--;
    else if ((char === "[" || char === "{") && ++depth > MAX_DEPTH) {
      throw new InlayError("LIMIT", TOO_DEEP, { line: lineOf(text, at) });
    }
  }
}

/** The first fault in text that `JSON.parse` refused. Bun's error has no position. */
export function jsonFault(text: string): InlayError {
  const closers: string[] = [];
  let expected = "a value";
  let previous = "";
  let at = 0;
  const fault = (message: string, index: number) =>
    new InlayError("INVALID_CONTENT", message, { line: lineOf(text, index) });
  const afterValue = () =>
    closers.length ? `, or ${closers.at(-1)}` : "the end";

  for (const { 1: space, 2: token, index } of text.matchAll(TOKEN)) {
    at = index + space.length;
    if (token === closers.at(-1) && previous === ",") {
      return fault("has a trailing comma", index - 1);
    }
    const mayClose = expected[0] === "," || previous === "[" ||
      previous === "{";
    if (token === closers.at(-1) && mayClose) {
      closers.pop();
      expected = afterValue();
    } else if (token === "," && expected[0] === ",") {
      expected = closers.at(-1) === "}" ? "a quoted key" : "a value";
    } else if (token === ":" && expected === ":") {
      expected = "a value";
    } else if (token[0] === '"' && expected === "a quoted key") {
      expected = ":";
    } else if (expected !== "a value" || "]},:".includes(token)) {
      break;
    } else if (token === "{" || token === "[") {
      closers.push(token === "{" ? "}" : "]");
      if (token === "{") expected = "a quoted key";
    } else {
      expected = afterValue();
    }
    previous = token;
  }
  if (at === text.length) {
    return fault(`ends where JSON needs ${expected}`, text.trimEnd().length);
  }
  const found = text.slice(at, at + 20).split(/\r?\n/)[0];
  return fault(`has ${quote(found)} where JSON needs ${expected}`, at);
}

/** JSON that is the same for the same value, and that drops no data. */
export function stableJson(root: unknown): string {
  const text = JSON.stringify(root, (_, value) => {
    const isLost = value instanceof Function || value instanceof Map ||
      value instanceof Set || (typeof value === "number" && !isFinite(value));
    if (isLost) throw new Error(`JSON cannot hold ${value}`);
    return value;
  });
  if (!text) throw new Error("JSON cannot hold undefined");
  checkJsonDepth(text);
  return JSON.stringify(JSON.parse(text, sortKeys), null, 2);
}

function sortKeys(_: string, value: Record<string, unknown>): unknown {
  if (Object(value) !== value || Array.isArray(value)) return value;
  return Object.fromEntries(
    Object.keys(value).sort().map((key) => [key, value[key]]),
  );
}
