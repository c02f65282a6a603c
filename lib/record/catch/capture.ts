// From a live response to a recording.

import { InlayError, quote } from "../../error.ts";
import { joinBytes } from "../../format/text.ts";
import { MAX_BYTES } from "../../limits.ts";
import { after } from "../../platform/clock.ts";
import type { RecordOptions } from "../options.ts";
import type { Outgoing } from "../request.ts";
import type { Recording } from "../store/message.ts";
import { decoded } from "./coding.ts";
import { toResponse, withTrueLength } from "./response.ts";

/** A response whose body is still to come. */
export interface Reply
  extends Pick<Recording, "status" | "statusText" | "headers"> {
  chunks: AsyncIterable<Uint8Array> | Uint8Array[];
  /** Whether its client gets the body as it came. */
  isRaw?: boolean;
}

/** Sends a request for real, and follows no redirect. */
export type Send = (request: Outgoing, signal: AbortSignal) => Promise<Reply>;

/** Sends a request, and reads its response to the end. */
export async function capture(
  key: string,
  request: Outgoing,
  send: Send,
  signal: AbortSignal | undefined,
  { timeout = 30_000 }: RecordOptions,
): Promise<Recording> {
  const controller = new AbortController();
  const abort = () => controller.abort(signal!.reason);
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
  signal?.addEventListener("abort", abort);
  try {
    const { chunks, isRaw, ...head } = await send(request, controller.signal);
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      parts.push(chunk);
      size += chunk.length;
      if (size > MAX_BYTES) giveUp("its body is past the limit of 256 MiB");
      controller.signal.throwIfAborted();
    }
    const recording = { ...head, body: joinBytes(parts) };
    return withTrueLength(
      isRaw ? decoded(recording) : recording,
      request.method,
    );
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    cancelTimer();
    signal?.removeEventListener("abort", abort);
  }
}

/** A recording after the option `beforeStore`. */
export async function hooked(
  recording: Recording,
  request: Outgoing,
  { beforeStore }: RecordOptions,
): Promise<Recording> {
  if (!beforeStore) return recording;
  const { url, ...init } = request;
  const given = toResponse(recording, request.method);
  // A Request cannot be a GET with a body.
  if (/^(GET|HEAD)$/.test(init.method)) init.body = undefined;
  const response = await beforeStore(given, new Request(url, init)) ?? given;
  if (!(response instanceof Response)) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      "Cannot record: beforeStore must give a Response, or undefined",
    );
  }
  const { status, statusText, headers } = response;
  const content = response === given ? recording : {
    body: new Uint8Array(await response.arrayBuffer()),
    coding: recording.coding,
  };
  return withTrueLength({
    ...content,
    status,
    statusText,
    headers: [...headers],
  }, request.method);
}
