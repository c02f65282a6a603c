import { type Chain, lineIn, pluginError } from "./chain.ts";
import { quote } from "./error.ts";
import type { Entry, Layout } from "./format/layout.ts";
import { encodingsOf } from "./format/read_entry.ts";
import { type Bytes, toBytes } from "./format/text.ts";
import { entryTooLarge, MAX_BYTES } from "./limits.ts";

/** An entry's exact bytes. With `keep`, its first encoding stays if it is that. */
export function decodeEntry(
  { source, unpack }: Layout,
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

  let bytes = unpack(entry);
  const last = names.length - 1;
  for (let i = last; i >= (names[0] === keep ? 1 : 0); i--) {
    try {
      bytes = toBytes(chain.encodings.get(names[i])!.decode(bytes, maxBytes));
    } catch (error) {
      // Only the outermost encoding sees the lines of the script.
      const line = source.lineAt(start) + (i === last && lineIn(error) || 0);
      throw pluginError(error, name, { file: source.file, line });
    }
  }
  if (bytes.length > maxBytes) {
    throw source.error("LIMIT", start, entryTooLarge(maxBytes), name);
  }
  return bytes;
}
