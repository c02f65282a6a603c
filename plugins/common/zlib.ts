// What the compressing encodings share.

import type * as Zlib from "node:zlib";
import { InlayError } from "../../lib/plugin/mod.ts";

/** `node:zlib`, at its first use. An `import` would slow every start. */
export function zlib(): typeof Zlib {
  const module = globalThis.process.getBuiltinModule?.("node:zlib");
  if (module) return module;
  const why =
    "is compressed, which needs Deno 2.8, Bun 1.2.6 or Node 20.16; upgrade the runtime";
  throw new InlayError("IO", why);
}

const OUT_OF_MEMORY = /allocat|out of memory|insufficient memory/i;

/** Runs one of zlib's decoders, which stops just past `maxBytes`. */
export function inflate(
  kind: string,
  decoder: (bytes: Uint8Array, options: Zlib.ZlibOptions) => Uint8Array,
  bytes: Uint8Array,
  maxBytes: number,
  likelySize: number = Math.min(6 * bytes.length, 2 ** 24),
): Uint8Array {
  try {
    const inflated = decoder(bytes, {
      maxOutputLength: Math.min(Math.floor(maxBytes) + 1, 2 ** 31),
      // One chunk that holds it all saves joining many.
      chunkSize: Math.max(64, Math.min(likelySize, Math.floor(maxBytes) + 1)),
    });
    // A Buffer may share its memory with others, and then needs copying.
    const ownsMemory = inflated.length === inflated.buffer.byteLength;
    return ownsMemory
      ? new Uint8Array(inflated.buffer)
      : new Uint8Array(inflated);
  } catch (error) {
    const { code, message } = error as { code?: string; message: string };
    // The host words this one, as the limit that it is.
    if (code === "ERR_BUFFER_TOO_LARGE") throw error;
    if (
      code === "ERR_MEMORY_ALLOCATION_FAILED" || OUT_OF_MEMORY.test(message)
    ) {
      throw new InlayError(
        "LIMIT",
        "needs more memory than there is; free some, or store smaller files",
      );
    }
    const why = `has damaged ${kind} data (${message}); add the file again`;
    throw new InlayError("INVALID_CONTENT", why);
  }
}
