import type * as Crypto from "node:crypto";
import type * as Zlib from "node:zlib";
import type { AnyFiles } from "../files/files.ts";
import { encodingsOf } from "../format/read_entry.ts";
import {
  type Bytes,
  decodeText,
  encodingOf,
  fromUtf8,
} from "../format/text.ts";
import { digest } from "../platform/digest.ts";
import { builtin } from "../platform/runtime.ts";
import { type Answer, COOKIE } from "./exchange.ts";
import { mediaTypeOf } from "./media_type.ts";

/** One form of an entry, as the answer to a plain GET. */
export interface Representation extends Answer {
  bytes: Bytes;
}

/** An entry that is ready to send. */
export interface Asset {
  identity: Representation;
  /** As the script holds it, if that is a coding of HTTP too. */
  compressed?: Representation;
  /** For a Brotli entry: a gzip copy, made at the first call. */
  gzipped?(): Representation;
}

const CODINGS = ["gzip", "br"];
const ETAG_LENGTH = 32;

/** `extra` may replace any header but those that describe the bytes. */
export async function assetOf(
  files: AnyFiles,
  name: string,
  isEmbedded: boolean,
  extra: Headers,
): Promise<Asset> {
  const bytes = files.bytes(name);
  const [coding] = isEmbedded ? encodingsOf(files.stat(name).attributes) : [];
  const isCompressed = CODINGS.includes(coding);
  if (isCompressed) extra.append("vary", "accept-encoding");
  extra.delete("content-length");

  const headers: Record<string, string> = {
    "content-type": typeOf(name, bytes),
    "x-content-type-options": "nosniff",
    "accept-ranges": "bytes",
  };
  for (const field of extra.keys()) headers[field] = extra.get(field)!;
  if (extra.has(COOKIE)) headers[COOKIE] = extra.getSetCookie().join("\n");
  headers.etag = etagOf(await digest(bytes, ETAG_LENGTH));
  // A response copies bytes, but not a string.
  const isShortAscii = bytes.length < 65_536 &&
    bytes.every((byte) => byte < 0x80);
  const identity = {
    status: 200,
    headers,
    bytes,
    body: isShortAscii ? fromUtf8(bytes) : bytes,
    isReused: isEmbedded,
  };
  if (!isCompressed) return { identity };

  const coded = (
    coding: string,
    bytes: Bytes,
    hash: string,
  ): Representation => ({
    status: 200,
    headers: { ...headers, "content-encoding": coding, etag: etagOf(hash) },
    bytes,
    body: bytes,
  });
  const stored = files.embedded(name, { keep: coding }).bytes;
  const compressed = coded(coding, stored, await digest(stored, ETAG_LENGTH));
  if (coding === "gzip") return { identity, compressed };

  let copy: Representation | undefined;
  function gzipped(): Representation {
    if (copy) return copy;
    const gzip = new Uint8Array(
      builtin<typeof Zlib>("node:zlib").gzipSync(bytes),
    );
    const hash = builtin<typeof Crypto>("node:crypto").createHash("sha256")
      .update(gzip).digest("hex");
    return copy = coded("gzip", gzip, hash.slice(0, ETAG_LENGTH));
  }
  return { identity, compressed, gzipped };
}

function etagOf(hash: string): string {
  return `"${hash}"`;
}

function typeOf(name: string, bytes: Uint8Array): string {
  const [type, charset] = (mediaTypeOf(name) ?? "application/octet-stream")
    .split("; ");
  // Text in a code page gets no label, so that its own <meta> or @charset counts.
  if (!charset || decodeText(bytes) === undefined) return type;
  return `${type}; charset=${encodingOf(bytes).toUpperCase()}`;
}
