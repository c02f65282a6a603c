// What runs first in a packed script.

import { fromBase85 } from "./base85.ts";

/**
 * Ends the code that `Function` is given. Bun takes a frame of this name for its
 * own, and so quotes the script's line above an error, and not a minified one.
 */
export const SOURCE_NAME = "\n//# source" + "URL=node:inlay";

type Exports = Record<string, unknown>;

/** A part takes the ways to reach others, at once and later, and gives its exports. */
type Part = (
  need: (id: string) => Exports,
  needLater: (id: string) => Promise<Exports>,
) => Exports;

/**
 * Gives `$inlay`. `ready` has the parts that every start needs, and `stowed`
 * the rest, as Brotli in base 85. `modules` has the part of each export, by
 * specifier; one that was left out has none.
 */
export function link(
  ready: Record<string, Part>,
  stowed: string,
  modules: Record<string, Record<string, string | 0>>,
): (specifier: string) => Promise<Exports> {
  const loaded: Record<string, Exports> = {};
  let unstowed: Promise<unknown> | undefined;

  function need(id: string): Exports {
    return loaded[id] ??= ready[id]?.(need, needLater) ??
      builtin(id);
  }

  async function needLater(id: string): Promise<Exports> {
    if (!ready[id]) {
      await (unstowed ??= inflate(fromBase85(stowed)).then((
        code,
      ) => Object.assign(ready, Function(code + SOURCE_NAME)())));
    }
    return need(id);
  }

  return async (specifier) => {
    if (!modules[specifier]) leftOut(specifier);
    const exports: Exports = {};
    for (const name in modules[specifier]) {
      const id = modules[specifier][name];
      exports[name] = id ? (await needLater(id))[name] : () => leftOut(name);
    }
    return exports;
  };
}

function leftOut(name: string): never {
  throw new Error(
    `This script was packed without ${name}; run inlay pack on it again`,
  );
}

function builtin(id: string): Exports {
  const module = globalThis.process.getBuiltinModule?.(id);
  if (module) return module as Exports;
  throw new Error("This script needs Deno 2.8, Bun 1.2.6 or Node 20.16");
}

export async function inflate(
  bytes: Uint8Array<ArrayBuffer>,
): Promise<string> {
  try {
    // This loads sooner than node:zlib, and sooner without a Blob or a Response.
    const { readable, writable } = new DecompressionStream(
      "brotli" as CompressionFormat,
    );
    const writer = writable.getWriter();
    // The reading side gets any failure too.
    writer.write(bytes).then(() => writer.close()).catch(() => {});
    const decoder = new TextDecoder();
    let text = "";
    for await (const chunk of readable) {
      text += decoder.decode(chunk, { stream: true });
    }
    return text;
  } catch {
    const zlib = await import("node:zlib");
    return zlib.brotliDecompressSync(bytes).toString();
  }
}
