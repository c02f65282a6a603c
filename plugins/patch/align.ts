// Which old item of a list each new one was.

import { numberOf, renamesIn } from "./identity.ts";
import { isTable, keysOf, sameValue } from "./same.ts";
import { longIntegersIn } from "./text.ts";

/** For each new item, the index of the old one that it is, or was made from. Undefined for one that was added. */
export type Origins = (number | undefined)[];

/** Past this many pairs, changed items are matched by their places alone. */
const MOST_COMPARED = 250_000;

/**
 * No old item is given twice. `typedAt` gives an old item's text with its
 * comments. Where two of those differ and either could be meant, this throws.
 */
export function align(
  old: unknown[],
  now: unknown[],
  typedAt?: (index: number) => string,
): Origins {
  const indexOf = new Map<number | undefined, number[]>();
  for (const [i, item] of old.entries()) append(indexOf, numberOf(item), i);
  // An object is known by its identity. Several aliases may share one.
  const isKnown = (item: unknown) =>
    indexOf.get(numberOf(item) ?? NaN)?.length === 1;
  const claimed = new Set<number>();
  const origins: Origins = Array.from(now, (item) => {
    const [from] = isKnown(item) ? indexOf.get(numberOf(item))! : [];
    if (from === undefined || claimed.has(from)) return undefined;
    claimed.add(from);
    return from;
  });

  // One that came from elsewhere in the document is none of these.
  const isOpen = (i: number) =>
    origins[i] === undefined &&
    (numberOf(now[i]) === undefined || indexOf.has(numberOf(now[i])));
  const [left, open] = [
    [...old.keys()].filter((i) => !claimed.has(i)),
    [...now.keys()].filter(isOpen),
  ];
  const [rest, others] = [left.map((i) => old[i]), open.map((i) => now[i])];
  const found = byValue(
    rest,
    others,
    (i, j) => old.length === now.length && left[i] === open[j],
  );
  if (typedAt) refuseGuess(rest, others, found, (i) => typedAt(left[i]));
  for (const [j, from] of found.entries()) origins[open[j]] = left[from!];
  return origins;
}

function append<Key>(lists: Map<Key, number[]>, key: Key, index: number): void {
  if (!lists.get(key)?.push(index)) lists.set(key, [index]);
}

/** `isInPlace` tells whether an old and a new item have one place, in a list of unchanged length. */
function byValue(
  old: unknown[],
  now: unknown[],
  isInPlace: (i: number, j: number) => boolean,
): Origins {
  const origins: Origins = Array.from(now, () => undefined);
  const unused = new Set(old.keys());
  function match(
    j: number,
    i: number | undefined,
    fits: (a: unknown, b: unknown) => boolean,
  ): boolean {
    const isMatch = origins[j] === undefined && unused.has(i!) &&
      fits(old[i!], now[j]);
    if (isMatch) unused.delete(origins[j] = i!);
    return isMatch;
  }

  // Most stay at one end, or in their place. The others may have moved.
  const shift = old.length - now.length;
  for (let j = 0; j < now.length && match(j, j, sameValue); j++);
  for (let j = now.length - 1; j >= 0 && match(j, j + shift, sameValue); j--);
  if (shift === 0) now.forEach((_, j) => match(j, j, sameValue));
  const byOutline = new Map<string, number[]>();
  for (const i of unused) append(byOutline, outline(old[i]), i);
  now.forEach((item, j) =>
    origins[j] ??
      byOutline.get(outline(item))?.some((i) => match(j, i, sameValue))
  );

  // What is left is new, or a changed copy of the old item that is most like it.
  const changed = [...now.keys()].filter((j) => origins[j] === undefined);
  const pairs = changed.length * unused.size > MOST_COMPARED
    ? changed.map((j) => [j, j])
    : changed.flatMap((j) => [...unused].map((i) => [j, i]));
  const ranked = pairs.map(([j, i]) => ({
    j,
    i,
    rank: likeness(old[i], now[j]),
  }))
    .sort((a, b) =>
      b.rank - a.rank || Math.abs(a.i - a.j) - Math.abs(b.i - b.j)
    );
  for (const { j, i, rank } of ranked) {
    match(
      j,
      i,
      (a, b) =>
        rank > 0 || sharesPart(a, b) ||
        (isInPlace(i, j) &&
          (!isTable(a) || !isTable(b) || keysOf(a).length < 2)),
    );
  }
  return origins;
}

