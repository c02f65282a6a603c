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

const CALL_EACH = "call each plugin, as in plugins: [json()]";

export class Chain {
  readonly encodings = new Map<string, Encoding>();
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
      addEncoding(name, encoding) {
        if (!/^[\w.+-]+$/.test(name) || FLAGS.includes(name)) {
          throw invalid(`${quote(name)} cannot name an encoding`);
        }
        chain.encodings.set(name, encoding);
      },
    };
    for (const plugin of [base64(), gzip(), brotli(), ...plugins]) {
      if (typeof plugin !== "function") throw invalid(CALL_EACH);
      const result: unknown = plugin(host);
      // A factory passed uncalled would otherwise do nothing, silently.
      if (typeof result === "function") throw invalid(CALL_EACH);
      await result;
    }
    return chain;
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
        const line = lineInContent(content, value, lineIn(error));
        throw pluginError(error, name, locate(line));
      }
    }
    return value;
  }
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
