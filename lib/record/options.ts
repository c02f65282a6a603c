import { InlayError, quote } from "../error.ts";
import { env } from "../platform/process.ts";

/** What a tape does with a request. */
export type Mode = "replay" | "record" | "refresh" | "passthrough";

/** Options of {@linkcode record}. */
export interface RecordOptions {
  /** The test's name. A named tape owns its entries, and matches and masks more strictly. */
  name?: string;
  /** By default the environment variable `INLAY_RECORD`, else `"replay"`. */
  mode?: Mode;
  /** False leaves the global `fetch` alone, and offers only `tape.fetch`. */
  global?: boolean;
  /** Fields of a form, multipart or JSON body that tell requests apart. */
  postParams?: readonly string[];
  /** Cookies that tell requests apart. */
  cookies?: readonly string[];
  /** Tell requests apart by their bodies. A named tape does, unless it has `postParams`. */
  matchBody?: boolean;
  /** Response headers to keep besides the standard ones. */
  responseHeaders?: readonly string[] | "all";
  /** Secrets to mask wherever they occur. Empty and undefined ones are ignored. */
  redact?: readonly (string | undefined)[];
  /** Names that look secret and are not, such as `"key"`. */
  notSecret?: readonly string[];
  /** Query parameters, and form and JSON fields, that do not tell requests apart. */
  ignoreParams?: readonly string[];
  /** Match a request whatever its port. */
  ignorePort?: boolean;
  /** Picks requests that always go out, and are never stored or replayed. */
  live?(url: URL): boolean;
  /** Changes a response before it is masked and stored. Undefined keeps it. */
  beforeStore?(
    response: Response,
    request: Request,
  ): Response | undefined | void | Promise<Response | undefined | void>;
  /** Milliseconds in which a response must end to be recorded. 30,000 by default. */
  timeout?: number;
}

const MODES = ["replay", "record", "refresh", "passthrough"];
const LISTS = [
  "postParams",
  "cookies",
  "redact",
  "responseHeaders",
  "notSecret",
  "ignoreParams",
] as const;

export function modeOf(options: RecordOptions): Mode {
  const given: string = options.mode ?? (env("INLAY_RECORD") || "replay");
  const mode = given === "1" ? "record" : given;
  if (MODES.includes(mode)) return mode as Mode;
  const setting = options.mode === undefined ? "INLAY_RECORD" : "mode";
  const cure = "use replay, record (or 1), refresh or passthrough";
  throw invalid(`${setting} is ${quote(given)}; ${cure}`);
}

export function checkOptions(options: RecordOptions): void {
  // `name: t.name` on a runner that has no such thing must not fall back silently.
  if (
    "name" in options && (typeof options.name !== "string" || !options.name)
  ) {
    throw invalid("name must be some text, such as the test's name");
  }
  for (const name of ["live", "beforeStore"] as const) {
    if (options[name] === undefined || typeof options[name] === "function") {
      continue;
    }
    throw invalid(`${name} must be a function`);
  }
  // A string where a list belongs would be taken apart into letters, silently.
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
