// Keeps the block that declares `Entries` true to the entries.

import { csv } from "../../plugins/csv.ts";
import { json } from "../../plugins/json.ts";
import { jsonc } from "../../plugins/jsonc.ts";
import { toml } from "../../plugins/toml.ts";
import { trim } from "../../plugins/trim.ts";
import { yaml } from "../../plugins/yaml.ts";
import { Chain } from "../chain/chain.ts";
import { decodeEntry, textOrBytes } from "../chain/decode.ts";
import { InlayError } from "../error.ts";
import type { Entry, Layout } from "../format/layout.ts";
import { LF } from "../format/source.ts";
import type { Plugin } from "../plugin/contract.ts";
import { findTypes, type Span, writeTypes } from "./block.ts";
import { keyOf, typeOf } from "./shape.ts";
import { usageOf } from "./usage.ts";
import { codeSpans, wordsOf } from "./words.ts";

const PLUGINS: Record<string, (options: object) => Plugin> = {
  csv,
  json,
  jsonc,
  toml,
  trim,
  yaml,
};

/** Tells `Files` that the names are all there are; see `EntryName`. */
const MARK = '"": never;';

export interface Typist {
  /** Whether a script still reads with the plugins that this was made for. */
  suits(layout: Layout): boolean;
  /** The lines that make the block current, or add one. Undefined if it is current. */
  update(layout: Layout): (Span & { text: string }) | undefined;
}

/** Loads the parsers that the script uses, so that the rest needs no waiting. */
export async function typistFor(layout: Layout): Promise<Typist> {
  const usage = usageOf(layout);
  const chain = await Chain.of(
    usage.plugins.map(({ name, options }) => PLUGINS[name](options)),
  );
  const own = new Chain();
  if (usage.unknown !== "all") own.addFormat(usage.unknown, {});

  function typeOfEntry(layout: Layout, entry: Entry): string {
    const { name } = entry;
    if (usage.unknown === "all" || own.formatsFor(name).length > 0) {
      return "unknown";
    }
    try {
      const content = textOrBytes(decodeEntry(layout, entry, chain));
      return typeOf(chain.read(name, content, () => ({ file: "", line: 1 })));
    } catch (error) {
      // `check` names the fault; it must not keep a script from being saved.
      if (error instanceof InlayError) return "unknown";
      throw error;
    }
  }

  return {
    suits: (layout) =>
      JSON.stringify(usageOf(layout)) === JSON.stringify(usage),
    update(layout) {
      const members = [...layout.entries.values()]
        .map((entry) => `${keyOf(entry.name)}: ${typeOfEntry(layout, entry)};`);
      const old = findTypes(layout);
      const had = old &&
        layout.source.text(old.start, old.end).replaceAll("\r\n", "\n");
      const text = writeTypes([MARK, ...members], isTypeScript(layout, had));
      if (had?.trimEnd() === text.trimEnd()) return undefined;
      return old ? { ...old, text } : addition(layout, text);
    },
  };
}

/** With no extension to go by, JSDoc is safe unless the script shows types already. */
function isTypeScript(layout: Layout, block?: string): boolean {
  const { file } = layout.source;
  if (/\.[cm]?[jt]sx?$/i.test(file)) return /tsx?$/i.test(file);
  return block
    ? !block.includes("@typedef")
    : / < Entries > /.test(codeOf(layout));
}

function codeOf(layout: Layout): string {
  return codeSpans(layout).flatMap((span) =>
    wordsOf(layout.source.text(...span))
  ).join(" ");
}

/** A new block goes above the last section, so that no line of code above it moves. */
function addition(layout: Layout, block: string): Span & { text: string } {
  const { source, sections } = layout;
  const code = codeSpans(layout).map((span) => source.text(...span)).join("");
  if (
    /\b(interface|type|class) Entries [{=<e]/.test(codeOf(layout)) ||
    /\} *Entries\b/.test(code)
  ) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      "Cannot add the types: the script declares Entries already; remove that first",
      { file: source.file },
    );
  }
  const opener = sections.at(-1)!.unnamed.start;
  const start = source.bytes[opener - 1] === LF ? opener : source.bytes.length;
  return { start, end: start, text: start === opener ? block + "\n" : block };
}
