import { codeOf, quote } from "../error.ts";
import type { Entry, Layout } from "../format/layout.ts";
import { encodingsOf } from "../format/read_entry.ts";
import type { Source } from "../format/source.ts";
import { type Bytes, decodeText, toBytes } from "../format/text.ts";
import { entryTooLarge, MAX_BYTES } from "../limits.ts";
import { type Chain, lineIn, pluginError } from "./chain.ts";

/** What an entry's first format is given. */
export function textOrBytes(bytes: Uint8Array): string | Bytes {
  const text = decodeText(bytes);
  const isText = text !== undefined && !text.includes("\0");
  return isText ? text : new Uint8Array(bytes);
}

/** An entry's exact bytes. With `keep`, its first encoding stays if it is that. */
export function decodeEntry(
  layout: Layout<Source>,
  entry: Entry,
  chain: Chain,
  maxBytes = MAX_BYTES,
  keep?: string,
): Bytes {
  const { attributes } = entry;
  const isUsual = !keep &&
    (attributes.length === 0 || String(attributes) === "base64");
  const steps = isUsual
    ? attributes
    : stepsOf(layout.source, entry, chain, keep);

  let bytes = layout.unpack(entry);
  for (let step = 0; step < steps.length; step++) {
    try {
      bytes = toBytes(chain.encoding(steps[step])!.decode(bytes, maxBytes));
    } catch (error) {
      throw decodingError(layout.source, entry, maxBytes, error, step);
    }
  }
  if (bytes.length > maxBytes) throw tooLarge(layout.source, entry, maxBytes);
  return bytes;
}

// Rare.
/** The encodings to undo, in turn. */
function stepsOf(
  source: Source,
  { name, start, attributes }: Entry,
  chain: Chain,
  keep?: string,
): string[] {
  const names = encodingsOf(attributes);
  const unknown = names.find((name) => !chain.encoding(name));
  if (unknown === undefined) {
    return (names[0] === keep ? names.slice(1) : names).toReversed();
  }
  const why = `has the unknown attribute ${quote(unknown)}; add its plugin, ` +
    "or if it is part of the name, put the name in double quotes";
  throw source.error("UNKNOWN_ATTRIBUTE", start, why, name);
}

// Rare.
function decodingError(
  source: Source,
  entry: Entry,
  maxBytes: number,
  error: unknown,
  step: number,
): Error {
  // How node:zlib says that it stopped at `maxOutputLength`.
  if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") {
    return tooLarge(source, entry, maxBytes);
  }
  // Only the first step sees the lines of the script.
  const linesBelowHeader = step === 0 ? lineIn(error) ?? 0 : 0;
  const line = source.lineAt(entry.start) + linesBelowHeader;
  return pluginError(error, entry.name, { file: source.file, line });
}

// Rare.
function tooLarge(
  source: Source,
  { start, name }: Entry,
  maxBytes: number,
): Error {
  return source.error("LIMIT", start, entryTooLarge(maxBytes), name);
}
