// What is at a path. Deno answers by its own API, since `node:fs` would add
// about as much to a script's time as the start of Deno does.

import { codeOf } from "../error.ts";
import { fs } from "./disk.ts";
import { deno, type Found } from "./runtime.ts";

/** Undefined if nothing is there. A link is followed only if `follow` is set. */
export function lookAt(
  path: string,
  { follow = false } = {},
): Found | undefined {
  const call = follow ? "statSync" : "lstatSync";
  try {
    if (deno) return deno[call](path);
    const stats = fs()[call](path);
    const { size, mode, uid, dev, ino, mtime, ctime } = stats;
    return {
      size,
      mode,
      uid,
      dev,
      ino,
      mtime,
      ctime,
      isFile: stats.isFile(),
      isDirectory: stats.isDirectory(),
      isSymlink: stats.isSymbolicLink(),
    };
  } catch (error) {
    if (!["ENOENT", "ENOTDIR"].includes(codeOf(error))) throw error;
  }
}
