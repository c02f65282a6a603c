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
  }
}
