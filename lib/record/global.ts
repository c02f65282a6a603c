// Stands in for the global `fetch`. Tapes may close in any order.

import type { Fetch } from "./fetch.ts";

const standIns: Fetch[] = [];
let original: typeof fetch;

/** The `fetch` that no tape has replaced. */
export function realFetch(): Fetch {
  return standIns.length > 0 ? original : globalThis.fetch;
}

/** Replaces the global `fetch`, and gives the function that takes that back. */
export function replaceFetch(standIn: Fetch): () => void {
  if (standIns.length === 0) original = globalThis.fetch;
  // Bun's fetch has a method, preconnect, which would reach the network.
  if ("preconnect" in original) Object.assign(standIn, { preconnect() {} });
  standIns.push(standIn);
  globalThis.fetch = standIn as typeof fetch;
  return () => {
    standIns.splice(standIns.indexOf(standIn), 1);
    globalThis.fetch = standIns.at(-1) as typeof fetch ?? original;
  };
}
