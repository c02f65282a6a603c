// `Files.path`, for any `Files`.

import type { Files } from "../files/files.ts";
import { foldersOf, prefixOf } from "../files/folder.ts";
import { notFound } from "../files/missing.ts";
import { isOverridden } from "../files/shown.ts";
import { targetIn } from "../files/stored.ts";
import { absolute } from "../platform/disk.ts";
import { copyFor } from "./copy.ts";
import { type Member, memberOf } from "./key.ts";
import { withDestinations } from "./links.ts";
import { isWhole } from "./list.ts";
import { keyByNote } from "./shortcut.ts";

/** `where` is what messages call the files. */
export async function pathOf(
  files: Files,
  given: string | undefined,
  where: string,
): Promise<string> {
  const name = given?.normalize() ?? "";
  const isLink = (name: string) => targetIn(files, name) !== undefined;
  /** Links may lead anywhere in the script, so each file keeps its whole name. */
  async function amongLinks(names: string[]): Promise<string> {
    const members = withDestinations(files, names).map((each) =>
      memberOf(files, each, each)
    );
    return absolute(await copyOf(files, members), "./" + name);
  }

  if (files.has(name) && !name.endsWith("/")) {
    if (isOverridden(files, name)) return absolute(files.locate(name).file);
    if (isLink(name)) return await amongLinks([name]);
    const member = memberOf(files, name, name.slice(name.lastIndexOf("/") + 1));
    return absolute(await copyOf(files, [member]), member.path);
  }

  const prefix = prefixOf(name);
  const names = files.names().filter((each) => each.startsWith(prefix));
  if (prefix && names.length === 0) {
    throw notFound(name, where, [
      ...files.names(),
      ...foldersOf(files.names()),
    ]);
  }
  if (names.some(isLink)) return await amongLinks(names);
  const members = names.filter((each) => each !== prefix).sort()
    .map((each) => memberOf(files, each, each.slice(prefix.length)));
  return await copyOf(files, members);
}

async function copyOf(files: Files, members: Member[]): Promise<string> {
  return await copyFor({
    keyIn: (cache) => keyByNote(cache, members),
    hasLinks: members.some(({ link }) => link),
    hasPrograms: members.some(({ attributes, path }) =>
      attributes.includes("executable") || /\.(node|so)$/.test(path)
    ),
    isFit: isWhole,
    write: async (root) =>
      (await import("./members.ts")).writeMembers(root, files, members),
  });
}
