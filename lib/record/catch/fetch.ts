// `fetch` on top of a player: its inputs, and redirects.

import { MAX_BYTES } from "../../limits.ts";
import { fetchDecodes } from "../../platform/fetch.ts";
import type { Player } from "../player.ts";
import { isRedirect, type Outgoing, redirected } from "../request.ts";
import { untilAborted } from "./abort.ts";
import type { Reply } from "./capture.ts";
import { isBodiless, toResponse, withProperties } from "./response.ts";

/** The signature of `fetch`. */
export type Fetch = (
  input: string | URL | Request,
  init?: RequestInit,
) => Promise<Response>;

const MAX_REDIRECTS = 20;

export function tapeFetch(player: Player, realFetch: Fetch): Fetch {
  return async (input, init) => {
    const target = input instanceof Request ? input.url : String(input);
    if (/^\s*(data|blob|file):/i.test(target)) {
      return await realFetch(input, init);
    }

    const request = new Request(input, init);
    const { method, redirect } = request;
    // Most calls have no signal, and listening to one is not free.
    const signal = init?.signal || input instanceof Request
      ? request.signal
      : undefined;
    signal?.throwIfAborted();
    if (!/^https?:/.test(request.url)) {
      throw new TypeError(
        `Cannot fetch ${request.url}: a tape takes HTTP only`,
      );
    }
    // `init` may hold a runtime's own options, such as a client or a proxy.
    const send = (
      { url, method, headers, body }: Outgoing,
      signal?: AbortSignal,
    ) =>
      realFetch(url.href, {
        ...init,
        method,
        headers,
        body,
        signal,
        redirect: "manual",
      });
    async function answer(
      outgoing: Outgoing,
      body?: Promise<ArrayBuffer>,
    ): Promise<Response> {
      const recording = await player.play(
        outgoing,
        async (...call) => await toReply(await send(...call), outgoing),
        signal,
        body,
      );
      return recording
        ? toResponse(recording, outgoing.method, signal)
        : await send(outgoing, signal);
    }

    // Before the body is read: Bun sets a form's content type on first access.
    let outgoing: Outgoing = {
      method,
      url: new URL(request.url.split("#")[0]),
      headers: request.headers,
    };
    let response = await answer(
      outgoing,
      request.body ? untilAborted(request.arrayBuffer(), signal) : undefined,
    );
    let redirects = 0;
    while (isRedirect(response) && redirect !== "manual") {
      const location = response.headers.get("location");
      if (redirect === "follow" && location === null) break;
      await response.body?.cancel();
      if (redirect === "error") {
        throw new TypeError(
          `Cannot fetch ${outgoing.url}: it redirects, and redirect is "error"`,
        );
      }
      if (++redirects > MAX_REDIRECTS) {
        throw new TypeError(
          `Cannot fetch ${request.url}: it redirects more than ${MAX_REDIRECTS} times`,
        );
      }
      outgoing = redirected(outgoing, response.status, location!);
      response = await answer(outgoing);
    }
    return withProperties(response, {
      url: outgoing.url.href,
      redirected: redirects > 0,
    });
  };
}

async function toReply(response: Response, request: Outgoing): Promise<Reply> {
  const { status, statusText } = response;
  const headers = [...response.headers];
  const coding = response.headers.get("content-encoding");
  const isUndone = coding !== null && !isBodiless(request.method, status) &&
    fetchDecodes(coding, request.headers);
  // A stream costs several times as much, and is needed only to stop at the limit.
  const isBounded = coding === null &&
    Number(response.headers.get("content-length") ?? Infinity) <= MAX_BYTES;
  return {
    status,
    statusText,
    headers: isUndone
      ? headers.filter(([name]) => name !== "content-encoding")
      : headers,
    chunks: isBounded
      ? [new Uint8Array(await response.arrayBuffer())]
      : response.body ?? [],
  };
}
