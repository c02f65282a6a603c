// `Files.path`, for any `Files`.

import { join, resolve } from "@std/path";
import { codeOf, InlayError, ioError } from "../error.ts";
import type { Files } from "../files/files.ts";
import { foldersOf, prefixOf } from "../files/folder.ts";
import { notFound } from "../files/missing.ts";
import { storedOf, targetIn } from "../files/stored.ts";
import { fromUtf8 } from "../format/text.ts";
import { exists, readFile } from "../platform/disk.ts";
import { granted } from "../platform/runtime.ts";
import { filesIn, fill, isWhole, writeWhole } from "./copy.ts";
import { demand, demandLinks, openCache, temporaryCache } from "./home.ts";
import { KEY_LENGTH, keyOf, type Member, memberOf, shortcutOf } from "./key.ts";
import { withDestinations } from "./links.ts";
import { noteUse } from "./sweep.ts";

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
    return resolve(await copyOf(files, members), "./" + name);
  }

  if (files.has(name) && !name.endsWith("/")) {
    const isOverridden = !storedOf(files, name) &&
      files.stat(name).origin === "filesystem";
    if (isOverridden) return resolve(files.locate(name).file);
    if (isLink(name)) return await amongLinks([name]);
    const member = memberOf(files, name, name.slice(name.lastIndexOf("/") + 1));
    return join(await copyOf(files, [member]), member.path);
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

/** The folder that holds these files, in the cache if that can be used. */
async function copyOf(files: Files, members: Member[]): Promise<string> {
  const cache = openCache();
  try {
    if (cache) return await copyIn(cache, files, members);
  } catch (error) {
    const isOfDisk = codeOf(error instanceof InlayError ? error.cause : error)
      .startsWith("E");
    if (!isOfDisk) throw error;
  }
  try {
    return await copyIn(temporaryCache(), files, members);
  } catch (error) {
    throw ioError("write", "the cache, or a temporary folder", error);
  }
}

async function copyIn(
  cache: string,
  files: Files,
  members: Member[],
): Promise<string> {
  const shortcut = await shortcutOf(members);
  const note = shortcut && join(cache, `${shortcut}.inlay-key`);
  const noted = note && exists(note) ? fromUtf8(readFile(note)) : "";
  const key = noted.length === KEY_LENGTH ? noted : await keyOf(members);

  const folder = join(cache, `${key}.inlay`);
  if (!isWhole(folder, members)) {
    demand("write", cache);
    if (members.some(({ link }) => link)) demandLinks();
    await fill(folder, files, members);
  }
  if (note && key !== noted && granted({ name: "write", path: cache })) {
    writeWhole(note, key);
  }
  noteUse(cache, note ? [folder, note] : [folder]);
  return filesIn(folder);
}
