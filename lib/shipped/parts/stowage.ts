// What `loader.ts` needs only at some starts.

import { fromBase85 } from "./base85.ts";
import type { Exports } from "./loader.ts";

/**
 * Parts in one text: a line with the id and length of each, then their code.
 * JSON would escape every quote, and compress worse.
 */
export function stow(parts: [id: string, code: string][]): string {
  const lengths = parts.map(([id, code]) => [id, code.length]);
  return JSON.stringify(lengths) + "\n" +
    parts.map(([, code]) => code).join("");
}

/** Gives the code of each part. `stowed` has one or more texts of `stow`, each as Brotli in base 85, with blanks between. */
export async function unstow(stowed: string): Promise<Record<string, string>> {
  const parts: Record<string, string> = {};
  for (const group of stowed.split(" ")) {
    const text = await inflate(fromBase85(group));
    let at = text.indexOf("\n") + 1;
    for (const [id, length] of JSON.parse(text.slice(0, at))) {
      parts[id] = text.slice(at, at += length);
    }
  }
  return parts;
}

export function leftOut(name: string): never {
  throw new Error(
    `This script was packed without ${name}; run inlay pack SCRIPT -o SCRIPT, with its path for SCRIPT`,
  );
}

export function builtin(id: string): Exports {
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