/** A text that equal values share. It looks only so deep, since aliases can make a value endless. */
function outline(value: unknown, depth = 3): string {
  if (value instanceof Date) return String(value.getTime());
  if (Object(value) !== value) return String(value);
  if (depth === 0) return "";
  const table = value as Record<string, unknown>;
  return keysOf(table).sort().map((key) =>
    `${key}:${outline(table[key], depth - 1)}`
  ).join();
}

/** How many fields two collections share. None, unless those are most of them, or hold the first, which usually names a row. */
function likeness(a: unknown, b: unknown): number {
  if (Object(a) !== a || Object(b) !== b) return 0;
  const same = Object.entries(a as object).map(([key, value]) =>
    sameValue(value, Reflect.get(b as object, key))
  );
  const count = same.filter(Boolean).length;
  return same[0] || count > same.length / 2 ? count : 0;
}

/** A copy whose keys have all been renamed still holds the same objects. */
function sharesPart(a: unknown, b: unknown): boolean {
  return isTable(a) && isTable(b) && renamesIn(a, b).size > 0;
}

/** Items that read as equal may be typed differently. */
function refuseGuess(
  old: unknown[],
  now: unknown[],
  origins: Origins,
  typedAt: (index: number) => string,
): void {
  if (origins.every((from) => from === undefined)) return;
  const twins = new Map<string, number[]>();
  const rivals = new Map<string, number[]>();
  for (const [i, item] of old.entries()) {
    append(twins, outline(item, 9), i);
    const long = longIntegersIn(typedAt(i));
    if (long.length > 0) {
      append(
        rivals,
        long.map(([, rounded]) => rounded).join(),
        i,
      );
    }
  }
  const refusal = (a: number, b: number) =>
    new Error(
      `Inlay cannot tell whether ${excerpt(typedAt(a))} or ${
        excerpt(typedAt(b))
      } is meant, since they read as equal. ` +
        "Change the objects that you are given, and not copies of them; or put long ids in quotes; or use set",
    );

  // Of equal ones, some were removed, and nothing says which.
  const kept = new Set(origins);
  const isReplaced = old.length === now.length;
  for (const group of isReplaced ? [] : twins.values()) {
    const [stays, goes] = [true, false].map((is) =>
      group.filter((i) => kept.has(i) === is)
    );
    const other = goes.length > 0 &&
      stays.find((i) =>
        typedAt(i) !== typedAt(goes[0]) && sameValue(old[i], old[goes[0]])
      );
    if (typeof other === "number") throw refusal(other, goes[0]);
  }

  // They were changed or moved, and which digits go where would be a guess.
  const isOnlyAddedTo = old.every((item, i) => sameValue(item, now[i])) ||
    old.every((item, i) => sameValue(item, now[i + now.length - old.length]));
  for (const group of isOnlyAddedTo ? [] : rivals.values()) {
    for (
      const from of group.length > 1 ? group.filter((i) => kept.has(i)) : []
    ) {
      const item = now[origins.indexOf(from)];
      const rival = group.find((i) =>
        likeness(old[i], item) >= likeness(old[from], item) &&
        String(longIntegersIn(typedAt(i))) !==
          String(longIntegersIn(typedAt(from)))
      );
      if (rival !== undefined) throw refusal(from, rival);
    }
  }
}

function excerpt(typed: string): string {
  return JSON.stringify(typed.replace(/\s+/g, " ").slice(0, 60));
}
