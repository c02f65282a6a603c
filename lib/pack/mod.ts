// Puts Inlay into a script, and takes it out. Text goes in, and text comes out.

import { InlayError, printable, quote } from "../error.ts";
import type { Layout } from "../format/layout.ts";
import { parse } from "../format/parse.ts";
import { fromUtf8 } from "../format/text.ts";
import { toSource } from "../platform/script.ts";
import { findTypes } from "../types/block.ts";
import { sameEntry } from "../writer/rewrite.ts";
import { applySplices } from "../writer/splice.ts";
import { findBlock, writeBlock } from "./block.ts";
import { lineEndOf, withLf } from "./line_ends.ts";
import { link } from "./link.ts";
import type { Parts } from "./parts.ts";
import { restoreImports, type Spellings } from "./restore.ts";
import { type Rewrite, rewriteImports } from "./rewrite.ts";
import { stripTypes } from "./strip_types.ts";
import { applyEdits, type Code, codeError, parseCode } from "./tokens.ts";

export interface Packed {
  text: string;
  /** What else the script imports. */
  needs: Rewrite["needs"];
  /** False if the script imports nothing of Inlay's. */
  hasInlay: boolean;
}

/** Packs a script, or packs it anew. `out` is the name that the result will have. */
export async function pack(
  file: string,
  text: string,
  out: string,
  parts: Parts,
): Promise<Packed> {
  const { original, block } = takeApart(file, text);
  let code = parseCode(file, original);
  if (code.isTypeScript && /\.(m?js|jsx)$/i.test(out)) {
    code = {
      ...parseCode(out, await withJsDocTypes(out, stripTypes(code))),
      file,
    };
  }
  const { edits, used, types, needs } = rewriteImports(code, parts);
  let packed = applyEdits(code.text, edits);
  if (used.size > 0) {
    const lines = writeBlock({
      ...link(parts, used, block),
      specifiers: [...used.keys()],
      types,
      spellings: spellingsOf(code, edits, packed),
      isTypeScript: code.isTypeScript || /\.m?tsx?$/i.test(out),
    });
    packed = insertLines(file, packed, lines);
  }
  checkEntries(file, text, packed);
  if (unpack(file, packed) !== code.text) {
    throw codeError(
      code,
      edits[0].start,
      "starts imports that unpack could not give back exactly; format the script first",
    );
  }
  return { text: packed, needs, hasInlay: used.size > 0 };
}

/** Stripping empties the block of types, so it is written again. */
async function withJsDocTypes(file: string, text: string): Promise<string> {
  const layout = layoutOf(file, text);
  const span = findTypes(layout);
  if (!span) return text;
  const { typistFor } = await import("../types/typist.ts");
  const splice = (await typistFor(layout)).update(layout)!;
  return fromUtf8(applySplices(layout.source, [splice], span.start));
}

/** The script without Inlay in it. One that is not packed comes back as it is. */
export function unpack(file: string, text: string): string {
  return takeApart(file, text).original;
}

function takeApart(
  file: string,
  text: string,
): { original: string; block: string } {
  const { start = 0, end = 0, spellings } =
    findBlock(file, withoutSections(file, text)) ?? {};
  const block = text.slice(start, end);
  // A block that ends the file without a line end was given one to stand on.
  const before = block && !block.endsWith("\n")
    ? text.slice(0, start).replace(/\r?\n$/, "")
    : text.slice(0, start);
  const code = parseCode(file, before + text.slice(end));
  return {
    original: applyEdits(code.text, restoreImports(code, spellings)),
    block,
  };
}

/** The statements that restoring would spell in another way than the author did. */
function spellingsOf(
  code: Code,
  edits: Rewrite["edits"],
  packed: string,
): Spellings {
  const restored = restoreImports(parseCode(code.file, packed));
  const spellings: Spellings = {};
  let shift = 0;
  for (const [i, edit] of edits.entries()) {
    const { start, end, text } = restored[i] ?? edit;
    const length = end - start - (edit.text.length - (edit.end - edit.start));
    const typed = code.text.slice(start - shift, start - shift + length);
    if (text !== typed) {
      spellings[withLf(packed.slice(start, end))] = withLf(typed);
    }
    shift += end - start - length;
  }
  return spellings;
}

/** Puts lines above a section that ends the script, else at its end. No code moves. */
function insertLines(file: string, text: string, lines: string[]): string {
  const eol = lineEndOf(text);
  const block = lines.join(eol);
  const [start, end] = sectionSpans(file, text).at(-1) ?? [0, 0];
  if (text[start - 1] === "\n" && /^\s*\*\/\s*$/.test(text.slice(end))) {
    return text.slice(0, start) + block + eol + text.slice(start);
  }
  return text.endsWith("\n") ? text + block + eol : text + eol + block;
}

function layoutOf(file: string, text: string): Layout {
  return parse(toSource(file, text));
}

/** Where each section starts and ends in the text, without its closer. */
function sectionSpans(file: string, text: string): [number, number][] {
  const { source, sections } = layoutOf(file, text);
  const indexOf = (offset: number) => source.text(0, offset).length;
  return sections.map((
    { unnamed, end },
  ) => [indexOf(unnamed.start), indexOf(end)]);
}

/** An entry may be a packed script in its turn. */
function withoutSections(file: string, text: string): string {
  const blanks = sectionSpans(file, text).map(([start, end]) => ({
    start,
    end,
    text: text.slice(start, end).replace(
      /.+/g,
      ({ length }) => " ".repeat(length),
    ),
  }));
  return applyEdits(text, blanks);
}

function checkEntries(file: string, before: string, after: string): void {
  const [old, next] = [layoutOf(file, before), layoutOf(file, after)];
  const lost = [...old.entries.keys()].find((name) =>
    !sameEntry(old, next, name)
  );
  if (lost === undefined && old.sections.length === next.sections.length) {
    return;
  }
  const what = lost === undefined ? "a section" : quote(lost);
  const message =
    `Cannot pack ${file}: ${what} would be lost; move the section to the end of the script`;
  throw new InlayError("DAMAGED_SECTION", printable(message), {
    file,
    entry: lost,
  });
}
