// The new recordings of one file, shared by the tapes that are open on it.

import { decodeEntry } from "../../chain/decode.ts";
import { InlayError, messageOf } from "../../error.ts";
import { after, realNow } from "../../platform/clock.ts";
import { onExit } from "../../platform/process.ts";
import type { ScriptLocation } from "../../platform/script.ts";
import { Draft } from "../../writer/draft.ts";
import {
  isFailure,
  numbered,
  type Recording,
  sameAnswer,
  writeMessage,
} from "./message.ts";

/** One response being recorded. */
interface Take {
  /** What the test sees. */
  live: Promise<Recording>;
  /** What the file gets, once it is known. */
  entry?: Uint8Array;
  /** Works that out. */
  toEntry?(): Uint8Array;
}

/** A key's takes in the order of the calls, after the `offset` in the file. */
interface Series {
  offset: number;
  takes: Take[];
  /** How many of them the file has. */
  saved: number;
}

/**
 * Every save rewrites the file. So only the first few responses are saved as
 * they come; after those, a save waits 25 times as long as the last one took.
 */
const SAVED_AT_ONCE = 5;
const REST_FACTOR = 25;

const savers = new Map<string, Saver>();

/** The keys that this process has refreshed, which later tapes build on. */
const refreshed = new Set<string>();

onExit(() => {
  for (const saver of savers.values()) {
    try {
      saver.save(saver.surplus());
    } catch (error) {
      console.error(`inlay: ${messageOf(error)}`);
    }
  }
});

export class Saver {
  readonly #id: string;
  readonly #draft: Draft;
  readonly #refreshes: boolean;
  readonly #series = new Map<string, Series>();
  /** The keys that have takes to save. */
  readonly #due = new Set<string>();
  #tapes = 0;
  #saves = 0;
  #restUntil = 0;
  #cancelTimer?: () => void;

  private constructor(id: string, draft: Draft, refreshes: boolean) {
    this.#id = id;
    this.#draft = draft;
    this.#refreshes = refreshes;
  }

  /** Joins the saver of a file. It fails now if the file cannot be edited. */
  static async join(from: ScriptLocation, refreshes: boolean): Promise<Saver> {
    const draft = await Draft.open(from);
    await draft.prepareTypes();
    const id = `${refreshes} ${draft.path}`;
    const saver = savers.get(id) ?? new Saver(id, draft, refreshes);
    savers.set(id, saver);
    saver.#tapes++;
    saver.#saves = 0;
    return saver;
  }

  /** How many of a key's `count` recordings in the file still stand. */
  standing(key: string, count: number): number {
    const isStale = this.#refreshes && !this.#wasRefreshed(key);
    return this.#series.get(key)?.offset ?? (isStale ? 0 : count);
  }

  /** Whether a key is being recorded, so that each call wants its own response. */
  isRecording(key: string): boolean {
    return this.#refreshes || this.#series.has(key);
  }

  /** The nth response to a key, if another tape has asked for it already. */
  shared(key: string, n: number): Promise<Recording> | undefined {
    const series = this.#series.get(key);
    return series?.takes[n - series.offset - 1]?.live;
  }

  /** Adds a response after a key's others. One that fails leaves no gap. */
  add(
    key: string,
    offset: number,
    response: Promise<Recording>,
    redact: (recording: Recording) => Recording,
  ): Promise<Recording> {
    const series = this.#series.get(key) ?? { offset, takes: [], saved: 0 };
    this.#series.set(key, series);
    const take: Take = {
      live: response.then((recording) => {
        take.toEntry = () => writeMessage(redact(recording));
        take.entry = take.toEntry();
        return recording;
      }).catch((error) => {
        series.takes.splice(series.takes.indexOf(take), 1);
        throw error;
      }).finally(() => {
        this.#due.add(key);
        this.#saveSoon();
      }),
    };
    series.takes.push(take);
    return take.live;
  }

  /** Masks what has been recorded anew, now that more is known to be secret. */
  maskAgain(): void {
    for (const [key, series] of this.#series) {
      for (const take of series.takes) take.entry = take.toEntry?.();
      series.saved = 0;
      this.#due.add(key);
    }
    this.#saveSoon();
  }

