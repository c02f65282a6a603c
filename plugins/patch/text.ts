// What holds for the patches of every format.

/** Runs a patch on lines that end in LF, and gives them their own ends back. */
export function withLf(text: string, patch: (text: string) => string): string {
  const ends = new Set(text.match(/\r\n?|\n/g));
  const [end = "\n"] = ends.size === 1 ? ends : [];
  return end === "\n"
    ? patch(text)
    : patch(text.replaceAll(end, "\n")).replaceAll("\n", end);
}

const LONG_INTEGER =
  /(?<![\w."'])([1-9][\d_]{15,300}|0x[\da-fA-F_]{14,250}|0o[0-7_]{18,300}|0b[01_]{54,900})(?![\w."'])/g;

/** Each integer that a number cannot hold, as typed and as it reads. */
export function longIntegersIn(
  text: string,
): [typed: string, rounded: number][] {
  return (text.match(LONG_INTEGER) ?? []).flatMap(
    (typed): [string, number][] => {
      const digits = typed.replaceAll("_", "");
      const value = Number(digits);
      return Number.isSafeInteger(value) ? [] : [[typed, value]];
    },
  );
}

/**
 * Gives a check for what is written anew. An integer too long for a number
 * reads rounded, and must not be written back so in another place.
 */
export function roundingGuard(text: string): (value: unknown) => void {
  const rounded = new Map(
    longIntegersIn(text).filter(([typed, value]) => String(value) !== typed)
      .map(([typed, value]) => [value, typed]),
  );
  return function check(value: unknown): void {
    if (rounded.size === 0) return;
    if (typeof value === "object" && value) {
      return Object.values(value).forEach(check);
    }
    const digits = typeof value === "number" && rounded.get(Math.abs(value));
    if (digits) {
      throw new Error(
        `${digits} would be rounded in its new place; put it in quotes, so that it reads as text`,
      );
    }
  };
}
