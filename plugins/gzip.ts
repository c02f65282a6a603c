import { codeOf, InlayError, messageOf } from "../lib/error.ts";
import { entryTooLarge } from "../lib/limits.ts";
import type { Plugin } from "../lib/plugin.ts";
import { zlib } from "../lib/runtime.ts";

/** The `(gzip)` encoding, for use under `base64`. It is on by default. */
export function gzip(): Plugin {
  return (host) =>
    host.addEncoding("gzip", {
      decode(bytes, maxBytes) {
        try {
          // A copy, because a Buffer may share its memory with others.
          return new Uint8Array(
            zlib().gunzipSync(bytes, {
              maxOutputLength: Math.min(Math.floor(maxBytes) + 1, 2 ** 31),
              // Most text fits in one such chunk, which saves joining many.
              chunkSize: Math.min(64 + 6 * bytes.length, 2 ** 24),
            }),
          );
        } catch (error) {
          throw codeOf(error) === "ERR_BUFFER_TOO_LARGE"
            ? new InlayError("LIMIT", entryTooLarge(maxBytes))
            : new InlayError(
              "INVALID_CONTENT",
              `has damaged gzip data (${messageOf(error)}); add the file again`,
            );
        }
      },
      encode: (bytes) => zlib().gzipSync(bytes),
    });
}
