// `preferFilesystem`. Paths are URLs here, because loading `@std/path` would
// slow the start of every script that sets the option.

import { codeOf, InlayError, ioError, readError } from "../error.ts";
import { entryTooLarge } from "../limits.ts";
import { mayRead, readFile, realPath, stat } from "../platform/runtime.ts";
import { displayPath, type Origin } from "../platform/script.ts";

/** Reads the file that replaces an entry, if there is one now. */
export type Overrides = (
  name: string,
) => { file: string; bytes: Uint8Array } | undefined;

const ABSENT = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"];
const ABSOLUTE = /^([\\/]|[a-z]:[\\/])/i;

/** Opens the override directory of a script. Undefined if it can have none. */
export function openOverrides(
  script: Origin,
  directory: string | URL,
  maxBytes: number,
): Overrides | undefined {
  const root = resolveRoot(script, directory);
  if (root?.protocol !== "file:") return undefined;
  if (!root.pathname.endsWith("/")) root.pathname += "/";

  return (name) => {
    if (/\\|^[a-z]:|(^|\/)(\.\.)?(\/|$)/i.test(name)) return undefined;
    // Linux tells apart two spellings of an accent that entry names do not.
    for (const spelling of new Set([name, name.normalize("NFD")])) {
      const url = new URL(encodePath(spelling), root);
      const file = displayPath(url);
      try {
        if (!mayRead(root) || !mayRead(url)) return undefined;
        return { file, bytes: read(root, url, name, maxBytes) };
      } catch (error) {
        if (!ABSENT.includes(codeOf(error))) throw ioError("read", file, error);
      }
    }
  };
}

function read(
  root: URL,
  url: URL,
  entry: string,
  maxBytes: number,
): Uint8Array {
  const details = { file: displayPath(url), entry };
  const { size, isFile } = stat(url);
  if (!pathToUrl(realPath(url)).href.startsWith(asFolder(realPath(root)))) {
    throw readError(
      "IO",
      details,
      "is a link that leads out of the override directory; put the file itself there",
    );
  }
  if (!isFile) throw readError("IO", details, "is not a regular file");
  if (size > maxBytes) {
    throw readError("LIMIT", details, entryTooLarge(maxBytes));
  }
  return readFile(url);
}

function resolveRoot(script: Origin, directory: string | URL): URL | undefined {
  if (directory instanceof URL || directory.startsWith("file:")) {
    return new URL(directory);
  }
  if (ABSOLUTE.test(directory)) return pathToUrl(directory);
  if (!script.path && !script.url) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      'Cannot load: { source } has no folder for preferFilesystem to start from; pass new URL("./assets", import.meta.url)',
    );
  }
  const base = scriptUrl(script);
  return base && new URL(encodePath(directory.replaceAll("\\", "/")), base);
}

/** Where the script's file really is. Undefined for stdin and remote scripts. */
function scriptUrl({ file, path, url, running }: Origin): URL | undefined {
  if (!path) return undefined;
  try {
    // Bun resolves a link to the script before it runs it; Deno does not.
    if (!running || mayRead(path)) return pathToUrl(realPath(path));
    return file.endsWith("$deno$stdin.mts") ? undefined : new URL(url!);
  } catch (error) {
    if (ABSENT.includes(codeOf(error))) return undefined;
    throw ioError("read", file, error);
  }
}

function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

function pathToUrl(absolute: string): URL {
  const path = absolute[0] === "/" ? absolute : absolute.replaceAll("\\", "/");
  const encoded = encodePath(path).replace(/^([a-z])%3A/i, "/$1:");
  return new URL(encoded, "file:///");
}

function asFolder(absolute: string): string {
  return pathToUrl(absolute).href.replace(/\/?$/, "/");
}
