import { type ErrorCode, type InlayError, readError } from "../error.ts";
import { encodingOf, fromUtf8, toBytes } from "./text.ts";

export const LF = 0x0a;
export const CR = 0x0d;

/** Whether a byte is a space or a tab. */
export function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === 0x09;
}

/** Where a script's text starts: after its byte-order mark, if it has one. */
export function textStart(bytes: Uint8Array): number {
  return bytes[0] === 0xef ? 3 : 0;
}

/** Line numbers are remembered once for every block of this many bytes. */
const BLOCK = 256;

/**
 * A script as UTF-8. It stays bytes because turning megabytes into a string
 * costs more than the rest of a start; only what is asked for is decoded.
 */
export class Source {
  readonly bytes: Uint8Array;
  readonly #blockLines = [1];

  constructor(readonly file: string, content: Uint8Array) {
    const encoding = encodingOf(content);
    this.bytes = encoding === "utf-8" ? content : toBytes(
      new TextDecoder(encoding, { ignoreBOM: true }).decode(content),
    );
  }

  text(start: number, end: number): string {
    return fromUtf8(this.bytes.subarray(start, end));
  }

  /** The offset of the line after the one that holds `offset`. */
  nextLine(offset: number): number {
    return this.bytes.indexOf(LF, offset) + 1 || this.bytes.length;
  }

  /** The line, from 1, that holds `offset`. */
  lineAt(offset: number): number {
    const lines = this.#blockLines;
    const block = Math.floor(offset / BLOCK);
    for (let i = lines.length; i <= block; i++) {
      lines.push(lines[i - 1] + this.#countLines((i - 1) * BLOCK, i * BLOCK));
    }
    return lines[block] + this.#countLines(block * BLOCK, offset);
  }

  /** An error about the line that holds `offset`. */
  error(
    code: ErrorCode,
    offset: number,
    predicate: string,
    entry?: string,
  ): InlayError {
    const line = this.lineAt(offset);
    return readError(code, { file: this.file, line, entry }, predicate);
  }

  #countLines(start: number, end: number): number {
    let count = 0;
    for (let i = start; i < end; i++) if (this.bytes[i] === LF) count++;
    return count;
  }
}
