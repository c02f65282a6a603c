import { Chain } from "../chain/chain.ts";
import type { AnyFiles, Files, IfGenerated } from "../files/files.ts";
import { prefixOf } from "../files/folder.ts";
import { notFound } from "../files/missing.ts";
import { STORED, storedOf, TARGET, targetIn } from "../files/stored.ts";
import { deriveFiles } from "./derive.ts";

/** The entries of one part. */
type EntriesOf<Part> = Part extends { all(): infer Entries } ? Entries
  : never;

/**
 * `never`, unless there are parts and `inlay types` wrote the type of each.
 *
 * @internal
 */
type AllGenerated<Parts> = {
  [Label in keyof Parts]: IfGenerated<EntriesOf<Parts[Label]>, true, false>;
}[keyof Parts] extends infer Verdicts
  ? [Verdicts, true] extends [true, Verdicts] ? unknown : never
  : never;

/** Each entry of each part as a pair, under its own name and under its part's. */
type Pairs<Parts> = {
  [Label in keyof Parts & string]: {
    [Name in keyof EntriesOf<Parts[Label]> & string]: [
      Name | (Name extends "" ? never : `${Label}/${Name}`),
      EntriesOf<Parts[Label]>[Name],
    ];
  }[keyof EntriesOf<Parts[Label]> & string];
}[keyof Parts & string];

/**
 * The entries of all parts. A name that several have gets the union of their types.
 *
 * @internal
 */
type Combined<Parts> = { [Pair in Pairs<Parts> as Pair[0]]: Pair[1] };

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
export function combine<Parts extends Record<string, AnyFiles>>(
  parts: Parts & AllGenerated<Parts>,
): Files<Combined<Parts>>;
/** Joins parts whose types were not all written by `inlay types`. */
export function combine<Entries = Record<string, unknown>>(
  parts: Record<string, AnyFiles>,
): Files<Entries>;
export function combine(parts: Record<string, AnyFiles>): AnyFiles {
  const labelled = Object.entries(parts);
  const where = Object.keys(parts).join(" or ");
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
    throw notFound(name, where, names());
  }

  const files: AnyFiles = deriveFiles({
    label: where,
    [STORED]: (name) => ask(name, storedOf),
    [TARGET]: (name) => ask(name, targetIn),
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

  const { path } = files;
  files.path = (name = "") => {
    const [owner, inner] = name.endsWith("/") ? [] : lookUp(name) ?? [];
    if (owner) return owner.path(inner);
    const prefix = prefixOf(name);
    const isMerged = files.has(name) ||
      [...names()].some((each) => each.startsWith(prefix));
    const [label, part] =
      labelled.find(([label]) => prefix.startsWith(label + "/")) ?? [];
    return isMerged || !part
      ? path(name)
      : part.path(prefix.slice(label!.length + 1));
  };
  return files;
}
