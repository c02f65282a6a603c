// A project's deno.json or package.json, with changes that keep its comments and layout.

import { existsSync, readFileSync } from "node:fs";
import { patchJson } from "../../plugins/json/json_patch.ts";
import { InlayError, printable, quote } from "../error.ts";
import { encodeLike } from "../format/encode_like.ts";
import { toBytes } from "../format/text.ts";
import { type Json, parseJson, readText } from "../project/read.ts";

export class Manifest {
  readonly value: Json;
  readonly #text: string;
  #isChanged = false;

  /** `initial` is what a file that is not there yet starts with. */
  constructor(readonly file: string, initial: Json = {}) {
    const exists = existsSync(file);
    this.#text = exists ? readText(file) : "";
    this.value = exists ? parseJson(file, this.#text) : initial;
    if (Array.isArray(this.value)) throw this.#refusal("it holds a list");
  }

  /** Adds a member to one of the file's tables. One that is there stays. */
  add(table: string, key: string, value: string): void {
    const members = this.value[table] ??= {};
    if (typeof members !== "object" || Array.isArray(members)) {
      throw this.#refusal(`${quote(table)} is not an object`);
    }
    if (key in members) return;
    members[key] = value;
    this.#isChanged = true;
  }

  /** Undefined if the file stays as it is. */
  content(): Uint8Array | undefined {
    if (!this.#isChanged) return undefined;
    const fresh = JSON.stringify(this.value, null, 2) + "\n";
    if (/^\s*(\{\s*\}\s*)?$/.test(this.#text)) return toBytes(fresh);
    const hasValue = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*\{/.test(this.#text);
    const text = hasValue
      ? patchJson(this.#text, this.value)
      : `${this.#text}\n${fresh}`;
    return encodeLike(text, readFileSync(this.file));
  }

  #refusal(why: string): InlayError {
    const { file } = this;
    const message = printable(`Cannot add to ${file}: ${why}; fix it first`);
    return new InlayError("INVALID_CONTENT", message, { file });
  }
}
