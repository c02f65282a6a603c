// Which part of a document an object was read from. Equal values cannot tell
// that: they may have other comments, or other digits than a number can hold.

/** Every copy of Inlay has the same, since the writer reads the value and a plugin patches it. */
const shared = globalThis as unknown as Record<symbol, WeakMap<object, number>>;
const numbers = shared[Symbol.for("inlay.parts")] ??= new WeakMap();

/** Gives each object in a value a number. Two readings of one text get the same numbers. */
export function numberParts<T>(root: T): T {
  const parts = new Set<object>();
  const add = (value: unknown) => {
    if (Object(value) === value && !ArrayBuffer.isView(value)) {
      parts.add(value as object);
    }
  };
  add(root);
  for (const part of parts) Object.values(part).forEach(add);
  for (const [number, part] of [...parts].entries()) numbers.set(part, number);
  return root;
}

/** Undefined for what was not read from the document. */
export function numberOf(value: unknown): number | undefined {
  return numbers.get(value as object);
}

/** Whether some object of the document now stands in another's place. */
export function hasMoved(
  old: unknown,
  now: unknown,
  seen = new Set<unknown>(),
): boolean {
  if (numberOf(old) === undefined || Object(now) !== now || seen.has(now)) {
    return false;
  }
  seen.add(now);
  if ((numberOf(now) ?? numberOf(old)) !== numberOf(old)) return true;
  return Object.entries(old as object).some(([key, part]) =>
    hasMoved(part, Reflect.get(now as object, key), seen)
  );
}

/** For each key of a table whose object now stands under another key of it, that key. */
export function renamesIn(
  old: Record<string, unknown>,
  now: Record<string, unknown>,
): Map<string, string> {
  const stays = (key: string) => numberOf(old[key]) === numberOf(now[key]);
  const arrivals = Object.keys(now).filter((key) =>
    numberOf(now[key]) !== undefined && !stays(key)
  );
  const renames = new Map<string, string>();
  for (const key of Object.keys(old).filter((key) => !stays(key))) {
    const at = arrivals.findIndex((each) =>
      numberOf(now[each]) === numberOf(old[key])
    );
    if (at >= 0) renames.set(key, arrivals.splice(at, 1)[0]);
  }
  return renames;
}

/** `pieces` were typed in objects that have moved. Each must be among those that are `left`. */
export function checkMoved(pieces: string[], left: string[]): void {
  for (const piece of pieces) {
    const at = left.indexOf(piece);
    if (at < 0) throw lossOf(piece);
    left.splice(at, 1);
  }
}

function lossOf(piece: string): Error {
  return new Error(
    `a value cannot be moved there as it was typed, and would lose ${
      JSON.stringify(piece)
    }; move it by hand, or write the whole entry anew with set`,
  );
}
