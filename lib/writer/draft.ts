// A script's file and the changes that wait to be saved in it.

import { fromFileUrl, resolve } from "@std/path";
import { Chain } from "../chain/chain.ts";
import { InlayError, ioError, printable, quote } from "../error.ts";
import type { Layout } from "../format/layout.ts";
import { isValidName } from "../format/read_entry.ts";
import { toBytes } from "../format/text.ts";
import { entryTooLarge, MAX_BYTES, nameTooLong } from "../limits.ts";
import { originOf, type ScriptLocation } from "../platform/script.ts";
import type { Plugin } from "../plugin/contract.ts";
import { findTypes } from "../types/block.ts";
import type { Typist } from "../types/typist.ts";
import type { Conclusion } from "../types/usage.ts";
import { commentEntry, storeError, type StoreOptions } from "./entry.ts";
import { perlBytes, perlEntry } from "./perl.ts";
import { type Changes, holds, rewrite, sameEntry } from "./rewrite.ts";
import {
  readIfThere,
  sameFile,
  type Snapshot,
  takeSnapshot,
} from "./snapshot.ts";
import { type Job, takeTurn, takeTurnSync } from "./turn.ts";

const MAX_TRIES = 5;

export class Draft {
  /** Only real differences from the file: setting what it has leaves none. */
  readonly changes: Changes = new Map();
  /** Whether to add the block of types. One that is there is always kept current. */
  wantsTypes = false;
  /** Reads the script's code. Without it, the block of types is believed. */
  conclude?: (layout: Layout) => Promise<Conclusion>;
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
    const { file, path } = originOf(from);
    if (!path) {
      const message = `Cannot edit ${quote(file)}: it is not a local file`;
      throw new InlayError("INVALID_ARGUMENT", message, { file });
    }
    const absolute = resolve(path instanceof URL ? fromFileUrl(path) : path);
    const base = takeSnapshot(file, readIfThere(absolute));
    return new Draft(absolute, await Chain.of(plugins), base);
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
    let bytes = checkedBytes(name, content);
    name = name.normalize();
    const { layout, isPerl } = this.#base;
    const had = this.changes.has(name)
      ? this.changes.get(name)?.executable
      : layout.entries.get(name)?.attributes.includes("executable");
    const executable = !isPerl && Boolean(options.executable ?? had);
    const isThere = () =>
      !retype && holds(layout, name, { bytes, executable }, this.chain);

    if (isPerl && !isThere()) bytes = perlBytes(bytes, options, layout.source);
    if (isThere()) return void this.changes.delete(name);
    const text = isPerl
      ? perlEntry(name, bytes, options, this.chain, layout)
      : commentEntry(name, bytes, { ...options, executable }, this.chain);
    this.changes.set(name, { bytes, executable, text });
  }

  delete(name: string): void {
    name = name.normalize();
    if (this.layout.entries.has(name)) this.changes.set(name, null);
    else this.changes.delete(name);
  }

  /** The script as it would be saved. */
  preview(): Layout {
    return rewrite(this.#base, this.changes, this.chain).layout;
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
      throw ioError("save", this.layout.source.file, error);
    }
  }

  /** Saves without awaiting. It keeps types current once `prepareTypes` has run. */
  saveSync(): void {
    try {
      for (let tries = 1; this.#isDue(); tries++) {
        if (takeTurnSync(this.path, this.#attempt(tries))) return;
      }
    } catch (error) {
      throw ioError("save", this.layout.source.file, error);
    }
  }

  /** Forgets the changes, and reads the file anew. */
  reopen(): void {
    this.changes.clear();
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
      const next = rewrite(this.#base, this.changes, this.chain, this.#typist);
      if (!replace(next.raw!)) return false;
      this.#base = next;
      this.changes.clear();
      return true;
    };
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
    return this.changes.size > 0 || !this.#base.raw ||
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

/** A copy of the content, so that the caller may go on to change theirs. */
function checkedBytes(name: string, content: unknown): Uint8Array {
  if (typeof name !== "string" || !isValidName(name)) {
    throw storeError(name, "a name needs some text, and no control characters");
  }
  const excess = nameTooLong(name);
  if (excess) {
    throw storeError(name.slice(0, 40) + "...", `its name ${excess}`, "LIMIT");
  }
  if (typeof content !== "string" && !(content instanceof Uint8Array)) {
    throw storeError(
      name,
      "it is not a string or bytes; add a plugin that writes it, such as json()",
    );
  }
  if (typeof content === "string" && /\p{Cs}/u.test(content)) {
    throw storeError(
      name,
      "it has half a surrogate pair, which UTF-8 cannot hold",
    );
  }
  const bytes = typeof content === "string"
    ? toBytes(content)
    : new Uint8Array(content);
  if (bytes.length <= MAX_BYTES) return bytes;
  throw storeError(name, `it ${entryTooLarge(MAX_BYTES)}`, "LIMIT");
}
