// Answers one request: from the file, from what another tape is recording, or from the network.

import { codeOf, InlayError, printable, quote } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { untilAborted } from "./catch/abort.ts";
import { capture, hooked, type Send } from "./catch/capture.ts";
import { encoded, needsExactBytes } from "./catch/coding.ts";
import { isKept } from "./catch/headers.ts";
import { withTrueLength } from "./catch/response.ts";
import { MASK } from "./mask/mask.ts";
import { Masker } from "./mask/masker.ts";
import { maskResponse } from "./mask/response.ts";
import { type Key, keyOf } from "./match/key.ts";
import { nearest, pointAt } from "./match/nearest.ts";
import type { Mode, RecordOptions } from "./options.ts";
import type { Outgoing } from "./request.ts";
import { failureOf } from "./store/failure.ts";
import { numbered, readMessage, type Recording } from "./store/message.ts";
import type { Saver } from "./store/saver.ts";
import { type Style, styleOf } from "./style.ts";

/** A request, and what goes with it. */
interface Call {
  key: Key;
  request: Outgoing;
  send: Send;
  signal?: AbortSignal;
}

export class Player {
  readonly style: Style;
  readonly masker: Masker;
  readonly #underWay = new Set<Promise<unknown>>();
  /** Finding a key takes time, so calls to one path queue up to be counted. */
  readonly #queues = new Map<string, Promise<unknown>>();
  readonly #replayed = new Set<string>();
  readonly #calls = new Map<string, number>();
  readonly #counts = new Map<string, number>();
  /** For each key of release 0.1 that has answered, the key that it stood in for. */
  readonly #olderKeys = new Map<string, string>();
  #hasWarned = false;

  /** `files` has the entries as they were when the tape opened. `saver` is there in the modes that store. */
  constructor(
    readonly file: string,
    readonly files: AnyFiles,
    readonly mode: Mode,
    readonly options: RecordOptions,
    readonly saver?: Saver,
  ) {
    this.style = styleOf(options);
    this.masker = new Masker(options);
    this.masker.onLateSecret = () => saver?.maskAgain();
  }

