// How the runtimes' `fetch` differs.

import { bun, deno } from "./runtime.ts";

/** Whether this runtime's `fetch` undoes a `content-encoding` by itself. */
export function fetchDecodes(encoding: string, request: Headers): boolean {
  if (bun) return /^((x-)?gzip|deflate|br|zstd)$/i.test(encoding);
  if (!deno) return /^(((x-)?gzip|deflate|br)(, *|$))+$/i.test(encoding);
  return /^(gzip|br)$/i.test(encoding) && !request.has("range") &&
    request.get("accept-encoding") !== "identity";
}

/** Whether cloning a `Response` of a string is quicker than making one. On Node each clone tees a stream. */
export const CLONES_CHEAPLY: boolean = !!(deno ?? bun);
