// From a value to a type that is wide enough for values like it.

import { unicodeEscape } from "../error.ts";

/** Everything that has been seen in one place. */
interface Shape {
  simple: Set<string>;
  items?: Shape;
  fields?: Map<string, Shape>;
  /** How many objects have been seen here, and how many values of any kind. */
  objects: number;
  values: number;
}

/** Past these, a part is `unknown`: aliases can make a small entry's type endless. */
const MAX_DEPTH = 20;
const MAX_VALUES = 1_000_000;
/** An object with more keys is a table of data, and gets one type for all. */
const MAX_FIELDS = 500;
const MAX_LENGTH = 100_000;

export function typeOf(value: unknown): string {
  let budget = MAX_VALUES;

  function add(shape: Shape, value: unknown, depth: number): void {
    shape.values++;
    if (depth > MAX_DEPTH || --budget < 0) shape.simple.add("unknown");
    else if (value === null) shape.simple.add("null");
    else if (typeof value !== "object") shape.simple.add(typeof value);
    else if (value instanceof Date) shape.simple.add("Date");
    else if (value instanceof Uint8Array) {
      shape.simple.add("Uint8Array<ArrayBuffer>");
    } else if (Array.isArray(value)) {
      shape.items ??= emptyShape();
      for (const item of value) add(shape.items, item, depth + 1);
    } else {
      shape.objects++;
      shape.fields ??= new Map();
      const entries = Object.entries(value);
      for (const [key, field] of entries) {
        const name = entries.length > MAX_FIELDS ? ANY_KEY : keyOf(key);
        if (!shape.fields.has(name)) shape.fields.set(name, emptyShape());
        add(shape.fields.get(name)!, field, depth + 1);
      }
    }
  }

  const shape = emptyShape();
  add(shape, value, 0);
  const type = print(shape);
  return type.length > MAX_LENGTH ? "unknown" : type;
}

const ANY_KEY = "[key: string]";

function emptyShape(): Shape {
  return { simple: new Set(), objects: 0, values: 0 };
}

function print(shape: Shape): string {
  return choicesOf(shape).join(" | ");
}

function choicesOf(
  { simple, items, fields, objects, values }: Shape,
): string[] {
  if (values === 0 || simple.has("unknown")) return ["unknown"];
  const choices = [...simple].sort().reverse();
  if (fields) choices.unshift(printObject(fields, objects));
  if (items) {
    const inner = choicesOf(items);
    choices.unshift(
      inner.length > 1 ? `(${inner.join(" | ")})[]` : `${inner[0]}[]`,
    );
  }
  return choices;
}

function printObject(fields: Map<string, Shape>, objects: number): string {
  const table = fields.get(ANY_KEY);
  if (table || fields.size === 0) {
    return `{ ${ANY_KEY}: ${
      table && fields.size === 1 ? print(table) : "unknown"
    } }`;
  }
  const members = [...fields].map(([key, shape]) =>
    `${key}${shape.values < objects ? "?" : ""}: ${print(shape)}`
  );
  return `{ ${members.join("; ")} }`;
}

/** Bare if it can be. Else a string that can neither end a comment nor start a JSDoc tag. */
export function keyOf(key: string): string {
  if (/^[A-Za-z_$][\w$]*$/.test(key)) return key;
  return JSON.stringify(key).replace(
    /[^ -~\p{L}\p{N}]|[*@#`]|(?<=[ :-])(?:i(?=gnore)|d(?=isable))|=|</gu,
    (char) => char.split("").map(unicodeEscape).join(""),
  );
}
