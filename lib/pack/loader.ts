// The one piece of this folder that runs in a packed script. It imports nothing.

type Exports = Record<string, unknown>;

/** A part takes the ways to reach others, at once and later, and gives its exports. */
type Part = (
  need: (id: string) => Exports,
  needLater: (id: string) => Promise<Exports>,
  importModule: unknown,
) => Exports;

/**
 * Gives `$inlay`. `ready` has the parts that every start needs, and `stowed`
 * the rest, as Brotli in base64. `modules` has the part of each export, by
 * specifier; one that was left out has none.
 */
export function link(
  ready: Record<string, Part>,
  stowed: string,
  modules: Record<string, Record<string, string | 0>>,
  importModule: unknown,
): (specifier: string) => Promise<Exports> {
  const loaded: Record<string, Exports> = {};
  let unstowed: Promise<unknown> | undefined;

  function need(id: string): Exports {
    return loaded[id] ??= ready[id]?.(need, needLater, importModule) ??
      globalThis.process.getBuiltinModule(id);
  }

  async function needLater(id: string): Promise<Exports> {
    if (!ready[id]) {
      await (unstowed ??= inflate(stowed).then((code) =>
        Object.assign(ready, Function(code)())
      ));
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

async function inflate(base64: string): Promise<string> {
  const { fromBase64 } = Uint8Array as { fromBase64?(text: string): BlobPart };
  try {
    // On Deno this starts in a third of the time that node:zlib takes.
    const brotli = new DecompressionStream("brotli" as CompressionFormat);
    const stream = new Blob([fromBase64!(base64)]).stream().pipeThrough(brotli);
    return await new Response(stream).text();
  } catch {
    const { process, Buffer } = globalThis;
    return process.getBuiltinModule("node:zlib")
      .brotliDecompressSync(Buffer.from(base64, "base64")).toString();
  }
}