  /** Saves what is left, and throws if that fails. A refresh also drops the `unused`. */
  leave(prefix: string, unused: string[]): void {
    try {
      const drops = this.#refreshes && prefix && !this.#isOffline(prefix);
      // A tape of the same name that is open too may have recorded some.
      const stale = unused.filter((name) =>
        !this.#series.has(name.replace(/ #\d+$/, ""))
      );
      this.save([...this.surplus(), ...drops ? stale : []]);
    } finally {
      if (--this.#tapes === 0) savers.delete(this.#id);
    }
  }

  /**
   * In a refresh, the old responses past the new ones, which would replay as if
   * they followed them. Until a tape closes, more calls may yet bring the same.
   */
  surplus(): string[] {
    const names: string[] = [];
    for (const [key, series] of this.#refreshes ? this.#series : []) {
      if (this.#wouldLoseAnswer(key, series)) continue;
      let n = series.offset + series.takes.length + 1;
      while (this.#draft.layout.entries.has(numbered(key, n))) {
        names.push(numbered(key, n++));
      }
    }
    return names;
  }

  save(removals: string[] = []): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    const due = [...this.#due].map((key) =>
      [key, this.#series.get(key)!] as const
    )
      .filter(([, series]) => arrived(series) > series.saved);
    if (due.length + removals.length === 0) return;

    const start = realNow();
    const draft = this.#draft;
    draft.reopen();
    const written = due.filter(([key, series]) => this.#put(key, series));
    for (const name of removals) draft.delete(name);
    if (draft.changes.size > 0) draft.saveSync();
    for (const [key, series] of written) {
      series.saved = arrived(series);
      this.#due.delete(key);
      if (this.#refreshes) refreshed.add(`${draft.path} ${key}`);
    }
    this.#saves++;
    this.#restUntil = realNow() + REST_FACTOR * (realNow() - start);
  }

  #saveSoon(): void {
    const save = () => {
      try {
        this.save();
      } catch {
        // The code under test could swallow it here, so `leave` reports it.
      }
    };
    const rest = this.#saves < SAVED_AT_ONCE ? 0 : this.#restUntil - realNow();
    if (rest <= 0) save();
    else this.#cancelTimer ??= after(rest, save);
  }

  /** Puts a key's new takes into the draft. False if they are not to be kept. */
  #put(key: string, series: Series): boolean {
    const { offset, takes, saved } = series;
    const draft = this.#draft;
    const count = arrived(series);
    if (this.#wouldLoseAnswer(key, series)) return false;

    for (let i = saved; i < count; i++) {
      const name = numbered(key, offset + i + 1);
      const old = this.#stored(name);
      if (!old || !sameAnswer(old, takes[i].entry!)) {
        draft.set(name, takes[i].entry!);
      }
    }
    return true;
  }

  /** A refresh with no network must not replace answers with failures, or with nothing. */
  #wouldLoseAnswer(key: string, { offset, takes }: Series): boolean {
    if (!takes.every(hasFailed)) return false;
    for (let n = offset + 1, old; (old = this.#stored(numbered(key, n))); n++) {
      if (!isFailure(old)) return true;
    }
    return takes.length === 0;
  }

  #stored(name: string): Uint8Array | undefined {
    const { layout, chain } = this.#draft;
    const entry = layout.entries.get(name);
    try {
      return entry && decodeEntry(layout, entry, chain);
    } catch (error) {
      if (!(error instanceof InlayError)) throw error;
    }
  }

  #wasRefreshed(key: string): boolean {
    return refreshed.has(`${this.#draft.path} ${key}`);
  }

  /** Whether a tape made requests, and every one failed. */
  #isOffline(prefix: string): boolean {
    const takes = [...this.#series].flatMap(([key, { takes }]) =>
      key.startsWith(prefix) ? takes : []
    );
    return takes.length > 0 && takes.every(hasFailed);
  }
}

/** A take's number is certain only once all before it have arrived. */
function arrived({ takes, saved }: Series): number {
  let count = saved;
  while (takes[count]?.entry) count++;
  return count;
}

function hasFailed({ entry }: Take): boolean {
  return !entry || isFailure(entry);
}
