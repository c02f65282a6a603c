// Changes a script's bytes in place, so that all the rest stays as it is.

import { type ByteSource, CR, LF, textStart } from "../format/source.ts";
import { joinBytes, toBytes } from "../format/text.ts";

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
