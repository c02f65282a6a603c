// A script in the language that the name of its output asks for, entries and all.

import { hasJsx } from "../code/compile/compile.ts";
import { toJavaScript } from "../code/compile/javascript.ts";
import type { Script } from "../code/edits.ts";
import { type Code, kindOf, parseCode } from "../code/parse.ts";
import { layoutOf } from "../code/sections.ts";
import { InlayError, printable, quote } from "../error.ts";
import { fromUtf8 } from "../format/text.ts";
import type { Settings } from "../project/settings.ts";
import { findTypes, recalledUsage, textOfTypes } from "../types/block.ts";
import { sameEntry } from "../writer/rewrite.ts";
import { applySplices } from "../writer/splice.ts";

/** With `mustCompile`, the code becomes JavaScript whatever `out` is called. */
export async function inLanguageOf(
  out: string,
  code: Code,
  settings: Settings,
  mustCompile = false,
): Promise<{ code: Code; hasMoved: boolean }> {
  const kind = kindOf(out);
  const losesJsx = kind === "ts" && hasJsx(code);
  if (kind.startsWith("ts") && !losesJsx && !mustCompile) {
    return { code, hasMoved: false };
  }

  const { text, hasMoved } = toJavaScript(
    code,
    settings,
    kind === "jsx" && !mustCompile,
  );
  if (text === code.text) return { code, hasMoved };
  const typed = await withTypesOf(code, { file: out, text });
  return { code: parseCode({ ...code, text: typed }, kind), hasMoved };
}

/** Erasing empties the block of types, and compiling drops it, so it is written again. */
async function withTypesOf(source: Code, result: Script): Promise<string> {
  const before = layoutOf(source);
  if (!textOfTypes(before)) return result.text;
  const { conclude } = await import("../code/loads/conclude.ts");
  const { typistFor } = await import("../types/typist.ts");

  const layout = layoutOf(result);
  const usage = conclude(before).usage ?? recalledUsage(before);
  const splice = (await typistFor(layout, { ...conclude(layout), usage }))
    .update(layout);
  const styleAt = findTypes(layout)?.start ?? 0;
  return splice
    ? fromUtf8(applySplices(layout.source, [splice], styleAt))
    : result.text;
}

/** Refuses a new text that does not hold the script's entries. */
export function checkEntries(script: Script, text: string): void {
  const { file } = script;
  const [old, next] = [layoutOf(script), layoutOf({ file, text })];
  const lost = [...old.entries.keys()].find((name) =>
    !sameEntry(old, next, name)
  );
  if (lost === undefined && old.sections.length === next.sections.length) {
    return;
  }
  const what = lost === undefined ? "a section" : quote(lost);
  const message =
    `Cannot rewrite ${file}: ${what} would be lost; move the section to the end of the script`;
  throw new InlayError("DAMAGED_SECTION", printable(message), {
    file,
    entry: lost,
  });
}

export const COMPILED =
  "It needed more than its types erased, so it was compiled, and its lines moved.";
