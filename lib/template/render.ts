import {
  type ErrorCode,
  InlayError,
  messageOf,
  printable,
  quote,
} from "../error.ts";
import type { EntryName, Files } from "../files/files.ts";
import { lineOf } from "../format/text.ts";
import { type Escape, escaperFor } from "./escape.ts";

/** Options of {@linkcode render}. */
export interface RenderOptions {
  /** Make a placeholder with no value an error. By default it stays as typed. */
  strict?: boolean;
  /** How to escape values. By default the entry's extension decides. */
  escape?: Escape;
}

/** A value that {@linkcode render} inserts unescaped. */
export interface Raw {
  /** The text that is inserted. */
  toString(): string;
}

const PLACEHOLDER =
  /(\$?)\$\(([\p{L}\p{M}\p{N}_-]+(?:\.[\p{L}\p{M}\p{N}_-]+)*)\)/gu;
const OFF_LIMITS = ["constructor", "__proto__", "prototype"];

// Known by identity, so that no parsed JSON can pose as one.
const rawValues = new WeakSet<Raw>();

/** Opts one value out of escaping, such as one rendered entry inside another. */
export function raw(value: unknown): Raw {
  const marked = { toString: () => String(value ?? "") };
  rawValues.add(marked);
  return marked;
}

/**
 * An entry's text with each `$(name)` and `$(a.b.c)` replaced by its value
 * from the first scope that has one. Nothing is evaluated.
 *
 * @example
 * ```ts
 * import { load } from "inlay";
 * import { render } from "inlay/template";
 * import { assertEquals } from "@std/assert";
 *
 * const files = await load({ source: "/*! __DATA__\n@@ a.html\n<b>$(x)</b>\n*\/" });
 * assertEquals(render(files, "a.html", { x: "1 < 2" }), "<b>1 &lt; 2</b>\n");
 * ```
 */
// deno-lint-ignore no-explicit-any -- as `AnyFiles`
export function render<Entries = any>(
  files: Files<Entries>,
  name: EntryName<Entries>,
  scope: object | readonly object[] = {},
  options: RenderOptions = {},
): string {
  const text = files.text(name);
  const escape = escaperFor(name, options.escape);
  const scopes = [scope].flat();

  return text.replace(PLACEHOLDER, (typed, doubled, path, index) => {
    const fault = (code: ErrorCode, why: string, cause?: unknown) => {
      const { file, line } = files.locate(name, lineOf(text, index));
      const place = `${typed} at ${file}:${line}`;
      const message = `Cannot render ${quote(name)}: ${place} ${why}`;
      return new InlayError(code, printable(message), {
        file,
        line,
        entry: name,
        cause,
      });
    };

    const value = lookUp(scopes, path.split("."));
    if (value === undefined) {
      if (doubled || !options.strict) return typed;
      throw fault("NO_VALUE", "has no value; add one to the scope");
    }
    if (doubled) return typed.slice(1);
    try {
      return rawValues.has(value as Raw)
        ? String(value)
        : escape(toText(value));
    } catch (error) {
      throw fault("INVALID_ARGUMENT", messageOf(error), error);
    }
  });
}

function lookUp(scopes: unknown[], keys: string[]): unknown {
  for (const scope of scopes) {
    const value = keys.reduce(property, scope);
    if (value !== undefined && value !== null) return value;
  }
}

/** A property that holds data. Methods, and so all that objects inherit, do not. */
function property(holder: unknown, key: string): unknown {
  if (typeof holder !== "object" || !holder || OFF_LIMITS.includes(key)) {
    return undefined;
  }
  const value = (holder as Record<string, unknown>)[key];
  return typeof value === "function" ? undefined : value;
}

function toText(value: unknown): string {
  const { toString } = Object(value);
  if (
    typeof toString === "function" && toString !== Object.prototype.toString &&
    !Array.isArray(value)
  ) {
    return String(value);
  }
  throw new Error(
    "is an object or an array; name one of its parts, or make it a string",
  );
}
