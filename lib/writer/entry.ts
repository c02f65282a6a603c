// From content to the text of an entry: header and lines.

import type { Chain } from "../chain/chain.ts";
import { InlayError, messageOf, quote } from "../error.ts";
import { isValidName } from "../format/read_entry.ts";
import { exactText, toBytes } from "../format/text.ts";
import { writeContent, writeHeader } from "../format/write_entry.ts";
import { entryTooLarge, MAX_BYTES, nameTooLong } from "../limits.ts";

/** How to store an entry. None of these changes what a reader gets. */
export interface StoreOptions {
  /** Encodings to apply, in order: `"base64"`, or a plugin's own. */
  encoding?: string | readonly string[];
  /** Use gzip, or with `"br"` Brotli, if that makes the entry smaller. */
  compress?: boolean | "br";
  /** Extract with the execute bit. By default an entry keeps what it had. */
  executable?: boolean;
}

/** An error that reads `Cannot store "name": <why>`. */
export function storeError(
  name: string,
  why: string,
  code: InlayError["code"] = "INVALID_ARGUMENT",
  cause?: unknown,
): InlayError {
  const message = `Cannot store ${quote(name)}: ${why}`;
  return new InlayError(code, message, { entry: name, cause });
}

/** Runs a step of a plugin, and names the entry if it fails. */
export function attempt<T>(name: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof InlayError) {
      throw storeError(name, `it ${error.message}`, error.code, error);
    }
    throw storeError(name, messageOf(error), "INVALID_CONTENT", error);
  }
}

/** An entry for a JavaScript or TypeScript script. */
export function commentEntry(
  name: string,
  bytes: Uint8Array,
  { encoding = [], compress, executable }: StoreOptions,
  chain: Chain,
): string {
  function form(encodings: string[]): string {
    let content = bytes;
    for (const each of encodings) content = encode(name, content, each, chain);
    let text = exactText(content);
    if (text === undefined) {
      encodings = [...encodings, "base64"];
      text = exactText(encode(name, content, "base64", chain))!;
    }
    const body = writeContent(text);
    const attributes = [...encodings, ...body.flags];
    if (executable) attributes.push("executable");
    return writeHeader({ name, attributes }) + body.text;
  }

  const encodings = [encoding].flat();
  const compression = compress === "br" ? "br" : "gzip";
  if (!compress || encodings.includes(compression)) return form(encodings);
  const packed = form([compression, ...encodings]);
  // No form is under half the content: at best, CRLF halves blank lines.
  if (encodings.length === 0 && packed.length < bytes.length / 2) return packed;
  const plain = form(encodings);
  return toBytes(packed).length < toBytes(plain).length ? packed : plain;
}

export function encode(
  name: string,
  bytes: Uint8Array,
  encoding: string,
  chain: Chain,
): Uint8Array {
  const codec = chain.encoding(encoding);
  if (!codec?.encode) {
    throw storeError(name, `no plugin writes the encoding ${quote(encoding)}`);
  }
  return attempt(name, () => toBytes(codec.encode!(bytes)));
}

/** A copy of the content, so that the caller may go on to change theirs. */
export function checkedBytes(name: string, content: unknown): Uint8Array {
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
