// The methods of `Files` that follow from the others.

import type { Chain } from "../chain/chain.ts";
import { type Place, readError } from "../error.ts";
import type { Files } from "../files/files.ts";
import { matcher } from "../files/glob.ts";
import type { ShowsStored } from "../files/stored.ts";
import { lineOfBadByte } from "../format/text.ts";

/** What `load` and `combine` each supply. */
export interface Store extends
  ShowsStored,
  Pick<
    Files,
    "has" | "text" | "bytes" | "stat" | "locate" | "embedded"
  > {
  /** What messages call it. */
  label: string;
  names(): Iterable<string>;
  /** What an entry's first format is given. */
  content(name: string): unknown;
}

export function deriveFiles<Entries>(
  { content, label, names, facts: _, ...store }: Store & { facts?: unknown },
  chain: Chain,
): Files<Entries> {
  const files: Files = {
    ...store,
    get: (name) =>
      store.has(name)
        ? chain.read(
          name.normalize(),
          content(name),
          (line) => store.locate(name, line),
        )
        : undefined,
    all: () => allOf(files),
    lines: (name) => splitLines(store.text(name)),
    names: (glob) =>
      glob === undefined ? [...names()] : matching([...names()], glob),
    addFormat(extension, read) {
      chain.addFormat(extension, { read });
      return files;
    },
    path: async (name) =>
      (await import("../cache/path.ts")).pathOf(files, name, label),
    extract: async (dir, options) =>
      (await import("../extract/extract.ts")).extract(files, dir, options),
  };
  return files as unknown as Files<Entries>;
}

// Rare.
function allOf(files: Files): Record<string, unknown> {
  const all = Object.create(null);
  for (const name of files.names()) all[name] = files.get(name);
  return all;
}

// Rare.
function matching(names: string[], glob: string): string[] {
  return names.filter(matcher(glob, (name) => names.includes(name)));
}

// Rare.
/** Throws the error for bytes that are not text, at the line of the first that is none. */
export function notText(
  bytes: Uint8Array,
  entry: string | undefined,
  locate: (line: number) => Place,
): never {
  throw readError(
    "NOT_TEXT",
    { ...locate(lineOfBadByte(bytes)), entry },
    "is not UTF-8; save it as UTF-8, or read it with bytes()",
  );
}

// Rare.
function* splitLines(text: string): Generator<string, void> {
  for (const [line] of text.matchAll(/[^\n]+\n?|\n/g)) {
    yield line.replace(/\r?\n/, "");
  }
}
