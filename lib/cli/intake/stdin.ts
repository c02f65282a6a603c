import process from "node:process";
import { joinBytes } from "../../format/text.ts";
import { entryTooLarge, MAX_BYTES } from "../../limits.ts";
import { storeError } from "../../writer/entry.ts";

/** Reads stdin for the entry `name`. As a stream, since on Node a blocking read fails on a slow pipe. */
export async function readStdin(name: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > MAX_BYTES) {
      throw storeError(name, `it ${entryTooLarge(MAX_BYTES)}`, "LIMIT");
    }
    chunks.push(chunk);
  }
  return joinBytes(chunks);
}
