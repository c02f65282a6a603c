// Stands in for the global `fetch`. Tapes may close in any order.

import type { Fetch } from "./fetch.ts";
import { relay } from "./relay.ts";

/** A tape that answers the global `fetch`. */
export interface StandIn {
  fetch: Fetch;
  isNamed: boolean;
}

/** Marks a request that a tape sends itself, in case it comes back through a wrapper. */
const FROM_TAPE = Symbol("sent by a tape");
let isSending = false;

const standIns: StandIn[] = [];
let original: typeof fetch;

relay.routes.push((input, init) => {
  const isOwn = isSending || (init && FROM_TAPE in init);
  return isOwn
    ? undefined
    : standIns.findLast(({ isNamed }) => isNamed)?.fetch(input, init);
});

/** The `fetch` that no tape has replaced. */
export function realFetch(): Fetch {
  const real = standIns.length > 0 ? original : globalThis.fetch;
  if (real === relay.fetch) return relay.native;
  return (input, init) => {
    isSending = true;
    try {
      return real(
        input,
        Object.defineProperty({ ...init }, FROM_TAPE, { value: true }),
      );
    } finally {
      isSending = false;
    }
  };
}

/** The `fetch` of the tape that was opened last, if one is open. */
export function currentFetch(): Fetch | undefined {
  return standIns.at(-1)?.fetch;
}

/** Replaces the global `fetch`, and gives the function that takes that back. */
export function replaceFetch(standIn: StandIn): () => void {
  if (standIns.length === 0) original = globalThis.fetch;
  // Bun's fetch has a method, preconnect, which would reach the network.
  if ("preconnect" in original) {
    Object.assign(standIn.fetch, { preconnect() {} });
  }
  standIns.push(standIn);
  globalThis.fetch = standIn.fetch as typeof fetch;
  return () => {
    standIns.splice(standIns.indexOf(standIn), 1);
    globalThis.fetch = currentFetch() as typeof fetch ?? original;
  };
}
