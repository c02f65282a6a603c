// What holds for the patches of every format.

/** Runs a patch on lines that end in LF, and gives them their own ends back. */
export function withLf(text: string, patch: (text: string) => string): string {
  const ends = new Set(text.match(/\r\n?|\n/g));
  const [end = "\n"] = ends.size === 1 ? ends : [];
  return end === "\n"
    ? patch(text)
    : patch(text.replaceAll(end, "\n")).replaceAll("\n", end);
}

/**
 * Gives a check for what is written anew. An integer too long for a number
 * reads rounded, and must not be written back so in another place.
 */
export function roundingGuard(text: string): (value: unknown) => void {
  const rounded = new Map<number, string>();
  for (
    const digits of text.match(/(?<![\w."'])[1-9]\d{15,300}(?![\w."'])/g) ?? []
  ) {
    if (String(Number(digits)) !== digits) rounded.set(Number(digits), digits);
  }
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
