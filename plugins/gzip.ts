import type { Plugin } from "../lib/plugin/mod.ts";
import { inflate, zlib } from "./shared/zlib.ts";

/** The `(gzip)` encoding, for use under `base64`. It is on by default. */
export function gzip(): Plugin {
  return (host) =>
    host.addEncoding("gzip", {
      decode: (bytes, maxBytes) =>
        inflate("gzip", zlib().gunzipSync, bytes, maxBytes),
      encode: (bytes) => zlib().gzipSync(bytes),
    });
}
