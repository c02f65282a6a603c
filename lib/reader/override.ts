// `preferFilesystem`: a script's entries, with a directory's files laid over them.

import { textOrBytes } from "../chain/decode.ts";
import { InlayError } from "../error.ts";
import { prefixOf } from "../files/folder.ts";
import { OVERRIDE, STORED, storedOf, TARGET } from "../files/stored.ts";
import { decodeText } from "../format/text.ts";
import type { Origin } from "../platform/script.ts";
import { notText, type Store } from "./derive.ts";
import { openDirectory, type Override } from "./directory.ts";
import type { ScriptStore } from "./store.ts";

/** A directory of overrides, and how it lies over the entries. */
export interface OverrideOptions {
  /** The directory, relative to the script. */
  dir: string | URL;
  /** The folder of entries that it stands for, as in `inlay sync --as`. */
  as?: string;
  /** Also show files that have no entry yet, except dotfiles. */
  newFiles?: boolean;
  /** With `newFiles`: globs, within the directory, of the dotfiles to show too. */
  hidden?: string | readonly string[];
}

/** Whether the directory is there and may give all the entries, so that the script needs no section yet. */
export function bringsFiles(
  script: Origin,
  given: string | URL | OverrideOptions,
): boolean {
  const { dir, newFiles } = Object(given);
  return !!(dir && newFiles && openDirectory(script, dir, 0, [])?.isThere());
}

export function withOverrides(
  stored: ScriptStore,
  script: Origin,
  given: string | URL | OverrideOptions,
  maxBytes: number,
): Store {
  const options: OverrideOptions =
    typeof given === "string" || given instanceof URL ? { dir: given } : given;
  if (!options.dir) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      'Cannot load: preferFilesystem needs a dir, as in { dir: "./dist" }',
    );
  }
  const directory = openDirectory(
    script,
    options.dir,
    maxBytes,
    globsOf(options),
  );
  if (!directory) return stored;
  const prefix = prefixOf(options.as ?? "");

  function pathOf(name?: string): string | undefined {
    const normal = name?.normalize?.();
    return normal?.startsWith(prefix) ? normal.slice(prefix.length) : undefined;
  }

  function has(name: string): boolean {
    if (stored.has(name)) return true;
    const path = options.newFiles ? pathOf(name) : undefined;
    return path !== undefined && directory!.shows(path);
  }

  function overrideOf(name?: string): Override | undefined {
    if (name === undefined || !has(name)) return undefined;
    const destination = stored.facts().destination(name);
    return fileFor(name) ??
      (destination === name ? undefined : fileFor(destination));
  }

  function fileFor(name?: string): Override | undefined {
    const path = pathOf(name);
    return path ? directory!.read(path, prefix + path) : undefined;
  }

  return {
    has,
    label: stored.label,
    embedded: stored.embedded,
    [TARGET]: stored[TARGET],
    [OVERRIDE]: fileFor,
    [STORED]: (name) => overrideOf(name) ? undefined : storedOf(stored, name),
    names() {
      const found = options.newFiles ? directory.list() : [];
      return new Set([
        ...stored.names(),
        ...found.map((path) => prefix + path),
      ]);
    },
    bytes(name) {
      const override = overrideOf(name);
      return override ? new Uint8Array(override.bytes) : stored.bytes(name);
    },
    content(name) {
      const override = overrideOf(name);
      return override ? textOrBytes(override.bytes) : stored.content(name);
    },
    text(name) {
      const override = overrideOf(name);
      if (!override) return stored.text(name);
      return decodeText(override.bytes) ?? notText(
        override.bytes,
        name,
        (line) => ({ file: override.file, line }),
      );
    },
    locate(name, line) {
      const override = overrideOf(name);
      return override
        ? { file: override.file, line: line ?? 1 }
        : stored.locate(name, line);
    },
    stat(name) {
      const override = overrideOf(name);
      if (!override) return stored.stat(name);
      const { line = 0, attributes = [] } = stored.has(name)
        ? stored.facts().header(name)
        : {};
      const { length: size } = override.bytes;
      return {
        name: name.normalize(),
        size,
        line,
        attributes,
        origin: "filesystem",
      };
    },
  };
}

function globsOf({ hidden = [] }: OverrideOptions): string[] {
  return [hidden].flat().map((glob) => {
    if (typeof glob === "string" && !/^\/|(^|\/)\.\.(\/|$)/.test(glob)) {
      return glob.replace(/^\.\//, "");
    }
    throw new InlayError(
      "INVALID_ARGUMENT",
      'Cannot load: hidden must be a glob within the directory, or a list of them, as in hidden: ".well-known/**"',
    );
  });
}
