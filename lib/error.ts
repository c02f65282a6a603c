// Inlay's one error, and how its messages are worded so that users' text in
// them stays text.

/** What kind of failure an {@linkcode InlayError} is. Codes never change. */
export type ErrorCode =
  | "NO_SECTION"
  | "DAMAGED_SECTION"
  | "DUPLICATE_NAME"
  | "NOT_FOUND"
  | "UNKNOWN_ATTRIBUTE"
  | "NOT_TEXT"
  | "INVALID_CONTENT"
  | "INVALID_ARGUMENT"
  | "LIMIT"
  | "IO"
  | "EXTRACT_REFUSED"
  | "CONFLICT"
  | "NO_VALUE"
  | "NO_RECORDING";

/** Where a failure lies, as far as that is known, and what caused it. */
export interface ErrorDetails {
  /** The script, or the override file. */
  file?: string;
  /** The line in that file, from 1. */
  line?: number;
  /** The name of the entry. */
  entry?: string;
  /** The error underneath. */
  cause?: unknown;
}

/** A line of a file. */
export interface Place {
  /** The script, or the override file. */
  file: string;
  /** The line in that file, from 1. */
  line: number;
}

const BRAND = Symbol.for("inlay.error");

// Rare.
/** Every failure of Inlay's own. Test `code`; the message is for people. */
export class InlayError extends Error {
  /** What kind of failure this is. */
  readonly code: ErrorCode;
  /** The script, or the override file. */
  readonly file?: string;
  /** The line in that file, from 1. */
  readonly line?: number;
  /** The name of the entry. */
  readonly entry?: string;

  /** Makes an error. A plugin throws one to report a fault in an entry. */
  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details);
    this.name = "InlayError";
    this.code = code;
    this.file = details.file;
    this.line = details.line;
    this.entry = details.entry;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /**
   * Makes `instanceof` hold across copies of Inlay, as when a packed script
   * uses an installed plugin.
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === InlayError
      ? BRAND in Object(value)
      : Function.prototype[Symbol.hasInstance].call(this, value);
  }
}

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

// Spelt out, because merely parsing \p{Cc} and \p{Bidi_C} takes V8 a millisecond.
const CONTROLS =
  // deno-lint-ignore no-control-regex
  /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Spells out the characters that could control a terminal. */
export function printable(text: string): string {
  return text.replace(CONTROLS, unicodeEscape);
}

/** One UTF-16 code unit as JSON escapes it. */
export function unicodeEscape(char: string): string {
  return "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0");
}

/** A user's text in double quotes, safe to print. */
export function quote(text: string): string {
  return printable(JSON.stringify(String(text)));
}

/** A user's text as one word of a shell's command. */
export function shellWord(text: string): string {
  return /^[\w/.@+=-]+$/.test(text)
    ? text
    : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A command of Inlay's, ready to paste into a shell. */
export function commandLine(...words: string[]): string {
  return ["inlay", ...words].map(shellWord).join(" ");
}
