// Which entries an extraction takes, and what path and content each gets.

import { codeOf, InlayError, quote } from "../error.ts";
import type { ExtractOptions, Files } from "../files/files.ts";
import { foldersOf, prefixOf } from "../files/folder.ts";
import { matcher } from "../files/glob.ts";
import { notFound } from "../files/missing.ts";
import { targetIn } from "../files/stored.ts";
import { encodeLike } from "../format/encode_like.ts";
import { type Bytes, decodeText, toBytes } from "../format/text.ts";

/** An entry, and its path below the directory. A folder's ends in a slash. */
export interface Item {
  name: string;
  path: string;
  /** For a symlink, its target. */
  link?: string;
}

export function select(files: Files, options: ExtractOptions): Item[] {
  const { root = "", only, exclude = [], rename } = options;
  const prefix = prefixOf(root);
  const inRoot = files.names().filter((name) => name.startsWith(prefix));
  if (prefix && inRoot.length === 0) {
    throw notFound(root, "the folders to extract", foldersOf(files.names()));
  }

  // A glob that matches nothing is taken for a mistake.
  const wanted = only === undefined ? inRoot : [only].flat().flatMap((glob) => {
    const names = (files.has(glob) ? [glob.normalize()] : files.names(glob))
      .filter((name) => name.startsWith(prefix));
    if (names.length > 0) return names;
    throw notFound(glob, "the entries to extract", inRoot);
  });
  const isExcluded = matcher(exclude, (name) => files.has(name));

  return [...new Set(wanted)]
    .filter((name) => name !== prefix && !isExcluded(name))
    .map((name) => {
      const path = name.slice(prefix.length);
      const renamed: unknown = rename ? rename(path) : path;
      if (typeof renamed === "string") {
        return { name, path: renamed.normalize(), link: targetIn(files, name) };
      }
      throw invalid(
        name,
        "rename must give a path; to leave an entry out, use exclude",
      );
    });
}

/** What a file gets. */
export interface Content {
  bytes: Uint8Array;
  executable: boolean;
  mode?: number;
}

/** What to write for an entry. Undefined for a file of `newFiles`, which has none. */
export function contentOf(
  files: Files,
  { name, path }: Item,
  options: ExtractOptions,
): Content | undefined {
  let bytes, attributes;
  try {
    ({ bytes, attributes } = files.embedded(name));
  } catch (error) {
    if (codeOf(error) === "NOT_FOUND") return undefined;
    throw error;
  }
  const executable = attributes.includes("executable");
  if (path.endsWith("/")) return { bytes, executable };

  const mode = options.mode?.(path) ?? undefined;
  if (
    mode !== undefined &&
    !(Number.isInteger(mode) && mode >= 0 && mode <= 0o7777)
  ) {
    throw invalid(name, "mode must give a number such as 0o600, or undefined");
  }
  if (options.transformText) {
    bytes = withText(name, bytes, options.transformText);
  }
  const changed: unknown = options.transform?.(name, bytes);
  const content = changed === undefined ? bytes : changed;
  if (typeof content === "string" || content instanceof Uint8Array) {
    return { bytes: toBytes(content), executable, mode };
  }
  throw invalid(
    name,
    "transform must give text, bytes or undefined, and no promise",
  );
}

function withText(
  name: string,
  bytes: Bytes,
  transform: NonNullable<ExtractOptions["transformText"]>,
): Bytes {
  const text = decodeText(bytes);
  if (text === undefined || text.includes("\0")) return bytes;
  const changed: unknown = transform(name, text);
  if (changed === undefined) return bytes;
  if (typeof changed === "string") return toBytes(encodeLike(changed, bytes));
  throw invalid(
    name,
    "transformText must give text or undefined, and no promise",
  );
}

function invalid(entry: string, why: string): InlayError {
  return new InlayError(
    "INVALID_ARGUMENT",
    `Cannot extract ${quote(entry)}: ${why}`,
    { entry },
  );
}
