// Brotli, undone by whatever this runtime loads soonest.

import type * as Zlib from "node:zlib";
import { type Bytes, joinBytes } from "../format/text.ts";
import { builtin, deno } from "./runtime.ts";

/** Takes base64, which may hold line ends. */
export async function inflateBytes(base64: string): Promise<Bytes> {
  const { fromBase64 } = Uint8Array as { fromBase64?(text: string): Bytes };
  const bytes = fromBase64?.(base64) ??
    globalThis.Buffer.from(base64, "base64");
  if (!deno) {
    const { brotliDecompress } = builtin<typeof Zlib>("node:zlib");
    return await new Promise((resolve, reject) =>
      brotliDecompress(
        bytes,
        { chunkSize: 2 ** 21 },
        (error, result) => error ? reject(error) : resolve(result as Bytes),
      )
    );
  }
  const stream = new DecompressionStream("brotli" as CompressionFormat);
  const writer = stream.writable.getWriter();
  // The reading side gets any failure too.
  writer.write(bytes).then(() => writer.close()).catch(() => {});
  const parts = await Array.fromAsync(stream.readable);
  return parts.length === 1 ? parts[0] : joinBytes(parts);
}
