// Finds and reads the files that describe a project.

import { dirname, join, relative, resolve, SEPARATOR } from "@std/path";
import { parse, type ParseError } from "jsonc-parser";
import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { InlayError, ioError, printable } from "../error.ts";
import { decodeText, lineOf } from "../format/text.ts";
import { MAX_BYTES, SCRIPT_TOO_LARGE } from "../limits.ts";

export const DENO_CONFIGS = ["deno.json", "deno.jsonc"];
export const MANIFESTS = ["package.json", ...DENO_CONFIGS];

// deno-lint-ignore no-explicit-any -- other tools define these files
export type Json = Record<string, any>;

/** Whether a module's location is a URL on the web. Any other is an absolute path. */
export function isRemote(location: string): boolean {
  return /^https?:/.test(location);
}

/** The relative path from one path to another, with forward slashes. */
export function slashed(from: string, to: string): string {
  return relative(from, to).replaceAll(SEPARATOR, "/");
}

/** The folders that hold a path, nearest first. */
export function foldersHolding(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersHolding(folder)];
}

/** The first file of these names that a folder has. */
export function findIn(folder: string, names: string[]): string | undefined {
  return names.map((name) => join(folder, name)).find(existsSync);
}

/** The nearest file of one of these names, beside a path or above it. */
export function findAbove(path: string, names: string[]): string | undefined {
  for (const folder of foldersHolding(path)) {
    const file = findIn(folder, names);
    if (file) return file;
  }
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** A text file as it was saved, without its byte-order mark. */
export function readText(file: string): string {
  checkFileSize(file);
  const bytes = readFileSync(file);
  return decodeText(bytes) ?? bytes.toString();
}

/** Settings in JSON, which may have comments. Empty if there is no file. */
export function readJson(file: string | undefined): Json {
  return file && existsSync(file) ? parseJson(file, readText(file)) : {};
}

export function parseJson(file: string, text: string): Json {
  const errors: ParseError[] = [];
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const value = parse(text, errors, options);
  if (errors.length === 0) return Object(value);
  const line = lineOf(text, errors[0].offset);
  const message =
    `Cannot read ${file}:${line}: it is not valid JSON; fix it first`;
  throw new InlayError("INVALID_CONTENT", printable(message), { file, line });
}

/** A function that works out its answer once for each key. */
export function memoized<Key, Value>(
  work: (key: Key) => Value,
): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, work(key));
    return known.get(key)!;
  };
}

/** The location of a file that a user names: its real path, or its URL. */
export function locationOf(file: string): string {
  if (isRemote(file)) return file;
  return existsSync(file) ? realpathSync.native(file) : resolve(file);
}

/** Some bytes of a file, which may be of any size. */
export function readPart(
  file: string,
  start: number,
  length: number,
): Uint8Array {
  try {
    const descriptor = openSync(file, "r");
    const bytes = new Uint8Array(length);
    const count = readSync(descriptor, bytes, 0, length, start);
    closeSync(descriptor);
    return bytes.subarray(0, count);
  } catch (error) {
    throw ioError("read", file, error);
  }
}

/** Refuses a file that no script could hold, before it is read. */
export function checkFileSize(file: string): void {
  if (statSync(file).size <= MAX_BYTES) return;
  throw new InlayError(
    "LIMIT",
    printable(`Cannot read ${file}: it ${SCRIPT_TOO_LARGE}`),
    { file },
  );
}
