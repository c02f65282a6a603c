// A script's file and the changes that wait to be saved in it.

import { Chain } from "../chain/chain.ts";
import { InlayError, ioError, printable, quote } from "../error.ts";
import type { Layout } from "../format/layout.ts";
import { follow, targetOf } from "../format/link.ts";
import type { ScriptLocation } from "../platform/script.ts";
import type { Plugin } from "../plugin/contract.ts";
import { findTypes } from "../types/block.ts";
import type { Typist } from "../types/typist.ts";
import type { Conclusion } from "../types/usage.ts";
import { changeFor, linkFor } from "./change.ts";
import { checkedBytes, type StoreOptions } from "./entry.ts";
import { fileToEdit } from "./own_file.ts";
import {
  type Changes,
  holds,
  rewrite,
  sameEntry,
  type Stored,
} from "./rewrite.ts";
import {
  readIfThere,
  sameFile,
  type Snapshot,
  takeSnapshot,
} from "./snapshot.ts";
import { type Job, takeTurn, takeTurnSync } from "./turn.ts";
import { type Change, ChangeFailure, changesOf } from "./update.ts";

const MAX_TRIES = 5;

export class Draft {
  /** Only real differences from the file: setting what it has leaves none. */
  readonly changes: Changes = new Map();
  /** Whether to add the block of types. One that is there is always kept current. */
  wantsTypes = false;
  /** Reads the script's code. Without it, the block of types is believed. */
  conclude?: (layout: Layout) => Promise<Conclusion>;
  /** Changes of values. They come after `changes`, and wait for the file as it is at the save. */
  readonly #updates = new Map<string, Change[]>();
  #typist?: Typist;
  #base: Snapshot;

  private constructor(
    readonly path: string,
    readonly chain: Chain,
    base: Snapshot,
  ) {
    this.#base = base;
  }

  static async open(
    from: ScriptLocation,
    plugins?: readonly Plugin[],
  ): Promise<Draft> {
    const { file, path } = fileToEdit(from);
    const base = takeSnapshot(file, readIfThere(path));
    return new Draft(path, await Chain.of(plugins, true), base);
  }

  /** The script as it was last read or saved. */
  get layout(): Layout {
    return this.#base.layout;
  }

  /** Stores content. With `retype`, even content that the script already has. */
  set(
    name: string,
    content: string | Uint8Array,
    options: StoreOptions = {},
    retype = false,
  ): void {
    const bytes = checkedBytes(name, content);
    name = name.normalize();
    const executable = options.executable ??
      (this.changes.has(name)
        ? !!this.changes.get(name)?.executable
        : undefined);
    const change = changeFor(
      this.#base,
      name,
      bytes,
      { ...options, executable },
      this.chain,
      retype,
    );
    this.#put(name, change);
  }

  setLink(name: string, target: string, retype = false): void {
    checkedBytes(name, "");
    name = name.normalize();
    this.#put(name, linkFor(this.#base, name, target, this.chain, retype));
  }

