// The entries of one script, each decoded when it is first asked for.

import type { Chain } from "../chain/chain.ts";
import { decodeEntry, textOrBytes } from "../chain/decode.ts";
import type { Place } from "../error.ts";
import type { Stat } from "../files/files.ts";
import { notInScript } from "../files/missing.ts";
import { STORED, TARGET } from "../files/stored.ts";
import type { Entry, Layout } from "../format/layout.ts";
import { destinationOf, holderOf, isLink, targetOf } from "../format/link.ts";
import { encodingsOf } from "../format/read_entry.ts";
import type { Source } from "../format/source.ts";
import { type Store, toText } from "./derive.ts";

export interface ScriptStore extends Store {
  /** What is known of an entry without decoding it. */
  header(name: string): Pick<Stat, "line" | "attributes">;
  /** The name that links lead this one to. */
  destination(name: string): string | undefined;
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

  let hasLinks: boolean | undefined;

  function destination(name: string): string | undefined {
    hasLinks ??= [...entries.values()].some(isLink);
    if (
      !hasLinks || typeof name !== "string" || /(^|\/)\.{0,2}(\/|$)/.test(name)
    ) return undefined;
    const end = destinationOf(layout, name.normalize());
    return typeof end === "string" ? end : undefined;
  }

  const lookUp = (name: string) =>
    entries.get(name) ?? entries.get(name?.normalize?.()) ??
      entries.get(destination(name)!);

  function find(name: string): Entry {
    const entry = lookUp(name);
    if (entry) return entry;
    throw notInScript(name, layout);
  }

  const holder = (name: string) => holderOf(layout, find(name));

  /** A link has those of its file too. */
  const attributesOf = (
    entry: Entry,
  ) => [
    ...new Set([...holderOf(layout, entry).attributes, ...entry.attributes]),
  ];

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
    [TARGET]: (name) => targetOf(layout, entries.get(name)),
    destination,
    names: () => entries.keys(),
    has: (name) => lookUp(name) !== undefined,
    bytes: (name) => new Uint8Array(bytesOf(holder(name))),
    content: (name) => textOrBytes(bytesOf(holder(name))),
    locate: (name, line) => locate(holder(name), line),
    text(name) {
      if (name !== undefined) return textOf(holder(name));
      return sections.map(({ unnamed }) => textOf(unnamed)).join("");
    },
    header(name) {
      const entry = find(name);
      const { attributes } = entries.get(destination(name)!) ?? entry;
      return { line: lineOfHeader(entry), attributes: [...attributes] };
    },
    stat(name) {
      const entry = find(name);
      return {
        name: entry.name,
        size: bytesOf(holder(name)).length,
        line: lineOfHeader(entry),
        attributes: attributesOf(entry),
        origin: "embedded",
        ...isLink(entry) && { link: targetOf(layout, entry) },
      };
    },
    embedded(name, options) {
      return {
        bytes: decodeEntry(
          layout,
          holder(name),
          chain,
          maxBytes,
          options?.keep,
        ),
        attributes: attributesOf(find(name)),
      };
    },
  };
}
