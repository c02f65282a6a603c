// What `scan.ts` needs to pass over JSX, whose text may hold quotes and `/*`.

import { OPENER } from "../comment.ts";
import { LF } from "../source.ts";
import { fromUtf8 } from "../text.ts";

const DOLLAR = 0x24;
const SLASH = 0x2f;
const LESS = 0x3c;
const GREATER = 0x3e;
const UNDERSCORE = 0x5f;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

export function isWord(byte: number): boolean {
  const lower = byte | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (byte >= 0x30 && byte <= 0x39) ||
    byte === DOLLAR || byte === UNDERSCORE || byte > 0x7f;
}

/** The word that starts at an offset, or its first 40 bytes. */
export function wordAt(bytes: Uint8Array, start: number): string {
  let word = "";
  for (let at = start; isWord(bytes[at]) && word.length < 40; at++) {
    word += String.fromCharCode(bytes[at]);
  }
  return word;
}

/** Where the last closing tag of each name is. */
export function closingTags(bytes: Uint8Array): Map<string, number> {
  const tags = new Map<string, number>();
  for (
    let at = bytes.indexOf(LESS);
    at >= 0;
    at = bytes.indexOf(LESS, at + 1)
  ) {
    if (bytes[at + 1] === SLASH) tags.set(wordAt(bytes, at + 2), at);
  }
  return tags;
}

/** The next `<` or `{`. Undefined if what comes before it cannot be JSX text. */
export function endOfJsxText(
  bytes: Uint8Array,
  from: number,
): number | undefined {
  for (let at = from; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === LESS || byte === OPEN_BRACE) return at;
    if (byte === GREATER || byte === CLOSE_BRACE) return undefined;
    if (byte === SLASH && bytes[at - 1] === LF && isOpener(bytes, at)) {
      return undefined;
    }
  }
}

function isOpener(bytes: Uint8Array, start: number): boolean {
  return OPENER.test(
    fromUtf8(bytes.subarray(start, bytes.indexOf(LF, start) + 1)),
  );
}