  #put(name: string, change?: Stored | null): void {
    this.#updates.delete(name);
    if (change === undefined) this.changes.delete(name);
    else this.changes.set(name, change);
  }

  update(name: string, change: Change): void {
    checkedBytes(name, "");
    name = this.holderOf(name.normalize());
    this.#updates.set(name, [...this.#updates.get(name) ?? [], change]);
  }

  /** The entry that an update changes: for a link, its file. */
  holderOf(name: string): string {
    const { layout, changes } = this;
    if (!layout.entries.has(name)) return name;
    const end = follow(
      name,
      (path) =>
        changes.has(path)
          ? undefined
          : targetOf(layout, layout.entries.get(path)),
    );
    return typeof end === "string" && layout.entries.has(end) ? end : name;
  }

  delete(name: string): void {
    name = name.normalize();
    this.#put(name, this.layout.entries.has(name) ? null : undefined);
  }

  clear(): void {
    this.#forget();
    for (const name of this.layout.entries.keys()) this.delete(name);
  }

  /** The script as it would be saved. */
  preview(): Layout {
    try {
      return rewrite(this.#base, this.#allChanges(), this.chain).layout;
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** Saves the changes. True if the file was written. */
  async save(): Promise<boolean> {
    try {
      for (let tries = 1;; tries++) {
        await this.prepareTypes();
        if (!this.#isDue()) return false;
        if (await takeTurn(this.path, this.#attempt(tries))) return true;
      }
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** Saves without awaiting. It keeps types current once `prepareTypes` has run. */
  saveSync(): void {
    try {
      for (let tries = 1; this.#isDue(); tries++) {
        if (takeTurnSync(this.path, this.#attempt(tries))) return;
      }
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** Forgets the changes, and reads the file anew. */
  reopen(): void {
    this.#forget();
    const current = readIfThere(this.path);
    if (sameFile(current, this.#base.raw)) return;
    this.#base = takeSnapshot(this.layout.source.file, current);
    if (!this.#typistSuits()) this.#typist = undefined;
  }

  /** Loads what types need. Only a script that has them pays for the parsers. */
  async prepareTypes(): Promise<void> {
    if (!this.#hasTypes() || this.#typist) return;
    const { typistFor } = await import("../types/typist.ts");
    this.#typist = await typistFor(
      this.layout,
      await this.conclude?.(this.layout),
      this.wantsTypes,
    );
  }

  /** One try at saving, which gives true if it wrote the file. */
  #attempt(tries: number): Job<boolean> {
    const { file } = this.layout.source;
    if (tries > MAX_TRIES) throw conflict(file, "it keeps changing");
    return (current, replace) => {
      if (!sameFile(current, this.#base.raw)) {
        this.#rebase(takeSnapshot(file, current));
        if (!this.#typistSuits()) {
          this.#typist = undefined;
          return false;
        }
        if (!this.#isDue()) return false;
      }
      const next = rewrite(
        this.#base,
        this.#allChanges(),
        this.chain,
        this.#typist,
      );
      const differs = !sameFile(next.raw, current);
      if (differs && !replace(next.raw!)) return false;
      this.#base = next;
      this.#forget();
      return differs;
    };
  }

  /** The changes, and after them the updates, applied to the file as it was last read. */
  #allChanges(): Changes {
    const { changes, chain } = this;
    if (this.#updates.size === 0) return changes;
    const before = changes.size > 0
      ? rewrite(this.#base, changes, chain)
      : this.#base;
    return new Map([...changes, ...changesOf(this.#updates, before, chain)]);
  }

  #forget(): void {
    this.changes.clear();
    this.#updates.clear();
  }

  #failure(error: unknown): unknown {
    return error instanceof ChangeFailure
      ? error.cause
      : ioError("save", this.layout.source.file, error);
  }

  #hasTypes(): boolean {
    return this.wantsTypes || findTypes(this.layout) !== undefined;
  }

  #typistSuits(): boolean {
    return this.#hasTypes()
      ? !!this.#typist?.suits(this.layout)
      : !this.#typist;
  }

  #isDue(): boolean {
    return this.changes.size + this.#updates.size > 0 || !this.#base.raw ||
      this.#typist?.update(this.layout) !== undefined;
  }

  /** Moves the changes onto what someone else has saved, unless they collide. */
  #rebase(theirs: Snapshot): void {
    const { file } = this.layout.source;
    if (!theirs.raw) throw conflict(file, "it was deleted after it was opened");
    const agreed = new Set<string>();
    for (const [name, change] of this.changes) {
      if (sameEntry(this.layout, theirs.layout, name)) continue;
      if (!holds(theirs.layout, name, change, this.chain)) {
        const why = `${quote(name)} changed after it was opened`;
        throw conflict(file, why, name);
      }
      agreed.add(name);
    }
    for (const name of agreed) this.changes.delete(name);
    this.#base = theirs;
  }
}

function conflict(file: string, why: string, entry?: string): InlayError {
  const message =
    `Cannot save ${file}: ${why}. Nothing was written; open it again and repeat the change.`;
  return new InlayError("CONFLICT", printable(message), { file, entry });
}
