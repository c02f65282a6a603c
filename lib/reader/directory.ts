// A directory of `preferFilesystem`. Paths are URLs here, because loading
// `@std/path` would slow the start of every script that sets the option.

import { codeOf, InlayError, ioError, readError } from "../error.ts";
import { matcher } from "../files/glob.ts";
import type { Override } from "../files/stored.ts";
import { isValidName } from "../format/read_entry.ts";
import { entryTooLarge } from "../limits.ts";
import {
  mayRead,
  readFile,
  readFolder,
  realPath,
  stat,
} from "../platform/disk.ts";
import { displayPath, type Origin } from "../platform/script.ts";

/** Each takes a path below the directory, and answers for this moment. */
export interface Directory {
  isThere(): boolean;
  /** `entry` is the name that a fault is told under. */
  read(path: string, entry: string): Override | undefined;
  /** Whether there is a regular file that is inside, and is no dotfile but one that counts. */
  shows(path: string): boolean;
  /** The paths of all such files. */
  list(): string[];
}

const ABSENT = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"];
const ABSOLUTE = /^([\\/]|[a-z]:[\\/])/i;
/** A backslash, a drive letter, or a part that is empty or "..". */
const NO_PLAIN_PATH = /\\|^[a-z]:|(^|\/)(\.\.)?(\/|$)/i;
const HIDDEN = /(^|\/)\./;

/** Opens the override directory of a script. Undefined if it can have none. `dotfiles` has the globs of those that count. */
export function openDirectory(
  script: Origin,
  directory: string | URL,
  maxBytes: number,
  dotfiles: string[],
): Directory | undefined {
  const root = resolveRoot(script, directory);
  if (root?.protocol !== "file:") return undefined;
  if (!root.pathname.endsWith("/")) root.pathname += "/";

  const counts = matcher(dotfiles, () => false);
  const isHidden = (path: string) => HIDDEN.test(path) && !counts(path);
  // So that `.git` is not walked for the sake of `.well-known/**`.
  const stems = dotfiles.map((glob) =>
    glob.normalize().replace(/[*?[{\\].*/s, "")
  );
  const mayShow = (folder: string) =>
    !HIDDEN.test(folder) ||
    stems.some((stem) => stem.startsWith(folder) || folder.startsWith(stem));

  /** Undefined if there is no such file, or no permission to look. */
  function at<T>(path: string, work: (url: URL) => T): T | undefined {
    // Linux tells apart two spellings of an accent that entry names do not.
    for (const spelling of new Set([path, path.normalize("NFD")])) {
      const url = new URL(encodePath(spelling), root);
      try {
        return mayRead(root!) && mayRead(url) ? work(url) : undefined;
      } catch (error) {
        if (!ABSENT.includes(codeOf(error))) {
          throw ioError("read", displayPath(url), error);
        }
      }
    }
  }

  function shows(path: string): boolean {
    if (NO_PLAIN_PATH.test(path) || isHidden(path) || !isValidName(path)) {
      return false;
    }
    return at(path, (url) => {
      const real = stat(url).isFile ? realPathBelow(root!, url) : undefined;
      return real !== undefined &&
        !isHidden(decodeURIComponent(real).normalize());
    }) ?? false;
  }

  function list(folder: string): string[] {
    return (at(folder, readFolder) ?? []).flatMap(({ name, isDirectory }) => {
      const path = folder + name.normalize();
      if (isDirectory) return mayShow(path + "/") ? list(path + "/") : [];
      return shows(path) ? path : [];
    });
  }

  return {
    isThere: () => at("", (url) => stat(url).isDirectory) ?? false,
    shows,
    list: () => list(""),
    read(path, entry) {
      if (NO_PLAIN_PATH.test(path)) return undefined;
      return at(
        path,
        (url) => ({
          file: displayPath(url),
          bytes: read(root, url, entry, maxBytes),
        }),
      );
    },
  };
}

/** Where a file really is, from the root. Undefined if a link leads out. */
function realPathBelow(root: URL, url: URL): string | undefined {
  const { href } = pathToUrl(realPath(url));
  const folder = asFolder(realPath(root));
  return href.startsWith(folder) ? href.slice(folder.length) : undefined;
}

function read(
  root: URL,
  url: URL,
  entry: string,
  maxBytes: number,
): Uint8Array {
  const details = { file: displayPath(url), entry };
  const { size, isFile } = stat(url);
  if (realPathBelow(root, url) === undefined) {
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
