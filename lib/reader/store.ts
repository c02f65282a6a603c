// The entries of one script, with any override files laid over them.

import type { Chain } from "../chain/chain.ts";
import { decodeEntry, textOrBytes } from "../chain/decode.ts";
import { type Place, readError } from "../error.ts";
import { notInScript } from "../files/missing.ts";
import type { Entry, Layout } from "../format/layout.ts";
import { encodingsOf } from "../format/read_entry.ts";
import { decodeText, lineOfBadByte } from "../format/text.ts";
import type { Store } from "./derive.ts";
import type { Overrides } from "./override.ts";

export function scriptStore(
  layout: Layout,
  chain: Chain,
  maxBytes: number,
  overrides?: Overrides,
): Store {
  const { source, sections, entries } = layout;
  const decoded = new Map<Entry, Uint8Array>();

  const lookUp = (name: string) =>
    entries.get(name) ?? entries.get(name?.normalize?.());

  function find(name: string): Entry {
    const entry = lookUp(name);
    if (entry) return entry;
    throw notInScript(name, layout);
  }

  function embeddedBytes(entry: Entry): Uint8Array {
    const bytes = decoded.get(entry) ??
      decodeEntry(layout, entry, chain, maxBytes);
    decoded.set(entry, bytes);
    return bytes;
  }

  function bytesOf(entry: Entry): Uint8Array {
    return overrides?.(entry.name)?.bytes ?? embeddedBytes(entry);
  }

  function locate(entry: Entry, line?: number): Place {
    const override = entry.name && overrides?.(entry.name);
    if (override) return { file: override.file, line: line ?? 1 };
    // The lines of encoded content are not lines of the script.
    const inScript = line && encodingsOf(entry.attributes).length === 0;
    return {
      file: source.file,
      line: inScript
        ? source.lineAt(entry.body) + line - 1
        : source.lineAt(entry.start),
    };
  }

  function toText(entry: Entry, bytes: Uint8Array): string {
    const text = decodeText(bytes);
    if (text !== undefined) return text;
    const place = locate(entry, lineOfBadByte(bytes));
    throw readError(
      "NOT_TEXT",
      { ...place, entry: entry.name || undefined },
      "is not UTF-8; save it as UTF-8, or read it with bytes()",
    );
  }

  function unnamedText(): string {
    return sections
      .map(({ unnamed }) => toText(unnamed, embeddedBytes(unnamed)))
      .join("");
  }

  return {
    names: () => entries.keys(),
    has: (name) => lookUp(name) !== undefined,
    bytes: (name) => new Uint8Array(bytesOf(find(name))),
    locate: (name, line) => locate(find(name), line),
    text(name) {
      if (name === undefined) return unnamedText();
      const entry = find(name);
      return toText(entry, bytesOf(entry));
    },
    content: (name) => textOrBytes(bytesOf(find(name))),
    stat(name) {
      const entry = find(name);
      const override = overrides?.(entry.name);
      return {
        name: entry.name,
        size: (override?.bytes ?? embeddedBytes(entry)).length,
        line: source.lineAt(entry.start),
        attributes: [...entry.attributes],
        origin: override ? "filesystem" : "embedded",
      };
    },
    embedded(name, options) {
      const entry = find(name);
      return {
        bytes: decodeEntry(layout, entry, chain, maxBytes, options?.keep),
        attributes: [...entry.attributes],
      };
    },
  };
}
