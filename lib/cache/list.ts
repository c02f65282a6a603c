// The list of what Inlay put in a copy. Anything else there is some program's.

import type * as Crypto from "node:crypto";
import { fromUtf8 } from "../format/text.ts";
import { readFile, statIfThere } from "../platform/disk.ts";
import { builtin, isWindows } from "../platform/runtime.ts";
import type { Listed } from "./names.ts";

/** Undefined if it is missing or damaged. */
export function listIn(folder: string): Listed[] | undefined {
  try {
    return JSON.parse(fromUtf8(readFile(`${folder}/list`)));
  } catch {
    return undefined;
  }
}

/** Whether everything that a copy lists is there. */
export function isWhole(folder: string): boolean {
  return !!listIn(folder)?.every((listed) => isIntact(folder, listed));
}

/** A file that a program may change need only be there. */
export function isIntact(folder: string, [path, size, proof]: Listed): boolean {
  const stats = statIfThere(`${folder}/files/${path}`, { follow: false });
  if (!stats) return false;
  if (typeof proof === "number") {
    return stats.isFile && stats.size === size &&
      (isWindows() || (stats.mode & 0o777) === proof);
  }
  return size !== "folder" || stats.isDirectory;
}

/** Tells a file that Inlay wrote from one that a program changed. Its size and time may not. */
export function checksumOf(bytes: Uint8Array): string {
  return builtin<typeof Crypto>("node:crypto").createHash("sha256").update(
    bytes,
  ).digest("hex").slice(0, 10);
}
