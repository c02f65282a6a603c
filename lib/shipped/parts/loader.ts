// What runs first in a packed script.

/**
 * Ends the code that `Function` is given. Bun takes a frame of this name for its
 * own, and so quotes the script's line above an error, and not a minified one.
 */
export const SOURCE_NAME = "\n//# source" + "URL=node:inlay";

/** The id of the part that `stowage.ts` becomes. */
export const STOWAGE = "s";

export type Exports = Record<string, unknown>;

/** A part takes the ways to reach others, at once and later, and gives its exports. */
export type Part = (
  need: (id: string) => Exports,
  needLater: (id: string) => Exports | Promise<Exports>,
) => Exports;

/** `stowage.ts`, which this must not import. */
interface Stowage {
  builtin(id: string): Exports;
  leftOut(name: string): never;
  unstow(stowed: string): Promise<Record<string, string>>;
}

/**
 * Gives `$inlay`. `parts` has those that every start needs as functions, and
 * others as text, which costs nothing until it is compiled. `stowed` has the
 * rest, compressed. `modules` has the part of each export, by specifier; one
 * that was left out has none.
 */
export function link(
  parts: Record<string, Part | string>,
  stowed: string,
  modules: Record<string, Record<string, string | 0>>,
): (specifier: string) => Promise<Exports> {
  const loaded: Record<string, Exports> = {};
  const stowage = () => need(STOWAGE) as unknown as Stowage;
  let unstowed: Promise<unknown> | undefined;

  function need(id: string): Exports {
    if (loaded[id]) return loaded[id];
    let part = parts[id];
    if (typeof part === "string") {
      part = Function(`"use strict";return ${part}${SOURCE_NAME}`)() as Part;
    }
    return loaded[id] = part ? part(need, needLater) : stowage().builtin(id);
  }

  async function needLater(id: string): Promise<Exports> {
    if (!parts[id]) {
      await (unstowed ??= stowage().unstow(stowed).then((rest) =>
        Object.assign(parts, rest)
      ));
    }
    return need(id);
  }

  return async (specifier) => {
    const names = modules[specifier] ?? stowage().leftOut(specifier);
    const exports: Exports = {};
    for (const name in names) {
      const id = names[name];
      if (!id) exports[name] = () => stowage().leftOut(name);
      else exports[name] = (parts[id] ? need(id) : await needLater(id))[name];
    }
    return exports;
  };
}
