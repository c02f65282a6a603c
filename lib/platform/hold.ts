// Keeps a file open, which shows other processes that it is in use; see `in_use.ts`.

import { codeOf } from "../error.ts";
import { fs } from "./disk.ts";
import { deno } from "./runtime.ts";

const open = new Map<string, { close(): void }>();

/** Until `release`, or the end of the process. False if there is no such file. */
export function hold(path: string): boolean {
  try {
    const file = deno?.openSync(path) ?? descriptorOf(path);
    release(path);
    open.set(path, file);
    return true;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return false;
    throw error;
  }
}

export function release(path: string): void {
  open.get(path)?.close();
  open.delete(path);
}

function descriptorOf(path: string): { close(): void } {
  const fd = fs().openSync(path, "r");
  return { close: () => fs().closeSync(fd) };
}
