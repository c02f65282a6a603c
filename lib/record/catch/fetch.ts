// `fetch` on top of a player: inputs, call order and redirects.

import { untilAborted } from "./abort.ts";
import { isRedirect, type Outgoing, redirected } from "../request.ts";
import type { Player, Send } from "../player.ts";
import { withProperties } from "./response.ts";

/** The signature of `fetch`. */
export type Fetch = (
  input: string | URL | Request,
  init?: RequestInit,
) => Promise<Response>;

const MAX_REDIRECTS = 20;

/** Answers a request without following a redirect. */
export type Answer = (
  request: Request,
  send: Send,
) => Promise<[Outgoing, Response]>;

/** Finding a key takes time, so calls to one path queue up to be counted. */
export function inOrder(player: Player): Answer {
  const queues = new Map<string, Promise<unknown>>();
  return (request, send) => {
    const { method, signal } = request;
    const url = new URL(request.url);
    url.hash = "";
    // Before the body is read: Bun sets a form's content type on first access.
    const headers = new Headers(request.headers);
    const line = `${method} ${player.deck.masks[0].text(url.pathname)}`;
    const counted = Promise.all([
      request.body ? untilAborted(request.arrayBuffer(), signal) : undefined,
      queues.get(line),
    ]).then(async ([body]) => {
      const outgoing = {
        method,
        url,
        headers,
        body: body && new Uint8Array(body),
      };
      return {
        outgoing,
        answer: player.answer(
          await player.keyOf(outgoing),
          outgoing,
          send,
          signal,
        ),
      };
    });
    queues.set(
      line,
      Promise.allSettled([queues.get(line), counted]).then(() => {}),
    );
    return counted.then(async (
      { outgoing, answer },
    ) => [outgoing, await answer]);
  };
}

export function tapeFetch(
  player: Player,
  firstAnswer: Answer,
  realFetch: Fetch,
): Fetch {
  return async (input, init) => {
    const target = input instanceof Request ? input.url : String(input);
    if (/^\s*(data|blob|file):/i.test(target)) {
      return await realFetch(input, init);
    }

    const request = new Request(input, init);
    const { redirect, signal } = request;
    signal.throwIfAborted();
    if (!/^https?:/.test(request.url)) {
      throw new TypeError(
        `Cannot fetch ${request.url}: a tape takes HTTP only`,
      );
    }
    // `init` may hold a runtime's own options, such as a client or a proxy.
    const send: Send = ({ url, ...outgoing }, signal) =>
      realFetch(url.href, {
        ...init,
        body: undefined,
        ...outgoing,
        signal,
        redirect: "manual",
      });

    let [outgoing, response] = await firstAnswer(request, send);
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
      response = await player.answer(
        await player.keyOf(outgoing),
        outgoing,
        send,
        signal,
      );
    }
    return withProperties(response, {
      url: outgoing.url.href,
      redirected: redirects > 0,
    });
  };
}
