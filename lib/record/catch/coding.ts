// `node:http` hands over a body as it came. A recording holds it decoded, so that
// it can be read and masked, and remembers its coding.

import type * as Zlib from "node:zlib";
import { MAX_BYTES } from "../../limits.ts";
import { builtin } from "../../platform/runtime.ts";
import type { Outgoing } from "../request.ts";
import type { Recording } from "../store/message.ts";
import { CHECKSUM } from "./headers.ts";

const CODECS: Record<string, [decode: string, encode: string]> = {
  br: ["brotliDecompressSync", "brotliCompressSync"],
  deflate: ["inflateSync", "deflateSync"],
  gzip: ["gunzipSync", "gzipSync"],
  "x-gzip": ["gunzipSync", "gzipSync"],
  zstd: ["zstdDecompressSync", "zstdCompressSync"],
};

/** Undefined if this runtime lacks the coding, or the bytes are not of it. */
function recoded(
  coding: string,
  step: 0 | 1,
  bytes: Uint8Array,
): Uint8Array<ArrayBuffer> | undefined {
  try {
    const work = Reflect.get(
      builtin<typeof Zlib>("node:zlib"),
      CODECS[coding.toLowerCase()][step],
    );
    return new Uint8Array(work(bytes, { maxOutputLength: MAX_BYTES }));
  } catch {
    return undefined;
  }
}

export function decoded(recording: Recording): Recording {
  const coding = recording.headers.find(([name]) => name === "content-encoding")
    ?.[1];
  const body = coding && recording.body.length > 0 &&
    recoded(coding, 0, recording.body);
  if (!body) return recording;
  const headers = recording.headers.filter(([name]) =>
    name !== "content-encoding"
  );
  return { ...recording, headers, body, coding, wire: recording.body };
}

/** As it came or, where those bytes are gone, encoded anew. */
export function encoded(recording: Recording): Recording {
  const { coding, wire, headers, ...rest } = recording;
  const body = coding && (wire ?? recoded(coding, 1, recording.body));
  return body
    ? { ...rest, headers: [...headers, ["content-encoding", coding]], body }
    : recording;
}

/** Whether the compressed bytes are the answer, as for an object in a store, and not only its packing. */
export function needsExactBytes(
  { coding, wire, headers }: Recording,
  request: Outgoing,
): boolean {
  if (!coding || !wire) return false;
  const wasAskedFor = request.headers.get("accept-encoding")?.toLowerCase()
    .includes(coding.toLowerCase());
  return !wasAskedFor || headers.some(([name]) => CHECKSUM.test(name));
}
