// Whether a value is the one that was there, and which old item a new one was.

import { isOpaque } from "../common/loss.ts";

type Table = Record<string, unknown>;

/** Whether a value is an object of named fields. */
export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
    !(value instanceof Date) && !ArrayBuffer.isView(value) && !isOpaque(value);
}

/** The fields that a format stores. */
export function keysOf(table: Table): string[] {
  return Object.keys(table).filter((key) => table[key] !== undefined);
}

/** Equality of plain data. The order of keys does not count, nor a field that is undefined. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (a instanceof Date) {
    return b instanceof Date && a.getTime() === b.getTime();
  }
  if (Array.isArray(a) || a instanceof Uint8Array) {
    const isAlike = Array.isArray(a)
      ? Array.isArray(b)
      : b instanceof Uint8Array;
    const other = b as unknown[];
    return isAlike && a.length === other.length &&
      [...a].every((item, i) => sameValue(item, other[i]));
  }
  if (!isTable(a) || !isTable(b)) return false;
  const keys = keysOf(a);
  return keys.length === keysOf(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && sameValue(a[key], b[key]));
}

/** A text that equal values share. It looks only so deep, since aliases can make a value endless. */
function outline(value: unknown, depth = 3): string {
  if (value instanceof Date) return String(value.getTime());
  if (Object(value) !== value) return String(value);
  if (depth === 0) return "";
  const table = value as Table;
  return keysOf(table).sort().map((key) =>
    `${key}:${outline(table[key], depth - 1)}`
  ).join();
}

/**
 * For each new item, the index of the old one that it is, or was made from.
 * Undefined for one that was added. No old item is given twice.
 */
export function align(old: unknown[], now: unknown[]): (number | undefined)[] {
  const from: (number | undefined)[] = Array.from(now, () => undefined);
  const shorter = Math.min(old.length, now.length);
  const shift = old.length - now.length;
  let head = 0;
  for (; head < shorter && sameValue(old[head], now[head]); head++) {
    from[head] = head;
  }
  let tail = now.length;
  for (
    ;
    now.length - tail < shorter - head &&
    sameValue(old[tail - 1 + shift], now[tail - 1]);
    tail--
  ) {
    from[tail - 1] = tail - 1 + shift;
  }

  // Between those, an item may have stayed, or moved.
  const unused = new Set<number>();
  const byOutline = new Map<string, number[]>();
  for (let i = head; i < tail + shift; i++) {
    if (shift === 0 && sameValue(old[i], now[i])) {
      from[i] = i;
      continue;
    }
    const key = outline(old[i]);
    if (!byOutline.has(key)) byOutline.set(key, []);
    byOutline.get(key)!.push(i);
    unused.add(i);
  }
  for (let i = head; i < tail; i++) {
    from[i] ??= byOutline.get(outline(now[i]))?.find((each) =>
      unused.has(each) && sameValue(old[each], now[i])
    );
    unused.delete(from[i]!);
  }

  // What is left has changed, and takes the old item that is most like it.
  const changed = from.flatMap((each, i) => each === undefined ? i : []);
  const pairs = changed.length * unused.size > MOST_COMPARED
    ? []
    : changed.flatMap((i) =>
      [...unused].map((each) => ({
        i,
        each,
        likeness: likeness(old[each], now[i]),
      }))
    );
  pairs.sort((a, b) =>
    b.likeness - a.likeness || Math.abs(a.i - a.each) - Math.abs(b.i - b.each)
  );
  for (const { i, each, likeness } of pairs) {
    if (likeness > 0 && from[i] === undefined && unused.delete(each)) {
      from[i] = each;
    }
  }
  for (const i of changed) {
    const next = (from[i - 1] ?? (i === 0 ? -1 : NaN)) + 1;
    if (from[i] === undefined && unused.delete(next)) from[i] = next;
  }
  return from;
}

/** Past this many pairs, changed items are matched by their places alone. */
const MOST_COMPARED = 250_000;

/** How many fields two collections have in common. */
function likeness(a: unknown, b: unknown): number {
  if (Object(a) !== a || Object(b) !== b) return 0;
  return Object.entries(a as Table).filter(([key, value]) =>
    sameValue(value, (b as Table)[key])
  ).length;
}
