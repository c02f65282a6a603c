import { InlayError, quote } from "../error.ts";
import { env } from "../platform/runtime.ts";

/** What a tape does with a request. */
export type Mode = "replay" | "record" | "refresh" | "passthrough";

/** Options of {@linkcode record}. */
export interface RecordOptions {
  /** By default the environment variable `INLAY_RECORD`, else `"replay"`. */
  mode?: Mode;
  /** False leaves the global `fetch` alone, and offers only `tape.fetch`. */
  global?: boolean;
  /** Fields of a form, multipart or JSON body that tell requests apart. */
  postParams?: readonly string[];
  /** Cookies that tell requests apart. */
  cookies?: readonly string[];
  /** Tell requests apart by a digest of the whole body. */
  matchBody?: boolean;
  /** Response headers to keep besides the standard ones. */
  responseHeaders?: readonly string[] | "all";
  /** Secrets to mask wherever they occur. Empty and undefined ones are ignored. */
  redact?: readonly (string | undefined)[];
  /** Milliseconds in which a response must end to be recorded. 30,000 by default. */
  timeout?: number;
}

const MODES = ["replay", "record", "refresh", "passthrough"];
const LISTS = ["postParams", "cookies", "redact", "responseHeaders"] as const;

export function modeOf(options: RecordOptions): Mode {
  const given: string = options.mode ?? (env("INLAY_RECORD") || "replay");
  const mode = given === "1" ? "record" : given;
  if (MODES.includes(mode)) return mode as Mode;
  const setting = options.mode === undefined ? "INLAY_RECORD" : "mode";
  const cure = "use replay, record (or 1), refresh or passthrough";
  throw invalid(`${setting} is ${quote(given)}; ${cure}`);
}

/** A string where a list belongs would be taken apart into letters, silently. */
export function checkLists(options: RecordOptions): void {
  for (const name of LISTS) {
    const value = options[name] ?? [];
    const isList = Array.isArray(value) &&
      value.every((item) => typeof (item ?? "") === "string");
    if (isList || (name === "responseHeaders" && value === "all")) continue;
    throw invalid(`${name} must be an array of strings`);
  }
}

function invalid(why: string): InlayError {
  return new InlayError("INVALID_ARGUMENT", `Cannot open the tape: ${why}`);
}
