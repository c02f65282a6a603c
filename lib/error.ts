// Wording errors, so that users' text in them stays text.

import {
  type ErrorCode,
  type ErrorDetails,
  InlayError,
} from "./inlay_error.ts";

export { type ErrorCode, type ErrorDetails, InlayError };

/** An error that reads `Cannot read "entry": file:line <predicate>`. */
export function readError(
  code: ErrorCode,
  details: ErrorDetails & { file: string },
  predicate: string,
): InlayError {
  const { file, line, entry } = details;
  const subject = entry ? quote(entry) : "the section";
  const place = line ? `${file}:${line}` : file;
  const message = printable(`Cannot read ${subject}: ${place} ${predicate}`);
  return new InlayError(code, message, details);
}

/** Wraps a failure of the system, as in `Cannot <action> <file>: <why>`. */
export function ioError(
  action: string,
  file: string,
  cause: unknown,
): InlayError {
  if (cause instanceof InlayError) return cause;
  const message = printable(`Cannot ${action} ${file}: ${messageOf(cause)}`);
  return new InlayError("IO", message, { file, cause });
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return (thrown as Error | undefined)?.message ?? String(thrown);
}

/** The `ENOENT`-style code of a system error. */
export function codeOf(thrown: unknown): string {
  return (thrown as { code?: string } | undefined)?.code ?? "";
}

/** Spells out the characters that could control a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_C}\u2028\u2029]/gu, unicodeEscape);
}

/** One UTF-16 code unit as JSON escapes it. */
export function unicodeEscape(char: string): string {
  return "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0");
}

/** A user's text in double quotes, safe to print. */
export function quote(text: string): string {
  return printable(JSON.stringify(String(text)));
}
