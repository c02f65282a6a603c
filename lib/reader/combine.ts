import { Chain } from "../chain/chain.ts";
import type { AnyFiles, Files } from "../files/files.ts";
import { notFound } from "../files/missing.ts";
import { deriveFiles } from "./derive.ts";

/**
 * Joins several {@linkcode Files} into one. The first that has a name wins.
 * Where none has it, a name such as `"theme/page.html"` picks from that part.
 *
 * @example
 * ```ts
 * import { combine, load } from "inlay";
 * import { assertEquals } from "@std/assert";
 *
 * const app = await load({ source: "/*! __DATA__\n@@ a\nmine\n*\/" });
 * const theme = await load({ source: "/*! __DATA__\n@@ a\ndefault\n*\/" });
 * const files = combine({ app, theme });
 * assertEquals(files.text("a"), "mine\n");
 * assertEquals(files.text("theme/a"), "default\n");
 * ```
 */
export function combine<Entries = Record<string, unknown>>(
  parts: Record<string, AnyFiles>,
): Files<Entries> {
  const labelled = Object.entries(parts);
  const names = () => new Set(labelled.flatMap(([, part]) => part.names()));

  function lookUp(name: string): [AnyFiles, string] | undefined {
    for (const [, part] of labelled) if (part.has(name)) return [part, name];
    for (const [label, part] of labelled) {
      const rest = name.slice(label.length + 1);
      if (name.startsWith(label + "/") && part.has(rest)) return [part, rest];
    }
  }

  function ask<T>(name: string, read: (part: AnyFiles, name: string) => T): T {
    const found = lookUp(name);
    if (found) return read(...found);
    throw notFound(name, Object.keys(parts).join(" or "), names());
  }

  return deriveFiles({
    names,
    has: (name) => lookUp(name) !== undefined,
    content: (name) => ask(name, (part, name) => part.get(name)),
    bytes: (name) => ask(name, (part, name) => part.bytes(name)),
    stat: (name) => ask(name, (part, name) => part.stat(name)),
    locate: (name, line) => ask(name, (part, name) => part.locate(name, line)),
    embedded: (name, options) =>
      ask(name, (part, name) => part.embedded(name, options)),
    text: (name) =>
      name === undefined
        ? labelled.map(([, part]) => part.text()).find((text) => text.trim()) ??
          ""
        : ask(name, (part, name) => part.text(name)),
  }, new Chain());
}
