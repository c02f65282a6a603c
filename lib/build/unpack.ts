// `inlay unpack`, for both kinds of build. The script may be a stranger's, so its
// files go through `extract`, which refuses a path or a link that leads out.

import { basename, join } from "@std/path";
import type { Script } from "../code/edits.ts";
import { sectionSpans } from "../code/sections.ts";
import { type Contents, writeContents } from "../extract/contents.ts";
import { type Bytes, joinBytes, toBytes } from "../format/text.ts";
import type { Block } from "../link/block.ts";
import { toSource } from "../platform/script.ts";
import { type Archive, findArchive } from "../shipped/whole/archive.ts";
import { openBundle } from "./bundle/open.ts";

/** Gives what to tell the user. */
export async function unpackBuilt(
  script: Script,
  block: Block,
  folder: string,
): Promise<string> {
  const archive = findArchive(toSource(script.file, script.text));
  if (!archive) {
    const files = [...openBundle(script, basename(script.file), block)];
    writeContents(
      folder,
      new Map(
        files.map((
          [path, text],
        ) => [path, { bytes: toBytes(text), attributes: [] }]),
      ),
    );
    return `${folder}: unpacked. This is the code to read; to run it, use ${script.file}.`;
  }
  writeContents(folder, await treeOf(archive, script));
  return `${folder}: unpacked. Its main script is ${
    join(folder, (await archive.index()).main)
  }.`;
}

async function treeOf(archive: Archive, script: Script): Promise<Contents> {
  const { folders, links, main, mainLacksSection } = await archive.index();
  const nothing = { bytes: new Uint8Array(), attributes: [] };
  const contents: Contents = new Map(
    folders.map((path) => [`${path}/`, nothing]),
  );
  for (const [path, link, isFolder] of links) {
    contents.set(isFolder ? `${path}/` : path, { ...nothing, link });
  }
  // The main script gets the entries that the built script has now.
  const section = mainLacksSection
    ? sectionSpans(script).map((span) => `\n${script.text.slice(...span)}\n`)
      .join("")
    : "";
  await archive.forEachFile(([path, , isExecutable], bytes) => {
    contents.set(path, {
      bytes: path === main
        ? joinBytes([bytes, toBytes(section)])
        : bytes as Bytes,
      attributes: isExecutable ? ["executable"] : [],
    });
  });
  return contents;
}
