// What the compressing encodings share.

import type * as Zlib from "node:zlib";
import { InlayError } from "../../lib/plugin/mod.ts";

/** `node:zlib`, at its first use. An `import` would slow every start. */
export function zlib(): typeof Zlib {
  return globalThis.process.getBuiltinModule("node:zlib");
}

/** Runs one of zlib's decoders, which stops just past `maxBytes`. */
export function inflate(
  kind: string,
  decoder: (bytes: Uint8Array, options: Zlib.ZlibOptions) => Uint8Array,
  bytes: Uint8Array,
  maxBytes: number,
): Uint8Array {
  try {
    const inflated = decoder(bytes, {
      maxOutputLength: Math.min(Math.floor(maxBytes) + 1, 2 ** 31),
      // Most text fits in one such chunk, which saves joining many.
      chunkSize: Math.min(64 + 6 * bytes.length, 2 ** 24),
    });
    // A copy, because a Buffer may share its memory with others.
    return new Uint8Array(inflated);
  } catch (error) {
    const { code, message } = error as { code?: string; message: string };
    // The host words this one, as the limit that it is.
    if (code === "ERR_BUFFER_TOO_LARGE") throw error;
    const why = `has damaged ${kind} data (${message}); add the file again`;
    throw new InlayError("INVALID_CONTENT", why);
  }
}
