import type { Plugin } from "../lib/plugin/mod.ts";
import { inflate, zlib } from "./common/zlib.ts";

// Rare.
/** The `(gzip)` encoding, for use under `base64`. It is on by default. */
export function gzip(): Plugin {
  return (host) =>
    host.addEncoding("gzip", {
      decode: (bytes, maxBytes) =>
        inflate(
          "gzip",
          zlib().gunzipSync,
          bytes,
          maxBytes,
          statedSize(bytes) + 1,
        ),
      encode: (bytes) => zlib().gzipSync(bytes),
    });
}

/** Deflate shrinks nothing further than this. */
const BEST_RATIO = 1032;

/** The size that gzip data gives in its last four bytes, as far as it can be true. */
function statedSize(bytes: Uint8Array): number {
  if (bytes.length < 4) return 0;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return Math.min(
    view.getUint32(bytes.length - 4, true),
    BEST_RATIO * bytes.length,
  );
}
