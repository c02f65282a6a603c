// Applies changes to a snapshot, and proves the result by reading it back.

import type { Chain } from "../chain/chain.ts";
import { decodeEntry } from "../chain/decode.ts";
import { InlayError, messageOf, printable, quote } from "../error.ts";
import { inEncoding } from "../format/encode_like.ts";
import type { Layout } from "../format/layout.ts";
import { isLink } from "../format/link.ts";
import { CR, LF } from "../format/source.ts";
import { encodingOf, sameBytes } from "../format/text.ts";
import type { Typist } from "../types/typist.ts";
import { perlAdditions } from "./perl.ts";
import { parseSnapshot, type Snapshot } from "./snapshot.ts";
import { applySplices, type Splice } from "./splice.ts";

/** An entry to store. */
export interface Stored {
  /** What a reader must get back. */
  bytes: Uint8Array;
  executable: boolean;
  /** Then `bytes` is the line of its target. */
  isLink?: boolean;
  /** Its header and lines. */
  text: string;
}

/** Changes by name. Null deletes. */
export type Changes = Map<string, Stored | null>;

/** Whether a script already has this content under this name, in any form. */
export function holds(
  layout: Layout,
  name: string,
  content: Omit<Stored, "text"> | null,
  chain: Chain,
): boolean {
  const entry = layout.entries.get(name);
  if (!entry || !content) return !entry && !content;
  try {
    return entry.attributes.includes("executable") === content.executable &&
      isLink(entry) === !!content.isLink &&
      sameBytes(decodeEntry(layout, entry, chain), content.bytes);
  } catch (error) {
    if (error instanceof InlayError) return false;
    throw error;
  }
}

/**
 * Whether two scripts have an entry typed the same, or both lack it. The last
 * line end does not count: the end of a Perl file may lack it, and then gain it.
 */
export function sameEntry(a: Layout, b: Layout, name: string): boolean {
  const typed = ({ source, entries }: Layout) => {
    let { start, end } = entries.get(name) ?? { start: 0, end: 0 };
    if (source.bytes[end - 1] === LF) {
      end -= source.bytes[end - 2] === CR ? 2 : 1;
    }
    return source.bytes.subarray(start, end);
  };
  return sameBytes(typed(a), typed(b));
}

/** The script with the changes made, and with a typist, its types current. */
export function rewrite(
  old: Snapshot,
  changes: Changes,
  chain: Chain,
  typist?: Typist,
): Snapshot {
  // Types alone give a script no section.
  const needsSection = !typist || changes.size > 0 ||
    old.layout.sections.length > 0;
  const changed = needsSection
    ? spliced(old, splicesFor(old, changes), changes, chain)
    : old;
  const types = typist?.update(changed.layout);
  return types
    ? spliced(changed, [types], new Map(), chain, needsSection)
    : changed;
}

/** The script after splices, which must make these changes and no others. */
function spliced(
  old: Snapshot,
  splices: Splice[],
  changes: Changes,
  chain: Chain,
  needsSection = true,
): Snapshot {
  const { source, sections } = old.layout;
  const utf8 = applySplices(
    source,
    splices,
    sections.at(-1)?.unnamed.start ?? 0,
  );
  const raw = inEncoding(utf8, encodingOf(old.raw ?? utf8));
  try {
    const next = parseSnapshot(source.file, raw);
    if (needsSection && next.layout.sections.length === 0) {
      throw new Error(
        "The script ends inside a comment or template; close that first.",
      );
    }
    verify(old, next.layout, changes, chain);
    return next;
  } catch (cause) {
    const { file } = source;
    const why = `the result would not read back. ${messageOf(cause)}`;
    const message =
      `Cannot save ${file}, which stays as it was, because ${why}`;
    const code = cause instanceof InlayError ? cause.code : "DAMAGED_SECTION";
    throw new InlayError(code, printable(message), { file, cause });
  }
}

function splicesFor({ layout, isPerl }: Snapshot, changes: Changes): Splice[] {
  const { source, sections, entries } = layout;
  const splices = sections.flatMap((section) => section.entries)
    .filter((entry) => changes.has(entry.name))
    .map((entry) => ({
      start: entry.start,
      end: entry.end,
      // In Perl a later duplicate wins; an earlier one must not resurface.
      text:
        entries.get(entry.name) === entry && changes.get(entry.name)?.text ||
        "",
    }));
  const added = [...changes.keys()].filter((name) => !entries.has(name)).sort()
    .map((name) => changes.get(name)?.text ?? "").join("");

  if (isPerl) return [...splices, ...perlAdditions(layout, added)];
  const end = sections.at(-1)?.end;
  if (end !== undefined) return [...splices, { start: end, end, text: added }];
  const { length } = source.bytes;
  const code = source.text(Math.max(0, length - 4), length);
  const gap = /^\ufeff?$|\n\r?\n$/.test(code) ? "" : "\n";
  return [{
    start: length,
    end: length,
    text: `${gap}/*! __DATA__\n${added}*/\n`,
  }];
}

function verify(
  old: Snapshot,
  layout: Layout,
  changes: Changes,
  chain: Chain,
): void {
  const names = [old.layout.entries, layout.entries, changes];
  for (const name of new Set(names.flatMap((map) => [...map.keys()]))) {
    const change = changes.get(name);
    const isRight = change === undefined
      ? sameEntry(old.layout, layout, name)
      : holds(layout, name, change, chain);
    if (!isRight) throw new Error(`${quote(name)} would change.`);
  }
}
