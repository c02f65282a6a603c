// The text of a module that runs, or that a URL names.

import { mayRead, readFile } from "./disk.ts";
import { bun, deno, type Path } from "./runtime.ts";

const RELAY = "export default u=>import(u,{with:{type:`text`}})";

/**
 * The source of a running module. A text import needs no permission and finds
 * a module from stdin, but reading the file is cheaper, and in an executable
 * from `bun build --compile` the import never returns.
 */
export function readModule(
  url: string,
  path: Path,
  isLargeAscii?: boolean,
): Uint8Array | Promise<Uint8Array | string> {
  const hasFile = !/(\$deno\$|\/%5B(stdin|eval))[^/]*$/.test(url);
  // Deno hands over a large ASCII module sooner than it reads its file.
  if (hasFile && !(deno && isLargeAscii) && mayRead(path)) return readOwn(path);
  // Reading prompts for permission, or names the cause.
  return importText(url, hasFile).catch(() =>
    explainOldDeno(() => readOwn(path))
  );
}

function readOwn(path: Path): Uint8Array | Promise<Uint8Array> {
  if (!bun) return readFile(path);
  const file = bun.file(path);
  try {
    // Mapping spares Bun the start of its threads, for a file that can be copied in an instant.
    if (file.size < 500_000) {
      return new Uint8Array(bun.mmap(path, { shared: false }));
    }
  } catch {
    // Windows, a read-only file, or no real file.
  }
  return file.bytes();
}

// Rare.
/** Before 2.8, Deno has no text imports, so a script needs permission to read itself. */
async function explainOldDeno<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    const version = deno?.version.deno ?? "";
    if (!/^(1|2\.[0-7])\./.test(version)) throw cause;
    const cure = "upgrade to Deno 2.8, or run the script's file with -R";
    throw new Error(
      `Deno ${version} lets a script read itself only with permission; ${cure}`,
      { cause },
    );
  }
}

/** The text at a URL. Deno has a module that it ran from there in its cache. */
export async function readRemote(url: string): Promise<Uint8Array | string> {
  if (deno) return await explainOldDeno(() => importText(url, false));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

function importText(url: string, hasFile: boolean): Promise<string> {
  const module = deno && !hasFile
    ? importFromOutside(url)
    : importUnseen(url, { with: { type: "text" } });
  return module.then((exports) => exports.default);
}

// Rare.
/** From inside an npm package Deno imports only files. */
async function importFromOutside(url: string): Promise<{ default: string }> {
  const relay = await importUnseen("data:text/javascript," + encodeURI(RELAY));
  return await relay.default(url);
}

/**
 * An import that no bundler sees. Of one that they do see, webpack takes the
 * URL for a folder, Rollup renames the attributes, and Vite drops them.
 */
// deno-lint-ignore no-explicit-any
function importUnseen(url: string, options?: ImportCallOptions): Promise<any> {
  return Function("url", "options", "return import(url, options)")(
    url,
    options,
  );
}
