// From a live response to a recording.

import { InlayError, quote } from "../../error.ts";
import { joinBytes } from "../../format/text.ts";
import { MAX_BYTES } from "../../limits.ts";
import { after } from "../../platform/clock.ts";
import { fetchDecodes } from "../../platform/fetch.ts";
import type { Outgoing } from "../request.ts";
import { MASK, type Mask } from "../mask/mask.ts";
import { BODY_ENCODING, type Recording, REQUEST } from "../store/message.ts";
import type { RecordOptions } from "../options.ts";
import { isBodiless, toResponse, withTrueLength } from "./response.ts";

const STANDARD_HEADERS = [
  "(accept|access-control|content|cross-origin)-.*",
  "age|allow|cache-control|date|deprecation|etag|expires|last-modified",
  "link|location|permissions-policy|pragma|preference-applied",
  "(proxy|www)-authenticate|ratelimit.*|referrer-policy|refresh|retry-after",
  "server|set-cookie|strict-transport-security|sunset|vary|via|warning",
  "x-content-type-options|x-frame-options",
];
const STANDARD = new RegExp(`^(${STANDARD_HEADERS.join("|")})$`);

/** `name=value` at the start of a Set-Cookie, or a value with no name. */
const COOKIE_VALUE = /^(?:([^;=]*)=[^;]+|[^;=]+(?=;|$))/;

/** What a named tape keeps besides: rate limits, and paging. */
const LIMITS_AND_PAGING =
  /rate-?limit|retry|^(x-)?(total|pagina|paging|(per-|next-|prev-|last-|current-)?page|next\b|prev\b|cursor|continuation|has-more|offset|limit|count)|-(count|cursor|continuation|total|totalpages)$/;

/** Sends a request, and reads its response to the end. */
export async function capture(
  key: string,
  outgoing: Outgoing,
  send: (signal: AbortSignal) => Promise<Response>,
  signal: AbortSignal,
  options: RecordOptions,
): Promise<Recording> {
  const { timeout = 30_000 } = options;
  const controller = new AbortController();
  const abort = () => controller.abort(signal.reason);
  function giveUp(why: string): void {
    const cure = "Type its entry by hand, or use the passthrough mode.";
    const message = `Cannot record ${quote(key)}: ${why}. ${cure}`;
    controller.abort(new InlayError("LIMIT", message, { entry: key }));
  }
  const cancelTimer = after(
    timeout,
    () =>
      giveUp(
        `its response did not end within ${timeout} ms (the timeout option)`,
      ),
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
    const headers = keptHeaders(outgoing, response, options);
    const body = joinBytes(chunks);
    return withTrueLength(
      { status, statusText, headers, body },
      outgoing.method,
    );
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    cancelTimer();
    signal.removeEventListener("abort", abort);
  }
}

function keptHeaders(
  outgoing: Outgoing,
  { headers, status }: Response,
  { responseHeaders: more = [], name: tape }: RecordOptions,
): Recording["headers"] {
  return [...headers].filter(([name, value]) => {
    if (["transfer-encoding", BODY_ENCODING, REQUEST].includes(name)) {
      return false;
    }
    if (tape && LIMITS_AND_PAGING.test(name)) return true;
    if (name === "content-encoding") {
      return isBodiless(outgoing.method, status) ||
        !fetchDecodes(value, outgoing.headers);
    }
    return STANDARD.test(name) || more === "all" ||
      more.some((each) => each.toLowerCase() === name);
  });
}

/** A recording after the option `beforeStore`. */
export async function hooked(
  recording: Recording,
  outgoing: Outgoing,
  { beforeStore }: RecordOptions,
): Promise<Recording> {
  if (!beforeStore) return recording;
  const { url, ...init } = outgoing;
  const given = toResponse(
    recording,
    outgoing.method,
    new AbortController().signal,
  );
  const response = await beforeStore(given, new Request(url, init)) ?? given;
  if (!(response instanceof Response)) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      "Cannot record: beforeStore must give a Response, or undefined",
    );
  }
  const { status, statusText, headers } = response;
  const body = response === given
    ? recording.body
    : new Uint8Array(await response.arrayBuffer());
  return withTrueLength(
    { status, statusText, headers: [...headers], body },
    outgoing.method,
  );
}

/** A recording as it may be stored. */
export function redacted(
  recording: Recording,
  outgoing: Outgoing,
  known: Mask,
  { cookies = [] }: RecordOptions,
): Recording {
  const mask = known.withSecretsOf(outgoing.url);
  // A cookie that is part of keys must come back as it was, to match on replay.
  const maskCookie = (pair: string, name = "") =>
    cookies.includes(name.trim()) && !mask.isSecretName(name)
      ? pair
      : `${name && name + "="}${MASK}`;
  function maskHeader(name: string, value: string): string {
    if (name === "set-cookie") return value.replace(COOKIE_VALUE, maskCookie);
    return mask.isSecretName(name) && !STANDARD.test(name) ? MASK : value;
  }
  return withTrueLength({
    status: recording.status,
    statusText: mask.text(recording.statusText),
    headers: recording.headers.map(([name, value]) => [
      name,
      mask.text(maskHeader(name, value)),
    ]),
    body: mask.bytes(recording.body),
  }, outgoing.method);
}
