// A script's file at one moment, checked to be fit for editing.

import { extname } from "@std/path";
import { codeOf, InlayError, ioError, printable } from "../error.ts";
import { languageOf } from "../format/language.ts";
import type { Layout } from "../format/layout.ts";
import { lineEndFault, unexplainedOpener } from "../format/lexer/no_section.ts";
import { parse } from "../format/lexer/parse.ts";
import {
  decodeText,
  encodingOf,
  lineOfBadByte,
  sameBytes,
} from "../format/text.ts";
import { readScriptFile, toSource } from "../platform/script.ts";

export interface Snapshot {
  /** The file's bytes; undefined if there is no file yet. */
  raw?: Uint8Array;
  layout: Layout;
  /** Whether it is Perl or Ruby. */
  isPerl: boolean;
}

/** The bytes of a file, or undefined if there is none. */
export function readIfThere(file: string): Uint8Array | undefined {
  try {
    return readScriptFile(file, file);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw ioError("read", file, error);
  }
}

/** Whether two results of {@linkcode readIfThere} are the same. */
export function sameFile(a?: Uint8Array, b?: Uint8Array): boolean {
  return a && b ? sameBytes(a, b) : a === b;
}

export function parseSnapshot(file: string, raw?: Uint8Array): Snapshot {
  const source = toSource(file, raw ?? "");
  const isPerl = languageOf(source) !== "javascript";
  return { raw, layout: parse(source), isPerl };
}

/** A snapshot of a file that an edit would do no harm to. */
export function takeSnapshot(file: string, raw?: Uint8Array): Snapshot {
  const snapshot = parseSnapshot(file, raw);
  const { layout, isPerl } = snapshot;
  checkEncoding(snapshot);
  if (!isPerl && layout.sections.length === 0) {
    checkLanguage(snapshot);
    checkNoHiddenSection(snapshot);
  }
  return snapshot;
}

/** A new section would leave the entries of a hidden one unread, and unnoticed. */
function checkNoHiddenSection({ layout: { source } }: Snapshot): void {
  const line = unexplainedOpener(source);
  if (!line) return;
  const { file } = source;
  const lineEnds = lineEndFault(source.text(0, source.length));
  const message = lineEnds
    ? `Cannot find the section of ${file}: ${lineEnds}`
    : `Cannot add a section: ${file}:${line} looks like one, but is misspelt, or lies inside a comment or template that opens above it. Make it a line "/*! __DATA__" of its own, or remove it.`;
  throw new InlayError("DAMAGED_SECTION", printable(message), { file, line });
}

/** New UTF-8 in a file of another encoding would leave it in neither. */
function checkEncoding({ raw, layout: { source }, isPerl }: Snapshot): void {
  if (!raw || (isPerl && encodingOf(raw) === "utf-8")) return;
  if (
    decodeText(raw) !== undefined && !source.bytes.subarray(0, 4).includes(0)
  ) {
    return;
  }
  const line = lineOfBadByte(source.bytes);
  const { file } = source;
  const message =
    `Cannot edit ${file}: line ${line} is not UTF-8; if this is the script, save it as UTF-8`;
  throw new InlayError("NOT_TEXT", printable(message), { file, line });
}

/** Swapped arguments must not append a comment to a file that is no script. */
function checkLanguage({ raw, layout: { source } }: Snapshot): void {
  const { file } = source;
  const shebang = /^#!.*/.exec(source.text(0, 200))?.[0];
  const isScript = /^\.[cm]?[jt]sx?$/i.test(extname(file)) ||
    (shebang
      ? /deno|bun|node|tsx/.test(shebang) ||
        source.text(0, 60).includes("inlay_runtime")
      : !raw?.length && !extname(file));
  if (isScript) return;
  const message =
    `Cannot add a section to ${file}: neither its extension nor a shebang says that it is JavaScript, TypeScript, Perl or Ruby. If it is JavaScript, end it with a line "/*! __DATA__" and a line "*/".`;
  throw new InlayError("INVALID_ARGUMENT", printable(message), { file });
}
