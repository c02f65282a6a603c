// Writes files that are no script's entries, with all the care of `extract`.

import type { Embedded, ExtractOptions, Files } from "../files/files.ts";
import { type ShowsStored, TARGET } from "../files/stored.ts";
import { extract } from "./extract.ts";

/** By path. That of a folder ends in a slash. */
export type Contents = Map<string, Embedded & { link?: string }>;

export function writeContents(
  folder: string,
  contents: Contents,
  options?: ExtractOptions,
): void {
  const view: Partial<Files> & ShowsStored = {
    names: () => [...contents.keys()],
    has: (path: string) => contents.has(path),
    embedded: (path) => contents.get(path)!,
    [TARGET]: (path) => contents.get(path)!.link,
  };
  extract(view as Files, folder, options);
}
