// The files that a whole build will carry, by their paths in it. None is read yet.

import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { InlayError, ioError, printable } from "../../../error.ts";
import { decodeText, fromUtf8, toBytes } from "../../../format/text.ts";
import { MAX_BYTES } from "../../../limits.ts";
import { type Json, parseJson, readPart } from "../../../project/read.ts";
import { addTo } from "../../findings.ts";
import type { Item } from "./walk.ts";

const MOST_BYTES = 500e6;
const MOST_FILES = 200_000;

const BASE64 = 4 / 3;
const SAMPLE_BYTES = 16_384;
export const SCRIPT_LIMIT = "256 MiB for a script";

export interface Carried {
  /** What the report counts it under. */
  part: string;
  size: number;
  isExecutable?: boolean;
  /** Whether it is the project's own, and so stays readable if it is text. */
  isOwn?: boolean;
  /** The file on the disk, unless the build has made it. */
  path?: string;
  read(): Uint8Array;
}

export class Tree {
  readonly files = new Map<string, Carried>();
  readonly folders = new Set<string>();
  /** The path in the tree that each leads to. */
  readonly links = new Map<string, string>();

  add(path: string, item: Item, part: string, isOwn = false): void {
    if (item.isFolder) return void this.folders.add(path);
    const read = () => {
      try {
        return readFileSync(item.path);
      } catch (error) {
        throw ioError("read", item.path, error);
      }
    };
    this.files.set(path, { ...item, part, isOwn, read });
    if (this.files.size > MOST_FILES) throw this.tooLarge("200,000 files");
  }

  /** Adds a file that the build has made, or replaces the text of one. */
  put(path: string, text: string, part = "Inlay"): void {
    const bytes = toBytes(text);
    this.files.set(path, {
      part,
      ...this.files.get(path),
      path: undefined,
      size: bytes.length,
      read: () => bytes,
    });
  }

  /** Empty if there is no such file. */
  jsonAt(path: string): Json {
    const bytes = this.files.get(path)?.read();
    return bytes ? parseJson(path, decodeText(bytes) ?? "") : {};
  }

  sizes(): Map<string, number> {
    const sizes = new Map<string, number>();
    for (const { part, size } of this.files.values()) addTo(sizes, part, size);
    return sizes;
  }

  checkSize(): void {
    const total = [...this.sizes().values()].reduce(
      (sum, size) => sum + size,
      0,
    );
    if (total > MOST_BYTES) throw this.tooLarge("500 MB of files");
  }

  /** Refuses files that are sure not to fit in a script, before any is compressed. */
  checkFit(): void {
    const files = [...this.files.values()];
    if (files.reduce((sum, { size }) => sum + size, 0) * BASE64 <= MAX_BYTES) {
      return;
    }
    const seen = new Set<string>();
    const least = files.reduce(
      (sum, file) => sum + leastStoredSize(file, seen),
      0,
    );
    if (least > MAX_BYTES) throw this.tooLarge(SCRIPT_LIMIT);
  }

  tooLarge(limit: string): InlayError {
    const largest = [...this.sizes()].sort(([, a], [, b]) => b - a).slice(0, 5)
      .map(([part, size]) =>
        `${(size / 1e6).toFixed(1).padStart(9)} MB  ${part}`
      );
    const lines = [
      `Cannot build: the project is past the limit of ${limit}. Leave some out with --exclude GLOB. The largest parts:`,
      ...largest,
    ];
    return new InlayError("LIMIT", lines.map(printable).join("\n"));
  }
}

/** Judged by three samples. A file that compresses at all, or is like one that was `seen`, may shrink to nearly nothing. */
function leastStoredSize(
  { path, size, isOwn }: Carried,
  seen: Set<string>,
): number {
  if (!path) return 0;
  const starts = size > SAMPLE_BYTES
    ? [0, size >> 1, size - SAMPLE_BYTES]
    : [0];
  const samples = starts.map((start) => readPart(path, start, SAMPLE_BYTES));
  const isText = (bytes: Uint8Array) =>
    !bytes.includes(0) && !fromUtf8(bytes).slice(3, -3).includes("\ufffd");
  if (isOwn && samples.every(isText)) return size;
  const mark = samples[0].subarray(-32).join();
  if (seen.has(mark)) return 0;
  seen.add(mark);
  const isDense = (bytes: Uint8Array) =>
    deflateRawSync(bytes, { level: 1 }).length > 0.98 * bytes.length;
  return samples.every(isDense) ? 0.98 * size * BASE64 : 0;
}
