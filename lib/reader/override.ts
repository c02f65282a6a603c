// `preferFilesystem`: a script's entries, with the files of folders laid over them.

import { textOrBytes } from "../chain/decode.ts";
import {
  NEW_FILES,
  OVERRIDE,
  type Override,
  STORED,
  storedOf,
  TARGET,
} from "../files/stored.ts";
import { decodeText } from "../format/text.ts";
import type { Origin } from "../platform/script.ts";
import { notText, type Store } from "./derive.ts";
import { type Folder, openFolders } from "./folders.ts";
import type { ScriptStore } from "./store.ts";

/** Whether a folder is there that may give all the entries, so that the script needs no section yet. */
export function bringsFiles(script: Origin, option: unknown): boolean {
  return openFolders(script, option, 0).some((folder) =>
    folder.newFiles && folder.isThere()
  );
}

export function withOverrides(
  stored: ScriptStore,
  script: Origin,
  option: unknown,
  maxBytes: number,
): Store {
  const folders = openFolders(script, option, maxBytes);
  if (folders.length === 0) return stored;
  const withNewFiles = folders.filter(({ newFiles }) => newFiles);

  /** The folders that show a name, whether or not it has an entry. */
  const showing = (name: string) =>
    withNewFiles.filter((folder) => folder.shows(pathIn(folder, name)));
  const has = (name: string) => stored.has(name) || showing(name).length > 0;

  function overrideOf(name?: string): Override | undefined {
    if (name === undefined || !has(name)) return undefined;
    const destination = stored.facts().destination(name);
    return fileFor(name) ??
      (destination === name ? undefined : fileFor(destination));
  }

  function fileFor(name?: string): Override | undefined {
    for (const folder of folders) {
      const file = fileIn(folder, name);
      if (file) return file;
    }
  }

  return {
    has,
    label: stored.label,
    embedded: stored.embedded,
    [TARGET]: stored[TARGET],
    [OVERRIDE]: fileFor,
    [NEW_FILES]: (name) =>
      showing(name).flatMap((folder) => fileIn(folder, name) ?? []),
    [STORED]: (name) => overrideOf(name) ? undefined : storedOf(stored, name),
    names() {
      const found = withNewFiles.flatMap(({ prefix, list }) =>
        list().map((path) => prefix + path)
      );
      return new Set([...stored.names(), ...found.sort()]);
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

/** Empty for a name that lies outside the folder. No file has that path. */
function pathIn({ prefix }: Folder, name?: string): string {
  const normal = name?.normalize?.();
  return normal?.startsWith(prefix) ? normal.slice(prefix.length) : "";
}

function fileIn(folder: Folder, name?: string): Override | undefined {
  const path = pathIn(folder, name);
  return folder.read(path, folder.prefix + path);
}
