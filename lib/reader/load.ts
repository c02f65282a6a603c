import { Chain } from "../chain/chain.ts";
import { InlayError } from "../error.ts";
import type { Files } from "../files/files.ts";
import { LOADED } from "../files/stored.ts";
import { closingSection } from "../format/closing_section.ts";
import { parseComments } from "../format/comment.ts";
import { isJavaScript } from "../format/language.ts";
import type { Entry, Layout } from "../format/layout.ts";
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
import { deriveFiles, type Store } from "./derive.ts";
import type { OverrideOptions } from "./folders.ts";
import { scriptStore } from "./store.ts";

/** Defined in the copy that a packed or built script holds, which no bundler has made. */
declare const IS_PACKED: true | undefined;

/** Options of {@linkcode load}. */
export interface LoadOptions {
  /** Formats and encodings, in order. `base64`, `gzip` and `br` are always there. */
  plugins?: readonly Plugin[];
  /**
   * A directory, relative to the script, whose files replace entries of the
   * same name. Of a list, the first that has a file wins.
   */
  preferFilesystem?:
    | string
    | URL
    | OverrideOptions
    | readonly (string | URL | OverrideOptions | undefined)[];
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
  const { preferFilesystem, header, maxEntryBytes = MAX_BYTES } = options;
  if (!(maxEntryBytes >= 0)) throw badLimit();
  const text = (from as { source?: string } | undefined)?.source;
  const isText = typeof text === "string";
  const origin: Origin = isText
    ? { file: "<source>" }
    : originOf(from as ScriptLocation);
  const path = typeof origin.path === "string" && !origin.url
    ? fixedPath(origin.path)
    : undefined;
  const source = isText
    ? toSource(origin.file, text)
    : await readSource(origin);

  // Only an unusual script pays for the lexer.
  const usual = !header && isJavaScript(source) && closingSection(source);
  const layout = usual
    ? parseComments(source, usual)
    : await unusualLayout(source, origin, options);
  if (typeof IS_PACKED === "undefined" && origin.running) {
    warnIfFlattened(layout);
  }
  if ("$without" in options) narrow(layout, options as BuiltOptions);
  const chain = await Chain.of(options.plugins);
  const stored = scriptStore(layout, chain, maxEntryBytes);
  const store: Store = preferFilesystem
    ? (await import("./override.ts")).withOverrides(
      stored,
      origin,
      preferFilesystem,
      maxEntryBytes,
    )
    : stored;
  store[LOADED] = { from, path, options };
  const files = deriveFiles<Entries>(store, chain);
  if (options.preload) {
    files.text();
    files.all();
  }
  return files;
}

// Rare.
async function unusualLayout(
  source: Source,
  origin: Origin,
  { header, preferFilesystem }: LoadOptions,
): Promise<Layout> {
  const { parseRequired } = await import("../format/lexer/parse.ts");
  const overrides = preferFilesystem && await import("./override.ts");
  const mayHaveNone = () =>
    !!overrides && overrides.bringsFiles(origin, preferFilesystem);
  return parseRequired(inBytes(source), header, mayHaveNone);
}

/** What a build adds to the options, where one section has the files of several calls. */
interface BuiltOptions {
  /** The names that only another call brought, and such folders with a slash. */
  $without: string[];
  /** The folder of the files that this call has in place of another's. */
  $instead?: string;
}

// Rare.
function narrow(
  layout: Layout<Source>,
  { $without, $instead }: BuiltOptions,
): void {
  const entries = layout.entries as Map<string, Entry>;
  for (const [stored, entry] of $instead ? [...entries] : []) {
    const name = stored.slice($instead!.length);
    if (stored.startsWith($instead!)) entries.set(name, { ...entry, name });
  }
  for (const each of $without) {
    for (const name of each.endsWith("/") ? entries.keys() : [each]) {
      if (name.startsWith(each)) entries.delete(name);
    }
  }
}

/** A later `chdir` must not send `edit` to another file. */
// Rare.
function fixedPath(path: string): string {
  return /^([\\/]|[a-z]:)/i.test(path)
    ? path
    : `${globalThis.process.cwd()}/${path}`;
}

// Rare.
function badLimit(): InlayError {
  return new InlayError(
    "INVALID_ARGUMENT",
    "Cannot load: maxEntryBytes must be a number of bytes",
  );
}
