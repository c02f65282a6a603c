// For `edit(files)`: sends each change to the script, or to the file that overrides
// its entry, so that a reader sees the same as if there were no overrides.

import type { Files } from "../files/files.ts";
import {
  type Loaded,
  NEW_FILES,
  OVERRIDE,
  type ShowsStored,
} from "../files/stored.ts";
import { isOverridden } from "../files/shown.ts";
import type { Draft } from "./draft.ts";
import { checkedBytes, type StoreOptions } from "./entry.ts";
import { conflictOn, FileDraft } from "./file_draft.ts";
import { readIfThere } from "./snapshot.ts";
import type { Change } from "./update.ts";

export class OverriddenDraft {
  readonly #disk: FileDraft;
  /** The file of each name that had one when the edit began. */
  readonly #known = new Map<string, string>();
  /** Names whose change goes to the script alone, and those whose change goes there too. */
  readonly #inScript = new Set<string>();
  readonly #inBoth = new Set<string>();

  constructor(
    readonly script: Draft,
    readonly files: Files,
    readonly loaded: Loaded,
  ) {
    this.#disk = new FileDraft(script.chain);

    for (const name of this.#names()) {
      try {
        this.#learn(name);
      } catch {
        // A file that cannot be read matters only if its entry is changed.
      }
    }
  }

  set(
    name: string,
    content: string | Uint8Array,
    options: StoreOptions = {},
  ): void {
    const bytes = checkedBytes(name, content);
    name = name.normalize();
    const file = this.#fileOf(name);
    // The execute bit that a reader sees is the entry's.
    const changesBit = options.executable !== undefined &&
      this.script.layout.entries.has(name);
    if (this.#goesToScript(name, file, changesBit)) {
      this.script.set(name, content, options);
    }
    if (file) this.#disk.set(file, name, bytes, options.executable);
  }

  update(name: string, change: Change): void {
    checkedBytes(name, "");
    name = name.normalize();
    if (!this.#fileOf(name)) name = this.script.holderOf(name);
    const file = this.#fileOf(name);
    if (file && !this.#isShown(name)) this.#disk.set(file, name, null);
    if (this.#goesToScript(name, file)) this.script.update(name, change);
    if (file) this.#disk.update(file, name, change);
  }

  delete(name: string): void {
    name = name.normalize();
    const file = this.#fileOf(name);
    if (file) this.#disk.forget(file);
    for (const shown of this.#newFilesOf(name)) {
      this.#disk.set(shown.file, name, null);
    }
    this.#inScript.delete(name);
    this.#inBoth.delete(name);
    this.script.delete(name);
  }

  clear(): void {
    for (const name of [...this.#names(), ...this.#inScript, ...this.#inBoth]) {
      this.delete(name);
    }
  }

  async save(): Promise<boolean> {
    for (const name of this.#inScript) {
      // It has appeared meanwhile, and would hide the change.
      const file = this.#overrideOf(name)?.file;
      if (file) throw conflictOn(file);
    }
    this.#disk.check();
    const changes = [await this.script.save(), await this.#disk.save()];
    this.#inScript.clear();
    this.#inBoth.clear();
    return changes.includes(true);
  }

  #names(): Set<string> {
    return new Set([
      ...this.script.layout.entries.keys(),
      ...this.files.names(),
    ]);
  }

  #overrideOf(name: string): { file: string; bytes?: Uint8Array } | undefined {
    const { files } = this;
    const own = (files as ShowsStored)[OVERRIDE];
    if (own) return own(name);
    // An older Inlay may have loaded them.
    if (!files.has(name) || !isOverridden(files, name)) return undefined;
    const { file } = files.locate(name);
    return { file, bytes: readIfThere(file) };
  }

  /** The files that are shown whether or not the script has their entry. */
  #newFilesOf(name: string): { file: string; bytes?: Uint8Array }[] {
    const own = (this.files as ShowsStored)[NEW_FILES];
    if (own) return own(name);
    // An older Inlay has one folder.
    const { newFiles } = Object(this.loaded.options.preferFilesystem);
    const override = newFiles && this.files.has(name) && this.#overrideOf(name);
    return override ? [override] : [];
  }

  #learn(name: string): void {
    const { file, bytes } = this.#overrideOf(name) ?? {};
    if (!file) return;
    this.#known.set(name, file);
    this.#disk.know(file, bytes);
    for (const shown of this.#newFilesOf(name)) {
      this.#disk.know(shown.file, shown.bytes);
    }
  }

  #fileOf(name: string): string | undefined {
    const known = this.#known.get(name);
    if (known && this.#disk.wasThere(known)) return known;
    // A file for a name that nothing showed may have lain there all along.
    if (!this.script.layout.entries.has(name) && !this.files.has(name)) {
      this.#learn(name);
    }
    return this.#overrideOf(name)?.file;
  }

  /** Whether a reader would see the name, with the changes so far. */
  #isShown(name: string): boolean {
    const { layout, changes } = this.script;
    if (this.#inBoth.has(name)) return true;
    if (changes.get(name) === null) return false;
    return layout.entries.has(name) ||
      this.#newFilesOf(name).length > 0;
  }

  /** A file counts for nothing without its entry, so a missing one is stored too. */
  #goesToScript(name: string, file?: string, mustGo = false): boolean {
    if (!file) this.#inScript.add(name);
    else if (mustGo || !this.#isShown(name)) this.#inBoth.add(name);
    return !file || this.#inBoth.has(name);
  }
}
