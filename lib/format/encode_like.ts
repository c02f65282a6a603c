// Writes text as its file had it. `decodeText` is the inverse.

import { encodingOf, fromUtf8, toBytes } from "./text.ts";

/** UTF-8 in another of the encodings that `encodingOf` gives. */
export function inEncoding(utf8: Uint8Array, encoding: string): Uint8Array {
  if (encoding === "utf-8") return utf8;
  const text = fromUtf8(utf8);
  const units = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) {
    units.setUint16(2 * i, text.charCodeAt(i), encoding === "utf-16le");
  }
  return new Uint8Array(units.buffer);
}

/** Text in the encoding of `original`, with a byte-order mark if that has one. */
export function encodeLike(text: string, original: Uint8Array): Uint8Array {
  const encoding = encodingOf(original);
  const hasMark = encoding !== "utf-8" ||
    fromUtf8(original.subarray(0, 3)) === "\ufeff";
  return inEncoding(toBytes(hasMark ? "\ufeff" + text : text), encoding);
}
