// The name of a set of files in the cache, from their content. An entry counts
// as it is stored, so that none is decoded.

import { isAbsolute } from "@std/path";
import { type Stored, storedOf, targetIn } from "../files/stored.ts";
import type { Files } from "../files/files.ts";
import { encodingsOf } from "../format/read_entry.ts";
import { joinBytes, toBytes } from "../format/text.ts";
import { digest } from "../platform/digest.ts";
import { fs, mayRead, statIfThere } from "../platform/disk.ts";

export const KEY_LENGTH = 32;

/** A plugin's own encoding may give other bytes another time. */
const FIXED_ENCODINGS = ["base64", "gzip", "br"];

/** Hashing less than this is quicker than looking up a shortcut. */
const LEAST_FOR_SHORTCUT = 1_000_000;
const SAMPLES = 64;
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
  const { attributes, origin, line } = files.stat(name);
  if (origin === "embedded") return { name, path, ...files.embedded(name) };
  const isExecutable = line > 0
    ? attributes.includes("executable")
    : fs().statSync(files.locate(name).file).mode & 0o100;
  return {
    name,
    path,
    attributes: isExecutable ? ["executable"] : [],
    bytes: files.bytes(name),
  };
}

export function keyOf(members: Member[]): Promise<string> {
  return digestOf(members, async ({ source, entry: { body, end } }) => {
    if (end - body <= PIECE) return [source.slice(body, end)];
    // In pieces, since copying megabytes costs more than hashing them. They overlap, for a character that is cut in two.
    const digests = [];
    for (let at = body; at < end; at += PIECE) {
      digests.push(digest(source.slice(at, Math.min(end, at + PIECE + 1)), 64));
      // Several are hashed side by side, but their copies must not pile up.
      await digests.at(-PIECES_AT_ONCE);
    }
    return (await Promise.all(digests)).map(toBytes);
  });
}

/**
 * A name under which the key of large entries can be noted, so that a later run
 * need not hash them: from the identity of each script's file, and samples.
 */
export async function shortcutOf(
  members: Member[],
): Promise<string | undefined> {
  const stored = members.flatMap(({ stored }) => stored ?? []);
  if (
    stored.reduce((sum, { entry }) => sum + entry.end - entry.body, 0) <
      LEAST_FOR_SHORTCUT
  ) return undefined;
  const identities = new Map(
    [...new Set(stored.map(({ source }) => source.file))].map((
      file,
    ) => [file, identityOf(file)]),
  );
  if ([...identities.values()].includes(undefined)) return undefined;

  return await digestOf(members, ({ source, entry: { body, end } }) => {
    const step = Math.max(4096, Math.ceil((end - body) / SAMPLES));
    const parts = [
      toBytes(`${identities.get(source.file)} ${source.length} ${body} ${end}`),
    ];
    for (let at = body; at < end; at += step) {
      parts.push(source.slice(at, Math.min(end, at + 64)));
    }
    return parts;
  });
}

/** Undefined unless the file has been as it is since before this process read it. */
function identityOf(file: string): string | undefined {
  const stats = isAbsolute(file) && mayRead(file) && statIfThere(file);
  // A Date drops the fraction of its millisecond.
  if (!stats || !(+stats.ctime + 1 < performance.timeOrigin)) return undefined;
  return [stats.dev, stats.ino, stats.size, +stats.mtime, +stats.ctime]
    .join();
}

async function digestOf(
  members: Member[],
  partsOf: (stored: Stored) => Uint8Array[] | Promise<Uint8Array[]>,
): Promise<string> {
  const parts: Uint8Array[] = [];
  for (const { path, attributes, stored, bytes } of members) {
    const content = stored ? await partsOf(stored) : [bytes];
    parts.push(
      toBytes(
        JSON.stringify([
          path,
          attributes,
          !stored,
          content.map(({ length }) => length),
        ]),
      ),
      ...content,
    );
  }
  return await digest(joinBytes(parts), KEY_LENGTH);
}
