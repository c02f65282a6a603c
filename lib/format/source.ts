import { type ErrorCode, type InlayError, readError } from "../error.ts";
import {
  type Bytes,
  encodingOf,
  FIRST_OF_MARK,
  fromUtf8,
  toBytes,
} from "./text.ts";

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
 * A script, kept as it came: turning megabytes of bytes into a string, or back,
 * costs more than the rest of a start. Only what is asked for is converted.
 */
export abstract class Source {
  declare readonly file: string;
  declare readonly length: number;

  constructor(file: string, length: number) {
    this.file = file;
    this.length = length;
  }

  /** The unit at an offset: a byte, or one of UTF-16. Below 128 they are the same. */
  abstract at(offset: number): number;
  abstract indexOf(ascii: number, from: number, to?: number): number;
  abstract text(start: number, end: number): string;
  /** As UTF-8, which must not be changed. */
  abstract view(start: number, end: number): Bytes;

  /** A copy, as UTF-8. */
  slice(start: number, end: number): Bytes {
    return this.view(start, end);
  }

  /** The offset of the line after the one that holds `offset`. */
  nextLine(offset: number): number {
    return this.indexOf(LF, offset) + 1 || this.length;
  }

  /** The line, from 1, that holds `offset`. */
  lineAt(offset: number): number {
    return lineIn(this, offset);
  }

  /** An error about the line that holds `offset`. */
  error(
    code: ErrorCode,
    offset: number,
    predicate: string,
    entry?: string,
  ): InlayError {
    return errorIn(this, code, offset, predicate, entry);
  }
}

/** For each source, the line at which each block starts. */
const blockLines = new WeakMap<Source, number[]>();

// Rare.
function lineIn(source: Source, offset: number): number {
  function count(start: number, end: number): number {
    let ends = 0;
    for (let i = start; i < end; i++) if (source.at(i) === LF) ends++;
    return ends;
  }
  if (!blockLines.has(source)) blockLines.set(source, [1]);
  const lines = blockLines.get(source)!;
  const block = Math.floor(offset / BLOCK);
  for (let i = lines.length; i <= block; i++) {
    lines.push(lines[i - 1] + count((i - 1) * BLOCK, i * BLOCK));
  }
  return lines[block] + count(block * BLOCK, offset);
}

// Rare.
function errorIn(
  source: Source,
  code: ErrorCode,
  offset: number,
  predicate: string,
  entry?: string,
): InlayError {
  return readError(code, {
    file: source.file,
    line: source.lineAt(offset),
    entry,
  }, predicate);
}

// Rare.
function inUtf8(content: Uint8Array): Uint8Array {
  const encoding = encodingOf(content);
  if (encoding === "utf-8") return content;
  return toBytes(
    new TextDecoder(encoding, { ignoreBOM: true }).decode(content),
  );
}

/** A script as UTF-8, which the lexer and the writer need. */
export class ByteSource extends Source {
  declare readonly bytes: Uint8Array;

  constructor(file: string, content: Uint8Array) {
    const bytes = content[0] < FIRST_OF_MARK ? content : inUtf8(content);
    super(file, bytes.length);
    this.bytes = bytes;
  }

  at(offset: number): number {
    return this.bytes[offset];
  }

  indexOf(ascii: number, from: number, to?: number): number {
    return (to ? this.bytes.subarray(0, to) : this.bytes).indexOf(ascii, from);
  }

  text(start: number, end: number): string {
    return fromUtf8(this.bytes.subarray(start, end));
  }

  view(start: number, end: number): Bytes {
    return this.bytes.subarray(start, end) as Bytes;
  }

  override slice(start: number, end: number): Bytes {
    return new Uint8Array(this.view(start, end));
  }
}

/** A running script as Deno hands it over. It does for the usual layout, and for reading. */
export class TextSource extends Source {
  declare private readonly whole: string;

  constructor(file: string, text: string) {
    super(file, text.length);
    this.whole = text;
  }

  at(offset: number): number {
    return this.whole.charCodeAt(offset);
  }

  indexOf(ascii: number, from: number, to?: number): number {
    return this.whole.slice(0, to).indexOf(String.fromCharCode(ascii), from);
  }

  text(start: number, end: number): string {
    return this.whole.slice(start, end);
  }

  view(start: number, end: number): Bytes {
    return toBytes(this.text(start, end));
  }
}
