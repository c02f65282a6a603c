// What it takes for a script to have some content under a name.

import type { Chain } from "../chain/chain.ts";
import { isValidName, LINK } from "../format/read_entry.ts";
import { toBytes } from "../format/text.ts";
import { writeContent, writeHeader } from "../format/write_entry.ts";
import { commentEntry, storeError, type StoreOptions } from "./entry.ts";
import { perlBytes, perlEntry } from "./perl.ts";
import { holds, type Stored } from "./rewrite.ts";
import type { Snapshot } from "./snapshot.ts";

/** Undefined if the script has that content already, unless it is to be typed anew. */
export function changeFor(
  { layout, isPerl }: Snapshot,
  name: string,
  bytes: Uint8Array,
  options: StoreOptions,
  chain: Chain,
  retype = false,
): Stored | undefined {
  const had = layout.entries.get(name)?.attributes.includes("executable");
  const executable = !isPerl && Boolean(options.executable ?? had);
  const isThere = () =>
    !retype && holds(layout, name, { bytes, executable }, chain);

  if (isPerl && !isThere()) bytes = perlBytes(bytes, options, layout.source);
  if (isThere()) return undefined;
  const text = isPerl
    ? perlEntry(name, bytes, options, chain, layout)
    : commentEntry(name, bytes, { ...options, executable }, chain);
  return { bytes, executable, text };
}

/** The same for a symlink. */
export function linkFor(
  { layout, isPerl }: Snapshot,
  name: string,
  target: string,
  chain: Chain,
  retype = false,
): Stored | undefined {
  if (isPerl) {
    throw storeError(
      name,
      "a Perl or Ruby file cannot hold a link; pass --links follow",
    );
  }
  if (!isValidName(target)) {
    throw storeError(name, "its target has a control character");
  }
  const line = target.normalize() + "\n";
  const content = { bytes: toBytes(line), executable: false, isLink: true };
  if (!retype && holds(layout, name, content, chain)) return undefined;
  const { text, flags } = writeContent(line);
  return {
    ...content,
    text: writeHeader({ name, attributes: [LINK, ...flags] }) + text,
  };
}
