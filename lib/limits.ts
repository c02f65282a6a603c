/** The size of a script, and by default of one decoded entry. */
export const MAX_BYTES = 256 * 1024 * 1024;

/** The number of entries in a script. */
export const MAX_ENTRIES = 200_000;

/** A name of this length is past no limit. */
export const SHORT_NAME = 255;

/** Finishes a sentence about a script that is too large. */
export const SCRIPT_TOO_LARGE =
  "is past the limit of 256 MiB for a script; keep large files beside it";

/** Finishes a sentence about an entry that is too large. */
export function entryTooLarge(maxBytes: number): string {
  const size = maxBytes % 2 ** 20
    ? `${maxBytes} bytes`
    : `${maxBytes / 2 ** 20} MiB`;
  return `is past the limit of ${size} for an entry (maxEntryBytes)`;
}

/**
 * Finishes a sentence about a name that is too long; undefined if it is not.
 * Normalising a run of combining marks takes time by the square of its length.
 */
export function nameTooLong(name: string): string | undefined {
  if (name.length <= SHORT_NAME) return undefined;
  if (name.length > 65_536) return "is past the limit of 65,536 characters";
  // Not a literal, which every start would have to parse.
  const hasRun = new RegExp("\\p{M}{256}", "u").test(name);
  return hasRun
    ? "is past the limit of 255 combining marks in a row"
    : undefined;
}
