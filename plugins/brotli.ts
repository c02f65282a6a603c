import type { Plugin } from "../lib/plugin/mod.ts";
import { inflate, zlib } from "./common/zlib.ts";

/** The best quality packs about 1 MB a second, which is too slow past this. */
const LARGE = 4 * 1024 * 1024;

/** The `(br)` encoding, for use under `base64`. It is always on. */
export function brotli(): Plugin {
  return (host) =>
    host.addEncoding("br", {
      decode: (bytes, maxBytes) =>
        inflate("Brotli", zlib().brotliDecompressSync, bytes, maxBytes),
      encode(bytes) {
        const { brotliCompressSync, constants } = zlib();
        const quality = bytes.length > LARGE ? 6 : 11;
        return brotliCompressSync(bytes, {
          params: { [constants.BROTLI_PARAM_QUALITY]: quality },
        });
      },
    });
}
