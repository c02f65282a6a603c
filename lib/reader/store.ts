// The entries of one script, each decoded when it is first asked for.

import type { Chain } from "../chain/chain.ts";
import { decodeEntry, textOrBytes } from "../chain/decode.ts";
import type { Place } from "../error.ts";
import type { Embedded, Stat } from "../files/files.ts";
import { notInScript } from "../files/missing.ts";
import { STORED, TARGET } from "../files/stored.ts";
import type { Entry, Layout } from "../format/layout.ts";
import { destinationOf, holderOf, isLink, targetOf } from "../format/link.ts";
import { encodingsOf, LINK } from "../format/read_entry.ts";
import type { Source } from "../format/source.ts";
import { decodeText } from "../format/text.ts";
import { notText, type Store } from "./derive.ts";

export interface ScriptStore extends Store {
  facts(): Facts;
}

/** What is known of a script's entries, besides their content. */
interface Facts extends Pick<Store, "locate" | "stat"> {
  embedded(name: string, options?: { keep?: string }): Embedded;
  /** What is known of an entry without decoding it. */
  header(name: string): Pick<Stat, "line" | "attributes">;
  /** The name that links lead this one to. */
  destination(name: string): string | undefined;
  /** The entry of a name that is spelt otherwise than its header, or that goes through a link. */
  lookUp(name: string): Entry | undefined;
  find(name: string): Entry;
  /** The entry that has a name's content. */
  holder(name: string): Entry;
  /** With no name, the unnamed text. */
  text(name?: string): string;
}

export function scriptStore(
  layout: Layout<Source>,
  chain: Chain,
  maxBytes: number,
): ScriptStore {
  const { source, entries } = layout;
  const decoded = new Map<Entry, Uint8Array>();
  let known: Facts | undefined;
  const facts = () =>
    known ??= factsOf(
      layout,
      bytesOf,
      (entry, keep) => decodeEntry(layout, entry, chain, maxBytes, keep),
    );

  function bytesOf(entry: Entry): Uint8Array {
    if (!decoded.has(entry)) {
      decoded.set(entry, decodeEntry(layout, entry, chain, maxBytes));
    }
    return decoded.get(entry)!;
  }

  function contentOf(name: string): Uint8Array {
    const entry = entries.get(name);
    return bytesOf(
      entry && !entry.attributes.includes(LINK) ? entry : facts().holder(name),
    );
  }

  return {
    label: source.file,
    facts,
    names: () => entries.keys(),
    has: (name) => entries.has(name) || !!facts().lookUp(name),
    bytes: (name) => new Uint8Array(contentOf(name)),
    content: (name) => textOrBytes(contentOf(name)),
    text: (name) =>
      (name === undefined ? name : decodeText(contentOf(name))) ??
        facts().text(name),
    locate: (name, line) => facts().locate(name, line),
    stat: (name) => facts().stat(name),
    embedded: (name, options) => facts().embedded(name, options),
    [STORED]: (name) => ({ source, entry: facts().find(name) }),
    [TARGET]: (name) => targetOf(layout, entries.get(name)),
  };
}

// Rare.
/** `bytesOf` keeps what it decodes, and `decode` does not. */
function factsOf(
  layout: Layout<Source>,
  bytesOf: (entry: Entry) => Uint8Array,
  decode: (entry: Entry, keep?: string) => Embedded["bytes"],
): Facts {
  const { source, sections, entries } = layout;
  const hasLinks = [...entries.values()].some(isLink);

  // `serve` asks for these at every request.
  const headerLines = new Map<Entry, number>();
  function lineOfHeader(entry: Entry): number {
    if (!headerLines.has(entry)) {
      headerLines.set(entry, source.lineAt(entry.start));
    }
    return headerLines.get(entry)!;
  }

  function destination(name: string): string | undefined {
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

  const textOf = (entry: Entry) =>
    decodeText(bytesOf(entry)) ??
      notText(
        bytesOf(entry),
        entry.name || undefined,
        (line) => locate(entry, line),
      );

  return {
    destination,
    lookUp,
    find,
    holder,
    locate: (name, line) => locate(holder(name), line),
    text: (name) =>
      name === undefined
        ? sections.map(({ unnamed }) => textOf(unnamed)).join("")
        : textOf(holder(name)),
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
    embedded: (name, options) => ({
      bytes: decode(holder(name), options?.keep),
      attributes: attributesOf(find(name)),
    }),
  };
}
