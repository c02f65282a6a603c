// Answers one request: from the file, from another tape's take, or from the network.

import { InlayError, printable, quote } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { untilAborted } from "./catch/abort.ts";
import { capture, hooked } from "./catch/capture.ts";
import { failureOf } from "./store/failure.ts";
import type { Outgoing } from "./request.ts";
import { numbered } from "./match/key.ts";
import { MASK, type Mask } from "./mask/mask.ts";
import { readMessage, type Recording } from "./store/message.ts";
import type { Mode, RecordOptions } from "./options.ts";
import { toResponse } from "./catch/response.ts";
import { type Key, pointAt, type Rules } from "./rules.ts";
import type { Saver } from "./store/saver.ts";

/** Sends a request for real, without following a redirect. */
export type Send = (
  outgoing: Outgoing,
  signal: AbortSignal,
) => Promise<Response>;

export interface Deck {
  file: string;
  /** The file's entries when the tape was opened. */
  files: AnyFiles;
  mode: Mode;
  options: RecordOptions;
  rules: Rules;
  /** See `masksOf`. */
  masks: Mask[];
  /** There only in the modes that store. */
  saver?: Saver;
}

export class Player {
  readonly #replayed = new Set<string>();
  readonly #calls = new Map<string, number>();
  readonly #counts = new Map<string, number>();
  #hasWarned = false;

  constructor(readonly deck: Deck) {}

  /** Undefined for a request that is not the tape's business. */
  async keyOf(outgoing: Outgoing): Promise<Key | undefined> {
    const { files, options, rules, masks: [mask, ...others] } = this.deck;
    if (options.live?.(new URL(outgoing.url))) return undefined;
    const key = await rules.keyOf(outgoing, mask);
    for (const other of files.has(key.name) ? [] : others) {
      const stored = await rules.keyOf(outgoing, other);
      if (files.has(stored.name)) return stored;
    }
    return key;
  }

  /** Counts the call at once, so that recordings keep the order of the calls. */
  async answer(
    key: Key | undefined,
    outgoing: Outgoing,
    send: Send,
    signal: AbortSignal,
  ): Promise<Response> {
    const { files, mode, saver } = this.deck;
    signal.throwIfAborted();
    if (!key) return await send(outgoing, signal);
    const { name } = key;
    const n = this.#count(name, +1);
    const inFile = this.#inFile(name);
    const stored = saver?.standing(name, inFile) ?? inFile;

    if (n <= stored || (stored === 1 && !saver?.isRecording(name))) {
      const entry = numbered(name, Math.min(n, stored));
      this.#replayed.add(entry);
      return toResponse(readMessage(files, entry), outgoing.method, signal);
    }
    if (mode === "replay") throw this.#miss(key, n, stored);
    this.#warnOfMask(key, outgoing);
    if (!saver) return await send(outgoing, signal);

    const shared = saver.shared(name, n);
    let recording: Recording;
    try {
      recording = await (shared
        ? untilAborted(shared, signal)
        : this.#record(key, stored, outgoing, send, signal));
    } catch (error) {
      this.#count(name, -1);
      // Another tape's request may have failed for reasons of its own.
      if (shared) return await this.answer(key, outgoing, send, signal);
      throw error;
    }
    return toResponse(recording, outgoing.method, signal);
  }

  /** Whether the tape has had an answer that this entry holds, or will. */
  hasUsed(entry: string): boolean {
    if (this.#replayed.has(entry)) return true;
    const [, name, n = 1] = /^(.*?)(?: #(\d+))?$/s.exec(entry)!;
    return !!this.deck.saver?.isRecording(name) &&
      Number(n) <= (this.#calls.get(name) ?? 0);
  }

  #count(name: string, step: number): number {
    const n = (this.#calls.get(name) ?? 0) + step;
    this.#calls.set(name, n);
    return n;
  }

  /** How many recordings of a key the file had. */
  #inFile(name: string): number {
    let count = this.#counts.get(name) ?? 0;
    while (this.deck.files.has(numbered(name, count + 1))) count++;
    this.#counts.set(name, count);
    return count;
  }

  #record(
    key: Key,
    stored: number,
    outgoing: Outgoing,
    send: Send,
    signal: AbortSignal,
  ): Promise<Recording> {
    const { saver, rules, options } = this.deck;
    const response = capture(
      key.name,
      outgoing,
      (signal) => send(outgoing, signal),
      signal,
      options,
    ).then(
      (recording) => hooked(recording, outgoing, options),
      (error) => {
        const failure = options.name && !signal.aborted && failureOf(error);
        return failure || Promise.reject(error);
      },
    );
    return saver!.add(
      key.name,
      stored,
      response,
      (live) => rules.redact(live, outgoing, key),
    );
  }

  /** A token from a replayed login is no good to the real server. */
  #warnOfMask({ name }: Key, { headers }: Outgoing): void {
    if (!this.deck.options.name || this.#hasWarned) return;
    this.#hasWarned = [...headers.values()].some((value) =>
      value.includes(MASK)
    );
    if (!this.#hasWarned) return;
    console.warn(printable(
      `inlay: ${
        quote(name)
      } goes out with a masked secret from a replayed response; run with INLAY_RECORD=refresh`,
    ));
  }

  #miss(key: Key, n: number, stored: number): InlayError {
    const { file, files, rules } = this.deck;
    const has = stored
      ? `${stored} recordings of it, and this is call ${n}`
      : "no recording of it";
    const lines = [
      `Cannot replay ${quote(key.name)}: ${file} has ${has}.`,
      ...stored
        ? [pointAt(numbered(key.name, stored), files)]
        : rules.nearest(key, files),
      "To record it, run the test with INLAY_RECORD=1 (on Deno, with -A as well).",
    ];
    return new InlayError("NO_RECORDING", lines.map(printable).join("\n"), {
      file,
      entry: key.name,
    });
  }
}
