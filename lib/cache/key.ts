// The name of a set of files in the cache, from the content that this process
// loaded, and from nothing else. An entry counts as it is stored, so that none is decoded.

import { type Stored, storedOf, targetIn } from "../files/stored.ts";
import type { Files } from "../files/files.ts";
import { shownOf } from "../files/shown.ts";
import { encodingsOf } from "../format/read_entry.ts";
import { joinBytes, toBytes } from "../format/text.ts";
import { digest } from "../platform/digest.ts";
import { KEY_LENGTH } from "./names.ts";

/** A plugin's own encoding may give other bytes another time. */
const FIXED_ENCODINGS = ["base64", "gzip", "br"];

const PIECE = 256 * 1024;
const PIECES_AT_ONCE = 8;

/** One file for the cache: an entry as its script stores it, or else its content. */
export type Member =
  & { name: string; path: string; attributes: string[]; link?: string }
  & ({ stored: Stored; bytes?: undefined } | {
    stored?: undefined;
    bytes: Uint8Array<ArrayBuffer>;
  });

export function memberOf(files: Files, name: string, path: string): Member {
  const stored = storedOf(files, name);
  if (
    stored &&
    encodingsOf(stored.entry.attributes).every((each) =>
      FIXED_ENCODINGS.includes(each)
    )
  ) {
    return {
      name,
      path,
      attributes: stored.entry.attributes,
      stored,
      link: targetIn(files, name),
    };
  }
  return { name, path, ...shownOf(files, name) };
}

export async function keyOf(members: Member[]): Promise<string> {
  const parts: Uint8Array[] = [];
  for (const { path, attributes, stored, bytes } of members) {
    const content = stored ? await partsOf(stored) : [bytes];
    const sizes = content.map(({ length }) => length);
    parts.push(toBytes(JSON.stringify([path, attributes, !stored, sizes])));
    parts.push(...content);
  }
  return await digest(joinBytes(parts), KEY_LENGTH);
}

/** A large entry counts by the digests of its pieces, since copying megabytes costs more than hashing them. */
async function partsOf({ source, entry }: Stored): Promise<Uint8Array[]> {
  const { body, end } = entry;
  if (end - body <= PIECE) return [source.slice(body, end)];
  const digests = [];
  for (let at = body; at < end; at += PIECE) {
    // They overlap, for a character that is cut in two.
    const piece = source.view(at, Math.min(end, at + PIECE + 1));
    digests.push(digest(piece, 64));
    // Several are hashed side by side, but their copies must not pile up.
    await digests.at(-PIECES_AT_ONCE);
  }
  return (await Promise.all(digests)).map(toBytes);
}
