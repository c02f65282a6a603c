// The entries of one script, each decoded when it is first asked for.

import type { Chain } from "../chain/chain.ts";
import { decodeEntry, textOrBytes } from "../chain/decode.ts";
import type { Place } from "../error.ts";
import type { Stat } from "../files/files.ts";
import { notInScript } from "../files/missing.ts";
import { STORED } from "../files/stored.ts";
import type { Entry, Layout } from "../format/layout.ts";
import { encodingsOf } from "../format/read_entry.ts";
import type { Source } from "../format/source.ts";
import { type Store, toText } from "./derive.ts";

export interface ScriptStore extends Store {
  /** What is known of an entry without decoding it. */
  header(name: string): Pick<Stat, "line" | "attributes">;
}

export function scriptStore(
  layout: Layout<Source>,
  chain: Chain,
  maxBytes: number,
): ScriptStore {
  const { source, sections, entries } = layout;
  const decoded = new Map<Entry, Uint8Array>();

  // `serve` asks for these at every request.
  const headerLines = new Map<Entry, number>();

  function lineOfHeader(entry: Entry): number {
    if (!headerLines.has(entry)) {
      headerLines.set(entry, source.lineAt(entry.start));
    }
    return headerLines.get(entry)!;
  }

  const lookUp = (name: string) =>
    entries.get(name) ?? entries.get(name?.normalize?.());

  function find(name: string): Entry {
    const entry = lookUp(name);
    if (entry) return entry;
    throw notInScript(name, layout);
  }

  function bytesOf(entry: Entry): Uint8Array {
    const bytes = decoded.get(entry) ??
      decodeEntry(layout, entry, chain, maxBytes);
    decoded.set(entry, bytes);
    return bytes;
  }

  function locate(entry: Entry, line?: number): Place {
    // The lines of encoded content are not lines of the script.
    const inScript = line && encodingsOf(entry.attributes).length === 0;
    return {
      file: source.file,
      line: inScript
        ? source.lineAt(entry.body) + line - 1
        : lineOfHeader(entry),
    };
  }

  function textOf(entry: Entry): string {
    return toText(
      bytesOf(entry),
      entry.name || undefined,
      (line) => locate(entry, line),
    );
  }

  return {
    label: source.file,
    [STORED]: (name) => ({ source, entry: find(name) }),
    names: () => entries.keys(),
    has: (name) => lookUp(name) !== undefined,
    bytes: (name) => new Uint8Array(bytesOf(find(name))),
    content: (name) => textOrBytes(bytesOf(find(name))),
    locate: (name, line) => locate(find(name), line),
    text(name) {
      if (name !== undefined) return textOf(find(name));
      return sections.map(({ unnamed }) => textOf(unnamed)).join("");
    },
    header(name) {
      const entry = find(name);
      return { line: lineOfHeader(entry), attributes: [...entry.attributes] };
    },
    stat(name) {
      const entry = find(name);
      return {
        name: entry.name,
        size: bytesOf(entry).length,
        line: lineOfHeader(entry),
        attributes: [...entry.attributes],
        origin: "embedded",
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
