// Whether a value is the one that was there.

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
