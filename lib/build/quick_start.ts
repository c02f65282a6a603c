// The sections of a large release take the form that the runtimes parse soonest.

import { createHash } from "node:crypto";
import type { Chain } from "../chain/chain.ts";
import { decodeEntry } from "../chain/decode.ts";
import { applyEdits, type Script } from "../code/edits.ts";
import { sectionSpans } from "../code/sections.ts";
import { isLink } from "../format/link.ts";
import { encodingsOf } from "../format/read_entry.ts";
import { fromUtf8, toBytes } from "../format/text.ts";
import { LARGE } from "../platform/script.ts";
import { commentEntry } from "../writer/entry.ts";
import { type Changes, rewrite } from "../writer/rewrite.ts";
import { parseSnapshot } from "../writer/snapshot.ts";

const LEAST_LARGE = 1_000_000;
const NOT_ASCII = /[\x80-\uffff]/;

export function isLarge(text: string): boolean {
  return text.length > LEAST_LARGE;
}

/** A statement for the start of a script's program, which tells the reader of a quicker way. */
export function hintFor(text: string): string {
  if (!isLarge(text)) return "";
  const large = [
    `isAscii:${!NOT_ASCII.test(text)}`,
    `stamp:"${createHash("sha256").update(text).digest("hex").slice(0, 16)}"`,
    "early:globalThis.Bun?.file(arguments[0].meta.path).bytes().catch(()=>{})",
  ];
  return `arguments[0].meta.${LARGE}={${large}};`;
}

export function forQuickStart(script: Script, chain: Chain): string {
  if (!isLarge(script.text)) return script.text;
  const text = inAscii(script, chain);
  // Bun copies a comment that has the "!" into its output. Bundlers drop one that has none.
  const marks = sectionSpans({ ...script, text }).map(([start]) => start + 2)
    .filter((at) => text[at] === "!");
  return applyEdits(
    text,
    marks.map((at) => ({ start: at, end: at + 1, text: "" })),
  );
}

/** One character beyond ASCII makes Deno convert the whole file, which adds a third to its start. */
function inAscii({ file, text }: Script, chain: Chain): string {
  const snapshot = parseSnapshot(file, toBytes(text));
  const { layout } = snapshot;
  const changes: Changes = new Map();
  for (const entry of layout.entries.values()) {
    const { name, attributes, body, end } = entry;
    if (
      isLink(entry) || encodingsOf(attributes).length > 0 ||
      !NOT_ASCII.test(layout.source.text(body, end))
    ) continue;
    const [bytes, executable] = [
      decodeEntry(layout, entry, chain),
      attributes.includes("executable"),
    ];
    changes.set(name, {
      bytes,
      executable,
      text: commentEntry(
        name,
        bytes,
        { encoding: "base64", executable },
        chain,
      ),
    });
  }
  if (changes.size === 0) return text;
  const changed = fromUtf8(rewrite(snapshot, changes, chain).raw!);
  return NOT_ASCII.test(changed) ? text : changed;
}
