// The type that `get` gives for an entry, under one usage or under several.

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
import { holderOf } from "../format/link.ts";
import type { Plugin } from "../plugin/contract.ts";
import { keyOf, typeOf } from "./shape.ts";
import { FORMATS, type Usage } from "./usage.ts";

export type Reading = (
  name: string,
  bytes: (chain: Chain) => Uint8Array,
) => string;

const PLUGINS: Record<string, (options: object) => Plugin> = {
  csv,
  json,
  jsonc,
  toml,
  trim,
  yaml,
};

/** Loads the parsers that a usage has, so that the rest needs no waiting. */
export async function readingOf({ plugins, unknown }: Usage): Promise<Reading> {
  if (unknown === "all") return () => "unknown";
  const chain = await Chain.of(
    plugins.map(({ name, options }) => PLUGINS[name](options)),
  );
  const others = new Chain();
  others.addFormat(unknown, {});

  return (name, bytes) => {
    if (others.formatsFor(name).length > 0) return "unknown";
    try {
      const content = textOrBytes(bytes(chain));
      return typeOf(chain.read(name, content, () => ({ file: "", line: 1 })));
    } catch (error) {
      // `check` names the fault; it must not keep a script from being saved.
      if (error instanceof InlayError) return "unknown";
      throw error;
    }
  };
}

export function typeOfEntry(
  read: Reading,
  layout: Layout,
  entry: Entry,
): string {
  return read(
    entry.name,
    (chain) => decodeEntry(layout, holderOf(layout, entry), chain),
  );
}

/**
 * For a block that remembers no usage, as those of release 0.1 do not. Its own
 * lines show which readings can be the script's, and where those differ on an
 * entry, the type is unknown.
 */
export async function readingShownBy(
  block: string,
  layout: Layout,
): Promise<Reading> {
  const every = (options: Usage["plugins"][0]["options"]) =>
    Object.keys(FORMATS).map((name) => ({ name, options }));
  const readings = await Promise.all(
    [[], every({}), every({ header: false, schema: "core" })]
      .map((plugins) => readingOf({ plugins, unknown: [] })),
  );
  const extensionOf = (name: string) =>
    /\.[^./]*$/.exec(name.toLowerCase())?.[0];
  const possible = new Map<string | undefined, Reading[]>();
  const unseen = block.includes(": unknown;\n") ? [] : readings;
  for (const entry of layout.entries.values()) {
    const fits = (read: Reading) =>
      block.includes(
        ` ${keyOf(entry.name)}: ${typeOfEntry(read, layout, entry)};\n`,
      );
    possible.set(
      extensionOf(entry.name),
      (possible.get(extensionOf(entry.name)) ?? readings).filter(fits),
    );
  }

  return (name, bytes) => {
    const types = new Set(
      (possible.get(extensionOf(name)) ?? unseen).map((read) =>
        read(name, bytes)
      ),
    );
    return types.size === 1 ? [...types][0] : "unknown";
  };
}
