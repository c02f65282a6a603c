// Writes files that are no script's entries, with all the care of `extract`.

import type { Embedded, ExtractOptions, Files } from "../files/files.ts";
import { type ShowsStored, TARGET } from "../files/stored.ts";
import { extract } from "./extract.ts";

/** By path. That of a folder ends in a slash. */
export type Contents = Map<string, Embedded & { link?: string }>;

/** Gives the paths that it wrote. */
export function writeContents(
  folder: string,
  contents: Contents,
  options?: ExtractOptions,
): string[] {
  const view: Partial<Files> & ShowsStored = {
    names: () => [...contents.keys()],
    has: (path: string) => contents.has(path),
    embedded: (path) => contents.get(path)!,
    [TARGET]: (path) => contents.get(path)!.link,
  };
  return extract(view as Files, folder, options).written;
}
