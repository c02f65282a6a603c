// From a live response to a recording.

import { InlayError, quote } from "../error.ts";
import { MAX_BYTES } from "../limits.ts";
import { fetchDecodes } from "../platform/runtime.ts";
import type { Hop } from "./hop.ts";
import { isSecretName, MASK, type Mask } from "./mask.ts";
import { BODY_ENCODING, type Recording } from "./message.ts";
import type { RecordOptions } from "./options.ts";
import { isBodiless, withTrueLength } from "./response.ts";

const STANDARD_HEADERS = [
  "(accept|access-control|content|cross-origin)-.*",
  "age|allow|cache-control|date|deprecation|etag|expires|last-modified",
  "link|location|permissions-policy|pragma|preference-applied",
  "(proxy|www)-authenticate|ratelimit.*|referrer-policy|refresh|retry-after",
  "server|set-cookie|strict-transport-security|sunset|vary|via|warning",
  "x-content-type-options|x-frame-options",
];
const STANDARD = new RegExp(`^(${STANDARD_HEADERS.join("|")})$`);

/** Sends a request, and reads its response to the end. */
export async function capture(
  key: string,
  hop: Hop,
  send: (signal: AbortSignal) => Promise<Response>,
  signal: AbortSignal,
  { timeout = 30_000, responseHeaders = [] }: RecordOptions,
): Promise<Recording> {
  const controller = new AbortController();
  const abort = () => controller.abort(signal.reason);
  function giveUp(why: string): void {
    const cure = "Type its entry by hand, or use the passthrough mode.";
    const message = `Cannot record ${quote(key)}: ${why}. ${cure}`;
    controller.abort(new InlayError("LIMIT", message, { entry: key }));
  }
  const timer = setTimeout(
    giveUp,
    Math.min(timeout, 2 ** 31 - 1),
    `its response did not end within ${timeout} ms (the timeout option)`,
  );
  signal.addEventListener("abort", abort);
  try {
    const response = await send(controller.signal);
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_BYTES) giveUp("its body is past the limit of 256 MiB");
      controller.signal.throwIfAborted();
    }
    const { status, statusText } = response;
    const headers = keptHeaders(hop, response, responseHeaders);
    const body = new Uint8Array(await new Blob(chunks).arrayBuffer());
    return withTrueLength({ status, statusText, headers, body }, hop.method);
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
  }
}

function keptHeaders(
  hop: Hop,
  { headers, status }: Response,
  more: readonly string[] | "all",
): Recording["headers"] {
  return [...headers].filter(([name, value]) => {
    if (name === "transfer-encoding" || name === BODY_ENCODING) return false;
    if (name === "content-encoding") {
      return isBodiless(hop.method, status) ||
        !fetchDecodes(value, hop.headers);
    }
    return STANDARD.test(name) || more === "all" ||
      more.some((each) => each.toLowerCase() === name);
  });
}

/** A recording as it may be stored. */
export function redacted(
  recording: Recording,
  hop: Hop,
  known: Mask,
  { cookies = [] }: RecordOptions,
): Recording {
  const mask = known.withSecretsOf(hop.url);
  // A cookie that is part of keys must come back as it was, to match on replay.
  const maskCookie = (pair: string, name = "") =>
    cookies.includes(name.trim()) && !isSecretName(name)
      ? pair
      : `${name && name + "="}${MASK}`;
  const maskHeader = (name: string, value: string) =>
    name === "set-cookie"
      ? value.replace(/^(?:([^;=]*)=[^;]+|[^;=]+(?=;|$))/, maskCookie)
      : isSecretName(name) && !STANDARD.test(name)
      ? MASK
      : value;
  return withTrueLength({
    status: recording.status,
    statusText: mask.text(recording.statusText),
    headers: recording.headers.map(([name, value]) => [
      name,
      mask.text(maskHeader(name, value)),
    ]),
    body: mask.bytes(recording.body),
  }, hop.method);
}
