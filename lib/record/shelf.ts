// The new recordings of one file, shared by the tapes that are open on it.

import type { ScriptLocation } from "../platform/script.ts";
import { Draft } from "../writer/draft.ts";
import { numbered } from "./key.ts";
import { type Recording, writeMessage } from "./message.ts";

/** One response being recorded. */
interface Take {
  /** What the test sees. */
  live: Promise<Recording>;
  /** What the file gets, once it is known. */
  stored?: Recording;
  isSaved?: boolean;
}

/** A key's takes in the order of the calls, after the `offset` in the file. */
interface Series {
  offset: number;
  takes: Take[];
}

const shelves = new Map<string, Shelf>();

/** The keys that this process has refreshed, which later tapes build on. */
const refreshed = new Set<string>();

export class Shelf {
  readonly #series = new Map<string, Series>();
  #tapes = 0;
  #saving: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly id: string,
    readonly path: string,
    readonly refreshes: boolean,
  ) {}

  /** Joins the shelf of a file. It fails now if the file cannot be edited. */
  static async join(from: ScriptLocation, refreshes: boolean): Promise<Shelf> {
    const { path } = await Draft.open(from);
    const id = `${refreshes} ${path}`;
    const shelf = shelves.get(id) ?? new Shelf(id, path, refreshes);
    shelves.set(id, shelf);
    shelf.#tapes++;
    return shelf;
  }

  /** How many of a key's `count` recordings in the file still stand. */
  standing(key: string, count: number): number {
    const isStale = this.refreshes && !refreshed.has(`${this.path} ${key}`);
    return this.#series.get(key)?.offset ?? (isStale ? 0 : count);
  }

  /** Whether a key is being recorded, so that each call wants its own response. */
  isRecording(key: string): boolean {
    return this.refreshes || this.#series.has(key);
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
    const series = this.#series.get(key) ?? { offset, takes: [] };
    this.#series.set(key, series);
    const take: Take = {
      live: response.then(async (recording) => {
        take.stored = redact(recording);
        // Saved at once, for a test that never closes its tape. A failure
        // here could be swallowed by the code under test, so `leave` reports it.
        await this.#save().catch(() => {});
        return recording;
      }, (error) => {
        series.takes.splice(series.takes.indexOf(take), 1);
        throw error;
      }),
    };
    series.takes.push(take);
    return take.live;
  }

  /** Saves what is left, and throws if that fails. */
  async leave(): Promise<void> {
    try {
      await this.#save();
    } finally {
      if (--this.#tapes === 0) shelves.delete(this.id);
    }
  }

  #save(): Promise<void> {
    const saved = this.#saving.then(() => this.#write());
    this.#saving = saved.catch(() => {});
    return saved;
  }

  async #write(): Promise<void> {
    const due = new Map<string, Take>();
    for (const [key, { offset, takes }] of this.#series) {
      // A take's number is certain only once all before it have arrived.
      for (let i = 0; takes[i]?.stored; i++) {
        if (!takes[i].isSaved) due.set(numbered(key, offset + i + 1), takes[i]);
      }
    }
    if (due.size === 0) return;

    const draft = await Draft.open(this.path);
    for (const [name, { stored }] of due) {
      draft.set(name, writeMessage(stored!));
    }
    for (const [key, { offset, takes }] of this.refreshes ? this.#series : []) {
      if (!takes[0]?.stored) continue;
      refreshed.add(`${this.path} ${key}`);
      // Old responses past the new ones would replay as if they followed them.
      let n = offset + takes.findLastIndex(({ stored }) => stored) + 2;
      while (draft.layout.entries.has(numbered(key, n))) {
        draft.delete(numbered(key, n++));
      }
    }
    await draft.save();
    for (const take of due.values()) take.isSaved = true;
  }
}
