// What Inlay makes in the cache. `INLAY_CACHE` may name a folder that holds other
// things too, and earlier releases keep theirs there under names of their own.
//
//   KEY.2.inlay-copy/files/…   the files; KEY comes from their content
//   KEY.2.inlay-copy/list      what Inlay put there; open in each process that uses it
//   KEY.2.inlay-copy/whole     a whole build's mark; see `shipped/whole/mark.ts`
//   KEY.2.inlay-old/           a copy that is being removed
//   RANDOM.2.inlay-stage/      a copy that is being written
//   FILE.2.inlay-note          the KEY of some large entries; see `shortcut.ts`
//
// Release 0.3 has the same names without the "2". It knows no mark, so it must not touch these.

export const KEY_LENGTH = 32;

/** Its time is that of the last sweep. */
export const LAST_SWEEP = "swept.inlay-mark";

export const MARK = "whole";

export type Kind = "copy" | "note" | "stage" | "old";

/**
 * A path below `files`, with the size of a file, or the kind of anything else.
 * A read-only file has its mode. One that a program may change has its checksum.
 */
export type Listed = [
  path: string,
  size: number | "folder" | "link",
  proof?: number | string,
];

export function newName(kind: Kind): string {
  const digit = () => Math.floor(Math.random() * 16).toString(16);
  return nameOf(Array.from({ length: KEY_LENGTH }, digit).join(""), kind);
}

export function nameOf(key: string, kind: Kind): string {
  return `${key}.2.inlay-${kind}`;
}

/** Undefined for what this release did not make. */
export function kindOf(name: string): Kind | undefined {
  return /^[\da-f]{32}\.2\.inlay-(copy|note|stage|old)$/.exec(name)
    ?.[1] as Kind;
}

/** Where a copy lies while a sweep empties it. */
export function asideOf(folder: string): string {
  return folder.replace(/copy$/, "old");
}
