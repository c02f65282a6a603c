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
  { source, unpack }: Layout<Source>,
  entry: Entry,
  chain: Chain,
  maxBytes = MAX_BYTES,
  keep?: string,
): Bytes {
  const { name, start } = entry;
  const names = encodingsOf(entry.attributes);
  const unknown = names.find((name) => !chain.encodings.has(name));
  if (unknown !== undefined) {
    const why =
      `has the unknown attribute ${quote(unknown)}; add its plugin, ` +
      "or if it is part of the name, put the name in double quotes";
    throw source.error("UNKNOWN_ATTRIBUTE", start, why, name);
  }

  const tooLarge = () =>
    source.error("LIMIT", start, entryTooLarge(maxBytes), name);
  const applied = names[0] === keep ? names.slice(1) : names;

  let bytes = unpack(entry);
  for (const [step, encoding] of applied.toReversed().entries()) {
    try {
      bytes = toBytes(chain.encodings.get(encoding)!.decode(bytes, maxBytes));
    } catch (error) {
      // How node:zlib says that it stopped at `maxOutputLength`.
      if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge();
      // Only the first step sees the lines of the script.
      const linesBelowHeader = step === 0 ? lineIn(error) ?? 0 : 0;
      const line = source.lineAt(start) + linesBelowHeader;
      throw pluginError(error, name, { file: source.file, line });
    }
  }
  if (bytes.length > maxBytes) throw tooLarge();
  return bytes;
}