  /** Undefined for a request that the caller should send itself. `body` becomes the request's. */
  play(
    request: Outgoing,
    send: Send,
    signal?: AbortSignal,
    body?: Promise<ArrayBuffer>,
  ): Promise<Recording | undefined> {
    const line = `${request.method} ${
      this.masker.mask.secrets(request.url.pathname)
    }`;
    const earlier = this.#queues.get(line);
    const counted = (async () => {
      if (body) request.body = new Uint8Array(await body);
      if (earlier) await earlier;
      const key = await this.#keyOf(request);
      return { answer: key && this.#answer({ key, request, send, signal }) };
    })();
    const settled: Promise<unknown> = counted.catch(() => earlier).then(() => {
      if (this.#queues.get(line) === settled) this.#queues.delete(line);
    });
    this.#queues.set(line, settled);
    return this.track(counted.then(({ answer }) => answer));
  }

  /** Makes {@linkcode settled} wait for some work, and masks its error. */
  async track<T>(work: Promise<T>): Promise<T> {
    this.#underWay.add(work);
    try {
      return await work;
    } catch (error) {
      // A miss quotes keys, which are masked already.
      throw codeOf(error) === "NO_RECORDING"
        ? error
        : this.masker.older[0].error(error);
    } finally {
      this.#underWay.delete(work);
    }
  }

  async settled(): Promise<void> {
    await Promise.allSettled(this.#underWay);
  }

  /** The tape's own entries that have not answered, and will not. */
  unused(): string[] {
    const { prefix } = this.style;
    return this.files.names().filter((entry) => {
      if (!prefix || !entry.startsWith(prefix) || this.#replayed.has(entry)) {
        return false;
      }
      const [, name, n = 1] = /^(.*?)(?: #(\d+))?$/s.exec(entry)!;
      return !this.saver?.isRecording(name) ||
        Number(n) > (this.#calls.get(name) ?? 0);
    });
  }

  async #keyOf(request: Outgoing): Promise<Key | undefined> {
    const { files, masker } = this;
    if (this.options.live?.(new URL(request.url))) return undefined;
    const key = await keyOf(request, masker.mask, this);
    // Only a key that has a mask in it can have been made in another way.
    const mayDiffer = request.url.search || request.body ||
      masker.others.length > 0 || key.name.includes(MASK) ||
      this.options.cookies;
    if (files.has(key.name) || !mayDiffer) return key;
    for (const mask of masker.others) {
      const other = await keyOf(request, mask, this);
      if (files.has(other.name)) return other;
    }
    for (const mask of this.mode === "refresh" ? [] : masker.older) {
      const older = await keyOf(request, mask, this);
      // One answer must not do for both `?key=size` and `?key=colour`.
      const isTaken =
        (this.#olderKeys.get(older.name) ?? key.name) !== key.name &&
        this.#inFile(older.name) === 1;
      if (!files.has(older.name) || isTaken) continue;
      this.#olderKeys.set(older.name, key.name);
      return older;
    }
    return key;
  }

  /** Counts the call at once, so that recordings keep the order of the calls. */
  async #answer(call: Call): Promise<Recording | undefined> {
    const { files, saver } = this;
    const { key: { name }, signal } = call;
    signal?.throwIfAborted();
    const n = this.#count(name, +1);
    const inFile = this.#inFile(name);
    const stored = saver?.standing(name, inFile) ?? inFile;

    if (n <= stored || (stored === 1 && !saver?.isRecording(name))) {
      const entry = numbered(name, Math.min(n, stored));
      this.#replayed.add(entry);
      return readMessage(files, entry);
    }
    if (this.mode === "replay") throw this.#miss(call.key, n, stored);
    this.#warnOfMask(call);
    if (!saver) return undefined;

    const shared = saver.shared(name, n);
    try {
      return await (shared
        ? untilAborted(shared, signal)
        : saver.add(name, stored, this.#fetch(call), (live) =>
          this.#toStore(live, call)));
    } catch (error) {
      this.#count(name, -1);
      // Another tape's request may have failed for reasons of its own.
      if (shared) return await this.#answer(call);
      throw error;
    }
  }

  #count(name: string, step: number): number {
    const n = (this.#calls.get(name) ?? 0) + step;
    this.#calls.set(name, n);
    return n;
  }

  /** How many recordings of a key the file had. */
  #inFile(name: string): number {
    let count = this.#counts.get(name) ?? 0;
    while (this.files.has(numbered(name, count + 1))) count++;
    this.#counts.set(name, count);
    return count;
  }

  async #fetch({ key, request, send, signal }: Call): Promise<Recording> {
    const { style, options } = this;
    let recording;
    try {
      recording = await capture(key.name, request, send, signal, options);
    } catch (error) {
      const failure = style.storesFailures && !signal?.aborted &&
        failureOf(error);
      if (failure) return failure;
      throw error;
    }
    const headers = recording.headers.filter(([name]) =>
      isKept(name, style, options)
    );
    return await hooked({ ...recording, headers }, request, options);
  }

  #toStore(live: Recording, { key, request }: Call): Recording {
    const masked = maskResponse(
      live,
      request,
      this.masker,
      this.style,
      this.options,
    );
    const form = needsExactBytes(masked, request)
      ? withTrueLength(encoded(masked), request.method)
      : masked;
    this.masker.warnOfKept();
    return { ...form, request: key.body };
  }

  /** A token from a replayed login is no good to the real server. */
  #warnOfMask({ key, request }: Call): void {
    if (!this.style.followsSecrets || this.#hasWarned) return;
    this.#hasWarned = [...request.headers.values()].some((value) =>
      value.includes(MASK)
    );
    if (!this.#hasWarned) return;
    console.warn(printable(
      `inlay: ${
        quote(key.name)
      } goes out with a masked secret from a replayed response; run with INLAY_RECORD=refresh`,
    ));
  }

  #miss(key: Key, n: number, stored: number): InlayError {
    const { file, files } = this;
    const has = stored
      ? `${stored} recordings of it, and this is call ${n}`
      : "no recording of it";
    const lines = [
      `Cannot replay ${quote(key.name)}: ${file} has ${has}.`,
      ...stored
        ? [pointAt(numbered(key.name, stored), files)]
        : nearest(key, files, this.style),
      "To record it, run the test with INLAY_RECORD=1 (on Deno, with -A as well).",
    ];
    return new InlayError("NO_RECORDING", lines.map(printable).join("\n"), {
      file,
      entry: key.name,
    });
  }
}
