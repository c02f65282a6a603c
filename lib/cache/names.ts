// What Inlay makes in the cache. `INLAY_CACHE` may name a folder that holds other
// things too, and earlier releases keep theirs there under names of their own.
//
//   KEY.inlay-copy/files/…   the files; KEY comes from their content
//   KEY.inlay-copy/list      what Inlay put there; open in each process that uses it
//   FILE.inlay-note          the KEY of some large entries; see `shortcut.ts`
//   RANDOM.inlay-stage/      a copy that is being written
//   RANDOM.inlay-old/        one that is being removed

export const KEY_LENGTH = 32;

/** Its time is that of the last sweep. */
export const LAST_SWEEP = "swept.inlay-mark";

export type Kind = "copy" | "note" | "stage" | "old";

/** A path below `files`, with the size and mode of a file, or the kind of anything else. */
export type Listed = [
  path: string,
  size: number | "folder" | "link",
  mode?: number,
];

export function newName(kind: Kind): string {
  const digit = () => Math.floor(Math.random() * 16).toString(16);
  return nameOf(Array.from({ length: KEY_LENGTH }, digit).join(""), kind);
}

export function nameOf(key: string, kind: Kind): string {
  return `${key}.inlay-${kind}`;
}

/** Undefined for what this release did not make. */
export function kindOf(name: string): Kind | undefined {
  return /^[\da-f]{32}\.inlay-(copy|note|stage|old)$/.exec(name)?.[1] as Kind;
}

export function isOfEarlierRelease(name: string): boolean {
  return /^([\da-f]{32}\.inlay(-key)?|\.inlay-swept)$/.test(name);
}
