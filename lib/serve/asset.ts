import type { AnyFiles } from "../files/files.ts";
import { encodingsOf } from "../format/read_entry.ts";
import {
  type Bytes,
  decodeText,
  encodingOf,
  fromUtf8,
} from "../format/text.ts";
import { digest } from "../platform/digest.ts";
import { mediaTypeOf } from "./media_type.ts";

/** One form of an entry, with the headers of a whole response. */
export interface Representation {
  bytes: Bytes;
  /** The same as text, if it is short ASCII. A response copies bytes, but not a string. */
  ascii?: string;
  headers: Record<string, string>;
}

/** An entry that is ready to send. */
export interface Asset {
  identity: Representation;
  /** As the script holds it, if that is a coding of HTTP too. */
  compressed?: Representation;
}

const CODINGS = ["gzip", "br"];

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
  headers.etag = await etagOf(bytes);
  const isShortAscii = bytes.length < 65_536 &&
    bytes.every((byte) => byte < 0x80);
  const identity = {
    bytes,
    headers,
    ascii: isShortAscii ? fromUtf8(bytes) : undefined,
  };
  if (!isCompressed) return { identity };

  const stored = files.embedded(name, { keep: coding }).bytes;
  const compressed = {
    bytes: stored,
    headers: {
      ...headers,
      "content-encoding": coding,
      etag: await etagOf(stored),
    },
  };
  return { identity, compressed };
}

async function etagOf(bytes: Bytes): Promise<string> {
  return `"${await digest(bytes, 32)}"`;
}

function typeOf(name: string, bytes: Uint8Array): string {
  const [type, charset] = (mediaTypeOf(name) ?? "application/octet-stream")
    .split("; ");
  // Text in a code page gets no label, so that its own <meta> or @charset counts.
  if (!charset || decodeText(bytes) === undefined) return type;
  return `${type}; charset=${encodingOf(bytes).toUpperCase()}`;
}
