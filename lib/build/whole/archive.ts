// Writes a tree as the comment that `shipped/whole/archive.ts` reads.

import { encodeBase64 } from "@std/encoding/base64";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { relative } from "node:path/posix";
import { promisify } from "node:util";
import { brotliCompress, constants } from "node:zlib";
import { checksumOf } from "../../cache/list.ts";
import { foldersOf } from "../../files/folder.ts";
import { isValidName } from "../../format/read_entry.ts";
import { exactText, toBytes } from "../../format/text.ts";
import { writeContent, writeHeader } from "../../format/write_entry.ts";
import { toSource } from "../../platform/script.ts";
import {
  type FileRow,
  findArchive,
  type Index,
  keyOf,
  openerOf,
} from "../../shipped/whole/archive.ts";
import type { Tree } from "./files/tree.ts";

/** Chunks are compressed side by side, and inflated while others are written. */
const CHUNK_BYTES = 4e6;
const CHUNKS_AT_ONCE = 3;

export interface Written {
  key: string;
  /** The comment, without its last line end. */
  text: string;
}

/** `previous` is what OUT holds now. Runtimes compress differently, so its comment stays if it has the same files. */
export async function writeArchive(
  tree: Tree,
  head: Pick<Index, "main" | "mainLacksSection">,
  previous: Uint8Array | undefined,
  onStep: (done: number, total: number) => void,
): Promise<Written> {
  const index: Index = {
    ...head,
    folders: foldersIn(tree),
    readable: [],
    packed: [],
    links: linksIn(tree),
  };
  const readable: string[] = [];
  const readableHash = createHash("sha256");
  const chunks: Promise<string>[] = [];
  const digests: string[] = [];
  let [pending, pendingSize]: [Uint8Array[], number] = [[], 0];
  async function flush(): Promise<void> {
    const chunk = Buffer.concat(pending);
    [pending, pendingSize] = [[], 0];
    digests.push(createHash("sha256").update(chunk).digest("hex"));
    chunks.push(compressed(chunks.length + 1, chunk));
    await chunks.at(-CHUNKS_AT_ONCE);
  }

  for (const [done, path] of [...tree.files.keys()].sort().entries()) {
    const { read, isExecutable, isOwn } = tree.files.get(path)!;
    const bytes = read();
    const row: FileRow = [
      path,
      bytes.length,
      isExecutable ? 1 : 0,
      checksumOf(bytes),
    ];
    // An entry's name is composed, so two files may not differ in that alone.
    const text = isOwn && isValidName(path) && path === path.normalize() &&
      exactText(bytes);
    if (text) {
      index.readable.push(row);
      readableHash.update(bytes);
      const body = writeContent("|" + text.replace(/\n(?=[^])/g, "\n|"));
      readable.push(
        writeHeader({ name: path, attributes: body.flags }) + body.text,
      );
    } else {
      index.packed.push(row);
      pending.push(bytes);
      if ((pendingSize += bytes.length) >= CHUNK_BYTES) await flush();
    }
    onStep(done + 1, tree.files.size);
  }
  await flush();

  const indexBytes = toBytes(JSON.stringify(index));
  const all = [
    createHash("sha256").update(indexBytes).digest("hex"),
    ...digests,
    readableHash.digest("hex"),
  ];
  const key = await keyOf(all.map((each) => Promise.resolve(each)));
  const packed = await Promise.all([compressed(0, indexBytes), ...chunks]);
  const text = await reused(previous, key) ??
    [openerOf(key), ...readable, ...packed].join("");
  return { key, text: text + "*/" };
}

async function compressed(number: number, bytes: Uint8Array): Promise<string> {
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: 5,
    [constants.BROTLI_PARAM_LGWIN]: 22,
  };
  const base64 = encodeBase64(
    new Uint8Array(await promisify(brotliCompress)(bytes, { params })),
  );
  return `@@ /${number} (brotli)\n${base64.replace(/.{1,1000}/g, "$&\n")}`;
}

async function reused(
  previous: Uint8Array | undefined,
  key: string,
): Promise<string | undefined> {
  try {
    const source = toSource("OUT", previous!);
    const archive = findArchive(source);
    if (archive?.key !== key) return undefined;
    await archive.forEachFile(() => {});
    return source.text(...archive.span).replaceAll("\r\n", "\n");
  } catch {
    // The previous archive is missing, or damaged.
  }
}

function foldersIn({ files, folders, links }: Tree): string[] {
  const paths = [
    ...files.keys(),
    ...links.keys(),
    ...[...folders].map((path) => `${path}/`),
  ];
  return [...foldersOf(paths)].sort();
}

function linksIn({ files, links }: Tree): Index["links"] {
  return [...links.keys()].sort().map((path) => {
    const end = links.get(path)!;
    return [
      path,
      relative(`/${path}/..`, `/${end}`) || ".",
      files.has(end) ? 0 : 1,
    ];
  });
}
