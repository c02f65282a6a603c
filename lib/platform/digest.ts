import { encodeHex } from "@std/encoding/hex";
import type { Bytes } from "../format/text.ts";

/** The first `length` hex digits of the SHA-256 of some bytes. */
export async function digest(bytes: Bytes, length: number): Promise<string> {
  return encodeHex(await crypto.subtle.digest("SHA-256", bytes)).slice(
    0,
    length,
  );
}
