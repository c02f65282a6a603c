import { fs } from "./runtime.ts";

/** Writes all the bytes. One `write` may take only some of them. */
export function writeFully(fd: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += fs().writeSync(fd, bytes, at);
}
