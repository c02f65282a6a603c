// Writes entries as read-only files, with the checks that `extract` makes.

import { extract } from "../extract/extract.ts";
import type { Files } from "../files/files.ts";
import { type ShowsStored, TARGET } from "../files/stored.ts";
import type { Member } from "./key.ts";
import type { Listed } from "./names.ts";

export function writeMembers(
  root: string,
  files: Files,
  members: Member[],
): Listed[] {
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

  extract(view, root, {
    rename: (name) => byName.get(name)!.path,
    mode: (path) => modeOf(byPath.get(path)!),
    transform: (name, { length }) => void sizes.set(name, length),
  });
  return members.map((member): Listed => {
    const path = member.path.replace(/\/$/, "");
    if (member.link !== undefined) return [path, "link"];
    const size = sizes.get(member.name);
    return size === undefined ? [path, "folder"] : [path, size, modeOf(member)];
  });
}

function modeOf({ attributes }: Member): number {
  return attributes.includes("executable") ? 0o555 : 0o444;
}
