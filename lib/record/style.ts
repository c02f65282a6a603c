// The settings in which a tape with a name differs from one without.

import { fromUtf8, toBytes } from "../format/text.ts";
import type { RecordOptions } from "./options.ts";

export interface Style {
  /** How the names of the tape's own entries start. With none, it owns none. */
  prefix: string;
  /** Whether a body counts in a key. */
  matchesBody: boolean;
  /** Whether a request counts by its fields, in any order, and not as it was typed. */
  matchesFields: boolean;
  /** Whether secrets are looked for in bodies, and followed from one request to the next. */
  followsSecrets: boolean;
  /** Whether all headers but noise are kept, and not only the standard ones. */
  keepsAnswerHeaders: boolean;
  storesFailures: boolean;
  /** Whether it takes `node:http`, and a `fetch` that was saved before it opened. */
  catchesAll: boolean;
}

export function styleOf(
  { name, matchBody, postParams = [] }: RecordOptions,
): Style {
  const isNamed = name !== undefined;
  const label = fromUtf8(toBytes(name ?? "")).replace(
    /[%\]\p{Cc}]/gu,
    encodeURIComponent,
  );
  return {
    prefix: isNamed ? `[${label}] `.normalize() : "",
    matchesBody: matchBody ?? (isNamed && postParams.length === 0),
    matchesFields: isNamed,
    followsSecrets: isNamed,
    keepsAnswerHeaders: isNamed,
    storesFailures: isNamed,
    catchesAll: isNamed,
  };
}
