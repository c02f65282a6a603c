import { Chain } from "../chain/chain.ts";
import { InlayError } from "../error.ts";
import type { Files } from "../files/files.ts";
import { LOADED } from "../files/stored.ts";
import { closingSection } from "../format/closing_section.ts";
import { parseComments } from "../format/comment.ts";
import { languageOf } from "../format/language.ts";
import type { Layout } from "../format/layout.ts";
import type { Source } from "../format/source.ts";
import { MAX_BYTES } from "../limits.ts";
import {
  inBytes,
  type Origin,
  originOf,
  readSource,
  type ScriptLocation,
  toSource,
} from "../platform/script.ts";
import type { Plugin } from "../plugin/contract.ts";
import { warnIfFlattened } from "./bundled.ts";
import { deriveFiles } from "./derive.ts";
import type { OverrideOptions } from "./override.ts";
import { scriptStore } from "./store.ts";

/** Defined in the copy that a packed or built script holds, which no bundler has made. */
declare const IS_PACKED: true | undefined;

/** Options of {@linkcode load}. */
export interface LoadOptions {
  /** Formats and encodings, in order. `base64`, `gzip` and `br` are always there. */
  plugins?: readonly Plugin[];
  /** A directory, relative to the script, whose files replace entries of the same name. */
  preferFilesystem?: string | URL | OverrideOptions;
  /** Read every entry at once, so that faults show at start. */
  preload?: boolean;
  /** A pattern for header lines, in place of `@@ name`. Group 1 is the name. */
  header?: RegExp;
  /** The most bytes that one entry may have once decoded. 256 MiB by default. */
  maxEntryBytes?: number;
}

/**
 * Reads the files that a script carries: `load(import.meta)` for the calling
 * module's own, a path or URL for another script's, or `{ source }` for text.
 *
 * @example
 * ```ts
 * import { json, load } from "inlay";
 * import { assertEquals } from "@std/assert";
 *
 * const source = '/*! __DATA__\n@@ config.json\n{ "port": 8080 }\n*\/';
 * const files = await load({ source }, { plugins: [json()] });
 * assertEquals(files.get("config.json"), { port: 8080 });
 * ```
 */
export async function load<Entries = Record<string, unknown>>(
  from: ScriptLocation | { source: string },
  options: LoadOptions = {},
): Promise<Files<Entries>> {
  const { preferFilesystem, maxEntryBytes = MAX_BYTES } = options;
  if (!(maxEntryBytes >= 0)) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      "Cannot load: maxEntryBytes must be a number of bytes",
    );
  }
  const [origin, source] = await open(from);

  const overrides = preferFilesystem && await import("./override.ts");
  const mayHaveNone = () =>
    !!overrides && overrides.bringsFiles(origin, preferFilesystem!);
  const layout = await readLayout(source, options.header, mayHaveNone);
  if (origin.running && typeof IS_PACKED === "undefined") {
    warnIfFlattened(layout);
  }
  const chain = await Chain.of(options.plugins);
  const stored = scriptStore(layout, chain, maxEntryBytes);
  const store = overrides
    ? overrides.withOverrides(stored, origin, preferFilesystem!, maxEntryBytes)
    : stored;
  const files = deriveFiles<Entries>(
    { ...store, [LOADED]: { from, options } },
    chain,
  );
  if (options.preload) {
    files.text();
    files.all();
  }
  return files;
}

async function open(
  from: ScriptLocation | { source: string },
): Promise<[Origin, Source]> {
  const text = (from as { source?: string } | undefined)?.source;
  if (typeof text === "string") {
    const file = "<source>";
    return [{ file }, toSource(file, text)];
  }
  const origin = originOf(from as ScriptLocation);
  return [origin, await readSource(origin)];
}

/** Finds a script's sections. Only an unusual script pays for the whole parser. */
async function readLayout(
  source: Source,
  header: RegExp | undefined,
  mayHaveNone: () => boolean,
): Promise<Layout<Source>> {
  const usual = !header && languageOf(source) === "javascript" &&
    closingSection(source);
  if (usual) return parseComments(source, usual);
  return (await import("../format/lexer/parse.ts")).parseRequired(
    inBytes(source),
    header,
    mayHaveNone,
  );
}
