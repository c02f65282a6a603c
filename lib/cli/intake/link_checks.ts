// Whether the links that a command stores will work in the script.

import { printable, quote } from "../../error.ts";
import { foldersOf } from "../../files/folder.ts";
import type { Layout } from "../../format/layout.ts";
import { destinationOf } from "../../format/link.ts";
import { storeError } from "../../writer/entry.ts";

/** The releases whose readers know only version 2 of the format. */
const WITHOUT_LINKS = /^0\.1\./;

export async function refuseOldReader(
  { source }: Layout,
  link: string,
): Promise<void> {
  const { findBlock } = await import("../../link/block.ts");
  const { file } = source;
  const version = findBlock({ file, text: source.text(0, source.length) })
    ?.version;
  if (!version || !WITHOUT_LINKS.test(version)) return;
  throw storeError(
    link,
    printable(
      `${file} was packed by Inlay ${version}, which cannot read links; pack it again first: inlay pack ${file} -o ${file}`,
    ),
  );
}

/** A warning for each link whose target was left out, or never there. */
export function deadLinksAmong(links: string[], layout: Layout): string[] {
  if (links.length === 0) return [];
  const folders = foldersOf(layout.entries.keys()).add("");
  return links.flatMap((name) => {
    const end = destinationOf(layout, name);
    if (typeof end !== "string") {
      return `Warning: the link ${quote(name)} ${end.why}`;
    }
    const isThere = layout.entries.has(end) || folders.has(end);
    return isThere
      ? []
      : `Warning: the link ${quote(name)} leads to ${
        quote(end)
      }, which the script does not hold`;
  });
}
