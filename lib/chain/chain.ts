// The formats and encodings that plugins have added, and how they are run.

import { base64 } from "../../plugins/base64.ts";
import { brotli } from "../../plugins/brotli.ts";
import { gzip } from "../../plugins/gzip.ts";
import {
  InlayError,
  messageOf,
  type Place,
  quote,
  readError,
} from "../error.ts";
import { FLAGS } from "../format/read_entry.ts";
import { lineOf } from "../format/text.ts";
import type { Encoding, Format, Host, Plugin } from "../plugin/contract.ts";

export class Chain {
  /** Those that plugins have added. */
  readonly #encodings = new Map<string, Encoding>();
  readonly #formats: [suffixes: string[], Format][] = [];

  /** A chain of the default encodings, then the given plugins in order. */
  static async of(
    plugins: readonly Plugin[] = [],
    isWriter = false,
  ): Promise<Chain> {
    const chain = new Chain();
    const host: Host = {
      isWriter,
      addFormat: (extensions, format) => chain.addFormat(extensions, format),
      addEncoding: (name, encoding) =>
        void chain.#encodings.set(
          name === "base64" ? name : checkedName(name),
          encoding,
        ),
    };
    for (const plugin of [base64(), ...plugins]) {
      const result: unknown = typeof plugin === "function"
        ? plugin(host)
        : uncalled();
      // A factory passed uncalled would otherwise do nothing, silently.
      if (typeof result === "function") uncalled();
      await result;
    }
    return chain;
  }

  encoding(name: string): Encoding | undefined {
    return this.#encodings.get(name) ?? compression(name);
  }

  addFormat(extensions: string | readonly string[], format: Format): void {
    const suffixes = [extensions].flat().map((extension) =>
      extension.toLowerCase().normalize().replace(/^\.?/, ".")
    );
    this.#formats.push([suffixes, format]);
  }

  /** The formats that apply to a name, in the order added. */
  formatsFor(name: string): Format[] {
    const lower = name.toLowerCase();
    return this.#formats
      .filter(([suffixes]) => suffixes.some((end) => lower.endsWith(end)))
      .map(([, format]) => format);
  }

  /** Passes an entry's content through its formats, or those of the name `parsedAs`. */
  read(
    name: string,
    content: unknown,
    locate: (line?: number) => Place,
    parsedAs = name,
  ): unknown {
    let value = content;
    for (const format of this.formatsFor(parsedAs)) {
      try {
        if (format.read) value = format.read(value, name);
      } catch (error) {
        throw formatError(error, name, [content, value], locate);
      }
    }
    return value;
  }
}

const compressions = new Map<string, Encoding>();

// Rare.
/** `gzip` and `br`, which are there unless a plugin replaces them. */
function compression(name: string): Encoding | undefined {
  const host = {
    addEncoding: (name, encoding) => void compressions.set(name, encoding),
  } as Host;
  if (compressions.size === 0) {
    [gzip(), brotli()].forEach((plugin) => plugin(host));
  }
  return compressions.get(name);
}

// Rare.
function checkedName(name: string): string {
  if (/^[\w.+-]+$/.test(name) && !FLAGS.includes(name)) return name;
  throw invalid(`${quote(name)} cannot name an encoding`);
}

// Rare.
function uncalled(): never {
  throw invalid("call each plugin, as in plugins: [json()]");
}

// Rare.
function formatError(
  error: unknown,
  name: string,
  [content, input]: unknown[],
  locate: (line?: number) => Place,
): InlayError {
  return pluginError(
    error,
    name,
    locate(lineInContent(content, input, lineIn(error))),
  );
}

/**
 * Turns a line of a format's input into a line of the entry's content. An
 * earlier format, such as trim, may have cut lines off the top. Undefined if
 * the input is no longer a piece of the content.
 */
function lineInContent(
  content: unknown,
  input: unknown,
  line?: number,
): number | undefined {
  if (!line) return undefined;
  if (input === content) return line;
  if (typeof content !== "string" || typeof input !== "string") {
    return undefined;
  }
  const start = content.indexOf(input);
  if (start < 0) return undefined;
  const linesCut = lineOf(content, start) - 1;
  return linesCut + line;
}

/** The line within its input that a plugin's error points at. */
export function lineIn(error: unknown): number | undefined {
  // Bun gives every error a `line` of its own, in the code that threw it.
  return error instanceof InlayError ? error.line : undefined;
}

/** What a plugin threw, as an error that names the entry and the place. */
export function pluginError(
  cause: unknown,
  entry: string,
  place: Place,
): InlayError {
  const details = { ...place, entry, cause };
  if (!(cause instanceof InlayError)) {
    const predicate = `was refused: ${messageOf(cause)}`;
    return readError("INVALID_CONTENT", details, predicate);
  }
  return cause.file ? cause : readError(cause.code, details, cause.message);
}

function invalid(why: string): InlayError {
  return new InlayError("INVALID_ARGUMENT", `Cannot add a plugin: ${why}`);
}
