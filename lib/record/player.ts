// Answers one hop: from the file, from another tape's take, or from the network.

import { InlayError, printable, quote } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { closest } from "../files/missing.ts";
import { untilAborted } from "./abort.ts";
import { capture, redacted } from "./capture.ts";
import type { Hop } from "./hop.ts";
import { keyOf, numbered } from "./key.ts";
import type { Mask } from "./mask.ts";
import { readMessage, type Recording } from "./message.ts";
import type { Mode, RecordOptions } from "./options.ts";
import { toResponse } from "./response.ts";
import type { Shelf } from "./shelf.ts";

/** Sends a hop for real, without following a redirect. */
export type Send = (hop: Hop, signal: AbortSignal) => Promise<Response>;

export interface Deck {
  file: string;
  /** The file's entries when the tape was opened. */
  files: AnyFiles;
  mode: Mode;
  options: RecordOptions;
  mask: Mask;
  /** There only in the modes that store. */
  shelf?: Shelf;
}

export class Player {
  readonly #calls = new Map<string, number>();

  constructor(readonly deck: Deck) {}

  keyOf(hop: Hop): Promise<string> {
    return keyOf(hop, this.deck.options, this.deck.mask);
  }

  /** Counts the call at once, so that recordings keep the order of the calls. */
  async answer(
    key: string,
    hop: Hop,
    send: Send,
    signal: AbortSignal,
  ): Promise<Response> {
    const { files, mode, shelf } = this.deck;
    signal.throwIfAborted();
    const n = this.#count(key, +1);
    let stored = 0;
    while (files.has(numbered(key, stored + 1))) stored++;
    stored = shelf?.standing(key, stored) ?? stored;

    if (n <= stored || (stored === 1 && !shelf?.isRecording(key))) {
      const name = numbered(key, Math.min(n, stored));
      return toResponse(readMessage(files, name), hop.method, signal);
    }
    if (mode === "replay") throw this.#miss(key, n, stored);
    if (!shelf) return await send(hop, signal);

    const shared = shelf.shared(key, n);
    try {
      const take = shared
        ? untilAborted(shared, signal)
        : this.#record(key, stored, hop, send, signal);
      return toResponse(await take, hop.method, signal);
    } catch (error) {
      this.#count(key, -1);
      // Another tape's request may have failed for reasons of its own.
      if (shared) return await this.answer(key, hop, send, signal);
      throw error;
    }
  }

  #count(key: string, step: number): number {
    const n = (this.#calls.get(key) ?? 0) + step;
    this.#calls.set(key, n);
    return n;
  }

  #record(
    key: string,
    stored: number,
    hop: Hop,
    send: Send,
    signal: AbortSignal,
  ): Promise<Recording> {
    const { shelf, mask, options } = this.deck;
    const response = capture(
      key,
      hop,
      (signal) => send(hop, signal),
      signal,
      options,
    );
    return shelf!.add(
      key,
      stored,
      response,
      (live) => redacted(live, hop, mask, options),
    );
  }

  #miss(key: string, n: number, stored: number): InlayError {
    const { file, files } = this.deck;
    const recordings = files.names().filter((name) =>
      /^\S+ https?:/i.test(name)
    );
    const nearest = stored
      ? numbered(key, stored)
      : closest(key, recordings, Infinity)[0];
    const has = stored
      ? `${stored} recordings of it, and this is call ${n}`
      : "no recording of it";
    const line = nearest && files.locate(nearest).line;
    const lines = [
      `Cannot replay ${quote(key)}: ${file} has ${has}.`,
      nearest && `The nearest is ${quote(nearest)}, at line ${line}.`,
      "To record it, run the test with INLAY_RECORD=1 (on Deno, with -A as well).",
    ];
    const message = lines.filter(Boolean).map(printable).join("\n");
    return new InlayError("NO_RECORDING", message, { file, entry: key });
  }
}
