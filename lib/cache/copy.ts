// One set of files in the cache:
//
//   KEY/files/…      the read-only copies
//   KEY/sizes.json   written last; nothing is trusted that it does not vouch for

import { dirname, join } from "@std/path";
import type { Files } from "../files/files.ts";
import { type ShowsStored, TARGET } from "../files/stored.ts";
import { fromUtf8, toBytes } from "../format/text.ts";
import { fs, readFile, stat } from "../platform/disk.ts";
import {
  moveIntoPlace,
  randomName,
  writeTemporary,
} from "../platform/replace.ts";
import { isWindows } from "../platform/runtime.ts";
import type { Member } from "./key.ts";

const SIZES = "sizes.json";

export function filesIn(folder: string): string {
  return join(folder, "files");
}

function modeOf({ attributes }: Member): number {
  return attributes.includes("executable") ? 0o555 : 0o444;
}

/** Whether every file is there, at its full size. */
export function isWhole(folder: string, members: Member[]): boolean {
  try {
    const sizes: number[] = JSON.parse(fromUtf8(readFile(join(folder, SIZES))));
    const root = filesIn(folder);
    return stat(root, { follow: false }).isDirectory &&
      members.every((member, i) => {
        const stats = stat(`${root}/${member.path}`, { follow: false });
        if (member.link !== undefined) {
          return stats.isSymlink || isWindows();
        }
        if (!stats.isFile) return sizes[i] === null;
        return stats.size === sizes[i] &&
          (isWindows() || (stats.mode & 0o777) === modeOf(member));
      });
  } catch {
    return false;
  }
}

/** Writes what is missing or differs. Each file appears whole, so runs may do this side by side. */
export async function fill(
  folder: string,
  files: Files,
  members: Member[],
): Promise<void> {
  const { extract } = await import("../extract/extract.ts");
  const byName = new Map(members.map((member) => [member.name, member]));
  const byPath = new Map(members.map((member) => [member.path, member]));
  const sizes = new Map<string, number>();
  // As `extract` would have them, but with the overrides laid over.
  const view: Files & ShowsStored = {
    ...files,
    [TARGET]: (name) => byName.get(name)!.link,
    names: () => [...byName.keys()],
    embedded(name) {
      const { bytes, attributes } = byName.get(name)!;
      return bytes ? { bytes, attributes } : files.embedded(name);
    },
  };

  fs().mkdirSync(filesIn(folder), { recursive: true, mode: 0o700 });
  extract(view, filesIn(folder), {
    overwrite: true,
    rename: (name) => byName.get(name)!.path,
    mode: (path) => modeOf(byPath.get(path)!),
    transform: (name, { length }) => void sizes.set(name, length),
  });
  writeWhole(
    join(folder, SIZES),
    JSON.stringify(members.map(({ name }) => sizes.get(name) ?? null)),
  );
}

export function writeWhole(path: string, text: string): void {
  const temporary = join(dirname(path), `.inlay-${randomName()}`);
  writeTemporary(temporary, toBytes(text), {});
  moveIntoPlace(temporary, path);
}
