// Changes a script's bytes in place, so that all the rest stays as it is.

import { type ByteSource, CR, LF, textStart } from "../format/source.ts";
import { fromUtf8, joinBytes, toBytes } from "../format/text.ts";

/** Whole lines to put in place of the bytes from `start` to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** Applies splices that do not overlap. They take the line ends used at `styleAt`. */
export function applySplices(
  { bytes }: ByteSource,
  splices: Splice[],
  styleAt: number,
): Uint8Array {
  const eol = bytes[bytes.indexOf(LF, styleAt) - 1] === CR ? "\r\n" : "\n";
  const first = textStart(bytes);
  const parts: Uint8Array[] = [];
  let at = 0;
  const inOrder = splices.toSorted((a, b) => a.start - b.start);
  for (const { start, end, text } of inOrder) {
    parts.push(bytes.subarray(at, start));
    const lacksEol = start > Math.max(at, first) && bytes[start - 1] !== LF;
    const lines = lacksEol && text ? "\n" + text : text;
    parts.push(toBytes(eol === "\n" ? lines : lines.replaceAll("\n", eol)));
    at = end;
  }
  return joinBytes([...parts, bytes.subarray(at)]);
}

/** UTF-8 in the encoding that the script's file has. */
export function inEncoding(utf8: Uint8Array, encoding: string): Uint8Array {
  if (encoding === "utf-8") return utf8;
  const text = fromUtf8(utf8);
  const units = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) {
    units.setUint16(2 * i, text.charCodeAt(i), encoding === "utf-16le");
  }
  return new Uint8Array(units.buffer);
}
