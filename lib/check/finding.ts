import { InlayError, quote } from "../error.ts";
import type { Entry } from "../format/layout.ts";

export interface Finding {
  /** The override that it is in. By default, the script. */
  override?: string;
  line?: number;
  message: string;
  /** A warning does not fail the check. */
  isWarning?: boolean;
  /** What `--fix` would store anew. */
  fixable?: Entry | "types";
}

/** An error without its place, with which `check` starts every line anyway. */
export function toFinding(error: unknown): Finding {
  if (!(error instanceof InlayError)) throw error;
  const { file, line, entry, message } = error;
  const subject = entry ? quote(entry) : "the section";
  return {
    line,
    message: message.replace(
      `Cannot read ${subject}: ${file}:${line} `,
      () => `${subject} `,
    ),
  };
}

export function faultsOf(read: () => unknown): Finding[] {
  try {
    read();
    return [];
  } catch (error) {
    return [toFinding(error)];
  }
}
