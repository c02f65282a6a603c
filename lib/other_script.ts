// Reads a script that is not a running file: one named by a path or a URL.

import { checkSize, type Origin } from "./origin.ts";
import { readFile, readRemote, stat } from "./runtime.ts";

export async function readOther(
  { file, path, url }: Origin,
): Promise<Uint8Array | string> {
  return path ? readScriptFile(file, path) : await readRemote(url!);
}

/** Reads a script's file, unless its size is past the limit. */
export function readScriptFile(file: string, path: string | URL): Uint8Array {
  checkSize(file, stat(path).size);
  return readFile(path);
}
