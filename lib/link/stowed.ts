// The parts that a start does not need, as the string that `unstow` reads.

import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import { fromBase85, toBase85 } from "../shipped/parts/base85.ts";
import { stow } from "../shipped/parts/stowage.ts";
import { type PartSet, reach } from "./parts.ts";

/** A blank, on a new line of the string's literal. */
const BETWEEN = "\\\n ";

/** More than all of Inlay's code. */
const MOST_BYTES = 4e6;

/** Runtimes compress differently, so a group keeps its text in the `previous` block if it holds the same code. */
export function stowedText(
  groups: [id: string, code: string][][],
  previous: string,
): string {
  const known = groupsIn(previous);
  const texts = groups.map(stow).map((code) =>
    known.get(code) ?? toBase85(brotliCompressSync(code))
  );
  return `"${texts.join(BETWEEN)}"`;
}

/** The text of each group, by its code. */
function groupsIn(block: string): Map<string, string> {
  try {
    const [, escaped] = /\},\\n"([0-3][ !(-~]{200,})",/.exec(
      block.replace(/\\\r?\n/g, ""),
    )!;
    const texts: string[] = JSON.parse(`"${escaped}"`).split(BETWEEN);
    return new Map(texts.map((text) => {
      const code = brotliDecompressSync(fromBase85(text), {
        maxOutputLength: MOST_BYTES,
      });
      return [code.toString(), text];
    }));
  } catch {
    // The block is missing, or damaged.
    return new Map();
  }
}

/** Sorts parts by the plugins that could need them, whichever of those are in use. */
export function groupsOf(
  parts: PartSet["parts"],
  ids: string[],
  roots: string[],
  plugins: string[],
): string[][] {
  const core = reach(parts, roots.filter((id) => !plugins.includes(id)));
  const reached = plugins.map((id) => reach(parts, [id]));
  const groups = new Map<string, string[]>();
  for (const id of ids) {
    const key = core.includes(id)
      ? ""
      : reached.map((each) => Number(each.includes(id))).join("");
    groups.set(key, [...groups.get(key) ?? [], id]);
  }
  return [...groups.keys()].sort().map((key) => groups.get(key)!);
}
