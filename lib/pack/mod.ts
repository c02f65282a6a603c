// Puts Inlay into a script, and takes it out. Text goes in, and text comes out.

import { isTypeScript } from "../code/compile/erase.ts";
import { checkParses } from "../code/compile/javascript.ts";
import { applyEdits, codeError, type Script, withLf } from "../code/edits.ts";
import { type Code, kindOf, parseCode, parseLeniently } from "../code/parse.ts";
import { findBlock, insertLines, writeBlock } from "../link/block.ts";
import { link } from "../link/link.ts";
import type { Parts } from "../link/parts.ts";
import { openProject } from "../project/mod.ts";
import { checkEntries, inLanguageOf } from "./language.ts";
import { restoreImports, type Spellings } from "./restore.ts";
import { type Rewrite, rewriteImports } from "./rewrite.ts";
import { declareTypes } from "./types.ts";

export interface Packed {
  text: string;
  /** What else the script imports. */
  needs: Rewrite["needs"];
  /** False if the script imports nothing of Inlay's. */
  hasInlay: boolean;
  /** Whether it was compiled, so that its code is on other lines. */
  hasMoved: boolean;
}

/** Packs a script, or packs it anew. `out` is the name that the result will have, and `previous` what is there now. */
export async function pack(
  script: Script,
  out: string,
  parts: Parts,
  previous = "",
): Promise<Packed> {
  const { file } = script;
  const project = openProject(file);
  const settings = project.settingsOf(project.main);
  const { original, block } = takeApart(script);
  const source = parseCode({ file, text: original, project });
  // Deno fetches what TypeScript imports without `type`, even if it never runs it.
  const keepsImports = kindOf(out).startsWith("ts")
    ? { verbatimModuleSyntax: true }
    : {};
  // The source comes first, so that faults are told at its lines.
  const { needs } = rewriteImports(source, parts, {
    ...settings,
    ...keepsImports,
  });
  const { code, hasMoved } = await inLanguageOf(out, source, settings);

  const { edits, used, types } = rewriteImports(code, parts, settings);
  let text = applyEdits(code.text, edits);
  if (used.size > 0) {
    const isTyped = /\.m?tsx?$/i.test(out) ||
      (kindOf(out) === "ts" && isTypeScript(code));
    const values = [...used.values()].flatMap(({ names }) => [...names]);
    const lines = writeBlock({
      ...link(parts, used, { previous: block || previous, isStable: true }),
      used,
      types: isTyped ? declareTypes(parts, values, types) : undefined,
      spellings: spellingsOf(code, edits, text),
    });
    text = insertLines({ file, text }, lines);
  }

  checkEntries(script, text);
  checkParses({ file, text }, settings, kindOf(out));
  if (takeApart({ file, text }, kindOf(out)).original !== code.text) {
    throw codeError(
      code,
      edits[0].start,
      "has imports that are laid out in a way that unpack could not restore; format the script first",
    );
  }
  return { text, needs, hasInlay: used.size > 0, hasMoved };
}

/** The script without Inlay in it. One that is not packed comes back as it is. */
export function unpack(script: Script): string {
  const { original } = takeApart(script);
  if (original !== script.text) {
    const { project, location } = parseLeniently(script, kindOf(script.file));
    checkParses({ ...script, text: original }, project.settingsOf(location));
  }
  return original;
}

function takeApart(
  script: Script,
  kind?: string,
): { original: string; block: string } {
  const { file, text } = script;
  const { start = 0, end = 0, spellings, command } = findBlock(script) ?? {};
  if (command === "build") {
    throw codeError(
      script,
      start,
      "shows that inlay build made this file; use its source script instead",
    );
  }
  const block = text.slice(start, end);
  // A block that ends the file without a line end was given one to stand on.
  const before = block && !block.endsWith("\n")
    ? text.slice(0, start).replace(/\r?\n$/, "")
    : text.slice(0, start);
  const code = parseCode({ file, text: before + text.slice(end) }, kind);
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
  const restored = restoreImports(
    parseCode({ ...code, text: packed }, kindOf(code.tree.fileName)),
  );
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
