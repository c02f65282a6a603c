// A request that got no response, as a recording and back.

import { codeOf, InlayError } from "../../error.ts";
import { fromUtf8, toBytes } from "../../format/text.ts";
import { NO_RESPONSE, type Recording } from "./message.ts";

/** Undefined for an error that is not the network's, such as a missing permission. */
export function failureOf(error: unknown): Recording | undefined {
  if (!(error instanceof Error) || error instanceof InlayError) {
    return undefined;
  }
  if (
    ["NotCapable", "PermissionDenied", "AbortError", "TimeoutError"].includes(
      error.name,
    )
  ) {
    return undefined;
  }
  return {
    status: NO_RESPONSE,
    statusText: String(codeOf(error) || codeOf(error.cause)).replace(/\W/g, ""),
    headers: [],
    body: toBytes(`${error.name}: ${error.message}\n`),
    error,
  };
}

/** Runtimes differ in whether the error or its cause has the code, so both do. */
export function errorOf({ error, statusText: code, body }: Recording): unknown {
  if (error) return error;
  const [, name = "TypeError", typed] = /^(?:(\w*Error): )?([^]*)/.exec(
    fromUtf8(body),
  )!;
  const message = typed.trim() || "fetch failed";
  const details = code ? { code } : {};
  const cause = Object.assign(new Error(message), details);
  return Object.assign(
    new (name === "TypeError" ? TypeError : Error)(message, { cause }),
    details,
  );
}
