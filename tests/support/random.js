/** A seeded source of choices, so that a failing case can be found again. */
export function seeded(seed) {
  const below = (n) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor(seed / 2 ** 32 * n);
  };
  const pick = (items) => items[below(items.length)];
  return {
    below,
    pick,
    text: (pieces, most) =>
      Array.from({ length: below(most + 1) }, () => pick(pieces)).join(""),
    bytes: (length) => Uint8Array.from({ length }, () => below(256)),
  };
}
