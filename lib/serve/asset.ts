import type { AnyFiles } from "../files/files.ts";
import { encodingsOf } from "../format/read_entry.ts";
import { type Bytes, encodingOf } from "../format/text.ts";
import { digest } from "../platform/digest.ts";
import { mediaTypeOf } from "./media_type.ts";

/** One form of an entry, with the headers of a whole response. */
export interface Representation {
  bytes: Bytes;
  headers: Record<string, string>;
}

/** An entry that is ready to send. */
export interface Asset {
  identity: Representation;
  gzip?: Representation;
}

export async function assetOf(
  files: AnyFiles,
  name: string,
  isEmbedded: boolean,
): Promise<Asset> {
  const bytes = files.bytes(name);
  const headers: Record<string, string> = {
    "content-type": typeOf(name, bytes),
    "x-content-type-options": "nosniff",
    "accept-ranges": "bytes",
    etag: `"${await digest(bytes, 32)}"`,
  };
  const identity = { bytes, headers };
  if (!isEmbedded || encodingsOf(files.stat(name).attributes)[0] !== "gzip") {
    return { identity };
  }

  headers.vary = "accept-encoding";
  const stored = files.embedded(name, { keep: "gzip" }).bytes;
  const etag = `"${await digest(stored, 32)}"`;
  const gzip = {
    bytes: stored,
    headers: { ...headers, "content-encoding": "gzip", etag },
  };
  return { identity, gzip };
}

function typeOf(name: string, bytes: Uint8Array): string {
  const type = mediaTypeOf(name);
  if (!type) return "application/octet-stream";
  return type.replace(
    /charset=.*/,
    `charset=${encodingOf(bytes).toUpperCase()}`,
  );
}
