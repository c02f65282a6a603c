// The global tapes that are open, and which of them a request belongs to.

import type * as AsyncHooks from "node:async_hooks";
import { InlayError, quote } from "../../error.ts";
import { builtin } from "../../platform/runtime.ts";
import type { Player } from "../player.ts";
import type { Fetch } from "./fetch.ts";

export interface OpenTape {
  player: Player;
  fetch: Fetch;
}

/** A tape from the moment that it is asked for. `outer` is that of the context around it. */
export interface Claim {
  tape?: OpenTape;
  outer?: Claim;
  /** Set, with no tape, while a tape sends a request for real. */
  isSending?: boolean;
}

const open: OpenTape[] = [];
let context: AsyncHooks.AsyncLocalStorage<Claim> | undefined;

function storage(): AsyncHooks.AsyncLocalStorage<Claim> {
  return context ??=
    new (builtin<typeof AsyncHooks>("node:async_hooks").AsyncLocalStorage)();
}

/** Marks the caller's async context. It must run before the first `await`, while that is still the caller's. */
export function claimContext(): Claim {
  let outer = storage().getStore();
  while (outer?.tape && !open.includes(outer.tape)) outer = outer.outer;
  const claim = { outer };
  storage().enterWith(claim);
  return claim;
}

/** Runs a tape's own request, so that no tape takes it again, however late it goes out. */
export function sending<T>(send: () => T): T {
  return storage().run({ isSending: true }, send);
}

export function isSending(): boolean {
  return context?.getStore()?.isSending ?? false;
}

/** Gives the function that takes the tape out again. Tapes may close in any order. */
export function addTape(claim: Claim, tape: OpenTape): () => void {
  claim.tape = tape;
  open.push(tape);
  return () => void open.splice(open.indexOf(tape), 1);
}

export function hasOpenTapes(): boolean {
  return open.length > 0;
}

/** The tape for a request that is made now. `mustCatchAll` passes over those that take only the global `fetch`. */
export function currentTape(mustCatchAll = false): OpenTape | undefined {
  const fit = mustCatchAll
    ? open.filter(({ player }) => player.style.catchesAll)
    : open;
  if (fit.length < 2) return fit[0];
  for (let claim = storage().getStore(); claim; claim = claim.outer) {
    if (fit.includes(claim.tape!)) return claim.tape;
  }
  // Tapes with no name share their entries.
  const names = fit.flatMap(({ player }) => player.options.name ?? []);
  if (names.length === 0) return fit.at(-1);
  throw new InlayError(
    "INVALID_ARGUMENT",
    `Cannot tell which tape a request belongs to: ${fit.length} are open (${
      names.map(quote).join(", ")
    }), and none was opened where the request is made. Call record in the test itself, or pass global: false and use tape.fetch.`,
  );
}
