// Refuses at once what Deno would ask about, and names the flags that it takes.

import { InlayError, printable, shellWord } from "../error.ts";
import { granted } from "../platform/runtime.ts";

export function demandWriting(path: string): void {
  if (granted({ name: "write", path }) && granted({ name: "read", path })) {
    return;
  }
  throw forbiddenAt(path);
}

/** Deno makes a link only for a script that may read and write everywhere. */
export function demandLinks(): void {
  if (granted({ name: "read" }) && granted({ name: "write" })) return;
  throw forbidden("--allow-read --allow-write, because it must make a link");
}

export function forbiddenAt(path: string): InlayError {
  // Deno cannot grant a path with a comma.
  if (path.includes(",")) return forbidden("--allow-read --allow-write");
  const word = shellWord(path);
  return forbidden(`--allow-read=${word} --allow-write=${word}`);
}

export function forbidden(flags: string): InlayError {
  const message =
    `Cannot put files in the cache without permission: run Deno with ${flags}`;
  return new InlayError("IO", printable(message));
}
