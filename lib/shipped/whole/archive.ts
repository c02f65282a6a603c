// The files of a whole build, as one comment. This is a stored format.
//
//   opener = "/*" " inlay files " KEY LF
//   then entries, as a section has them, and a closer:
//     "/0"           the index, as JSON        (Brotli, in base64)
//     "/1", "/2", …  the packed files, joined  (the same)
//     any other      one text file of the project, each line after a "|"
//
// The bar keeps Inlay, and other tools, from taking such a line for the script's own.

import { KEY_LENGTH } from "../../cache/names.ts";
import { readError } from "../../error.ts";
import { parseComments } from "../../format/comment.ts";
import type { Entry } from "../../format/layout.ts";
import type { Source } from "../../format/source.ts";
import { type Bytes, fromUtf8, joinBytes, toBytes } from "../../format/text.ts";
import { digest } from "../../platform/digest.ts";
import { inflateBytes } from "../../platform/inflate.ts";

/** Builds before 0.4 have no checksum. */
export type FileRow = [
  path: string,
  size: number,
  isExecutable: 0 | 1,
  checksum?: string,
];

export interface Index {
  main: string;
  /** Whether its entries stand only in the built script. */
  mainLacksSection: boolean;
  /** A folder comes after the folder that holds it. */
  folders: string[];
  /** In the order of their entries. */
  readable: FileRow[];
  /** In the order of their bytes. No file spans two chunks. */
  packed: FileRow[];
  links: [path: string, target: string, isFolder: 0 | 1][];
}

const STAR = 0x2a;
const OPENER = /^\/\* inlay files ([\da-f]{32})\r?\n/;

export function openerOf(key: string): string {
  return `/\x2a inlay files ${key}\n`;
}

/** `digests` are those of the index, of each chunk, and of the readable files joined. */
export async function keyOf(digests: Promise<string>[]): Promise<string> {
  return await digest(toBytes((await Promise.all(digests)).join()), KEY_LENGTH);
}

export interface Archive {
  key: string;
  /** The comment, from its opener to the line of its closer. */
  span: [start: number, end: number];
  index(): Promise<Index>;
  /** Gives each file in turn. At the end it throws if they are not those that the key names. */
  forEachFile(take: (row: FileRow, bytes: Uint8Array) => void): Promise<void>;
}

/** Undefined for a script that is no whole build. */
export function findArchive(source: Source): Archive | undefined {
  let start = -1;
  let key: string | undefined;
  for (let at = 0; (at = source.indexOf(STAR, at + 1)) > 0;) {
    if (!key) {
      start = at - 1;
      key = OPENER.exec(source.text(start, start + 60))?.[1];
    } else if (source.text(at, at + 2) === "*/") {
      return archiveAt(source, key, start, at);
    }
  }
}

function archiveAt(
  source: Source,
  key: string,
  start: number,
  end: number,
): Archive {
  const layout = parseComments(source, [[start, source.nextLine(start), end]]);
  const entries = [...layout.entries.values()];
  const isChunk = ({ name }: Entry) => name[0] === "/";
  const [first, ...chunks] = entries.filter(isChunk);
  const altered = (cause?: unknown) =>
    readError(
      "DAMAGED_SECTION",
      { file: source.file, line: source.lineAt(start), cause },
      "holds files that were altered after the build; download or build the script again",
    );
  async function inflated(entry: Entry): Promise<Bytes> {
    try {
      return await inflateBytes(source.text(entry.body, entry.end));
    } catch (cause) {
      throw altered(cause);
    }
  }
  const indexBytes = inflated(first);
  const index = async () => JSON.parse(fromUtf8(await indexBytes)) as Index;

  async function forEachFile(
    take: (row: FileRow, bytes: Uint8Array) => void,
  ): Promise<void> {
    const { readable, packed } = await index();
    const digests = [digest(await indexBytes, 64)];
    let next = 0;
    let coming = chunks[0] && inflated(chunks[0]);
    for (const [i] of chunks.entries()) {
      const chunk = await coming;
      // The next chunk is inflated on another thread while this chunk is written.
      coming = chunks[i + 1] && inflated(chunks[i + 1]);
      coming?.catch(() => {});
      digests.push(digest(chunk, 64));
      for (let at = 0; at + packed[next]?.[1] <= chunk.length; next++) {
        take(packed[next], chunk.subarray(at, at += packed[next][1]));
      }
    }

    const texts = entries.filter((entry) => !isChunk(entry)).map((entry) =>
      toBytes(fromUtf8(layout.unpack(entry)).slice(1).replaceAll("\n|", "\n"))
    );
    digests.push(digest(joinBytes(texts), 64));
    const isAsBuilt = await keyOf(digests) === key &&
      readable.every(([, size], i) => size === texts[i]?.length);
    if (!isAsBuilt) throw altered();
    for (const [i, row] of readable.entries()) take(row, texts[i]);
  }
  return { key, span: [start, end], index, forEachFile };
}
