// The limits that every format of nested data keeps.

import { InlayError } from "../../lib/plugin/mod.ts";
import { cannotHold } from "./loss.ts";

export const MAX_DEPTH = 1000;

// Rare.
export function tooDeep(line?: number): InlayError {
  return new InlayError("LIMIT", "nests past the limit of 1,000 levels", {
    line,
  });
}

/** How far writing a shared value in full, at each of its places, may grow it. */
const MAX_REPEATED = 5_000_000;

interface Measure {
  height: number;
  /** Roughly its characters, with every shared part written out. */
  size: number;
}

/**
 * Refuses a value that nests past the limit, as a cycle does. A shared part is
 * walked once. Gives how much of the written value would be repeats.
 */
export function measure(
  root: unknown,
  visit?: (value: unknown) => void,
): number {
  const known = new Map<unknown, Measure>();
  let repeated = 0;

  function walk(value: unknown, depth: number): Measure {
    const isLong = typeof value === "string" && value.length > 200;
    let result = known.get(value);
    if (result) repeated += result.size;
    else result = walkAnew(value, depth);
    if (depth + result.height > MAX_DEPTH) throw tooDeep();
    if (isLong || result.height > 0) known.set(value, result);
    return result;
  }

  function walkAnew(value: unknown, depth: number): Measure {
    visit?.(value);
    if (
      typeof value !== "object" || !value || value instanceof Uint8Array ||
      value instanceof Date
    ) {
      return { height: 0, size: 4 + ((value as string)?.length ?? 0) };
    }
    const result = { height: 1, size: 4 };
    if (depth >= MAX_DEPTH) return result;
    for (const [key, child] of Object.entries(value)) {
      const { height, size } = walk(child, depth + 1);
      result.height = Math.max(result.height, height + 1);
      result.size += key.length + size;
    }
    return result;
  }

  walk(root, 0);
  return repeated;
}

/** Refuses a value that would be written with a loss, or at a monstrous size. */
export function checkWritable(
  root: unknown,
  format: string,
  isLost: (value: unknown) => boolean,
): void {
  const repeated = measure(root, (value) => {
    if (
      ["undefined", "function", "symbol"].includes(typeof value) ||
      isLost(value)
    ) {
      throw cannotHold(format, value);
    }
  });
  checkRepeats(repeated);
}

export function checkRepeats(repeated: number): void {
  if (repeated <= MAX_REPEATED) return;
  throw new InlayError(
    "LIMIT",
    "repeats shared values past the limit of 5 MB; store the text with setRaw",
  );
}
