// Stands in for the global `fetch` while a tape is open.

import type { Fetch } from "./fetch.ts";
import { currentTape, hasOpenTapes, isSending, sending } from "./open_tapes.ts";
import { relay } from "./relay.ts";

/** What the global `fetch` was before the first of the open tapes. */
let original: typeof fetch;

relay.routes.push((input, init) => {
  if (isSending()) return undefined;
  try {
    return currentTape(true)?.fetch(input, init);
  } catch (error) {
    return Promise.reject(error);
  }
});

/** The `fetch` that no tape has replaced. */
export function realFetch(): Fetch {
  const real = hasOpenTapes() ? original : globalThis.fetch;
  if (real === relay.fetch) return relay.native;
  // Another library's wrapper, which may lead back to the relay.
  return (input, init) => sending(() => real(input, init));
}

/** Call it before a tape is added. `closed` answers a client that calls when none is open. */
export function replaceFetch(closed: Fetch): void {
  if (hasOpenTapes()) return;
  original = globalThis.fetch;
  const standIn: Fetch = async (input, init) =>
    await (currentTape()?.fetch ?? closed)(input, init);
  // Bun's fetch has a method, preconnect, which would reach the network.
  globalThis.fetch = Object.assign(
    standIn,
    "preconnect" in original && { preconnect() {} },
  ) as typeof fetch;
}

/** Call it after a tape is taken out. */
export function restoreFetch(): void {
  if (!hasOpenTapes()) globalThis.fetch = original;
}
