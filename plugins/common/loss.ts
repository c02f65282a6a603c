// Values that a format of plain data would write as something less.

/** Whether an object keeps its content where a writer does not look, as a URL does. */
export function isOpaque(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  if ([Map, Set, RegExp, Error].some((kind) => value instanceof kind)) {
    return true;
  }
  if (value instanceof Date) return isNaN(value.getTime());
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return value instanceof DataView;
  }
  const prototype = Object.getPrototypeOf(value);
  if (
    !prototype || !Object.getPrototypeOf(prototype) ||
    Object.keys(value).length > 0
  ) return false;
  const isBuiltIn = Object.prototype.toString.call(value) !== "[object Object]";
  return isBuiltIn ||
    Object.values(Object.getOwnPropertyDescriptors(prototype)).some(({ get }) =>
      get
    );
}

export function isBoxed(value: unknown): boolean {
  return [String, Number, Boolean].some((kind) => value instanceof kind);
}

export function cannotHold(format: string, value: unknown): Error {
  const name = Object(value).constructor?.name ?? "object";
  const kind =
    value === null || value === undefined || typeof value === "number"
      ? value
      : value instanceof Date
      ? "an invalid Date"
      : `${/^[AEIO]/i.test(name) ? "an" : "a"} ${name}`;
  return new Error(
    `${format} cannot hold ${kind}; give a string, or other plain data`,
  );
}
