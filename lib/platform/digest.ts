import type { Bytes } from "../format/text.ts";

/** The first `length` hex digits of the SHA-256 of some bytes. */
export async function digest(bytes: Bytes, length: number): Promise<string> {
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, "0"))
    .join("").slice(0, length);
}
