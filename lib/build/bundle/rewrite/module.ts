// Makes a module fit to leave its folder. No edit moves a line of its code.

import ts from "typescript";
import type { Chain } from "../../../chain/chain.ts";
import { applyEdits, type Edit, type Script } from "../../../code/edits.ts";
import { importsOf, isImportMeta } from "../../../code/imports.ts";
import {
  type Code,
  findAll,
  isMemberName,
  parseCode,
  parseLeniently,
  replace,
} from "../../../code/parse.ts";
import { sectionSpans, withoutSections } from "../../../code/sections.ts";
import { InlayError } from "../../../error.ts";
import { CALL } from "../../../pack/block.ts";
import { unpack } from "../../../pack/mod.ts";
import type { Module } from "../../findings.ts";
import type { Place } from "../places.ts";
import { carryFiles } from "./beside.ts";
import { findOverride, withOverrides } from "../../overrides.ts";
import { rename, revealImports } from "./requires.ts";

/** What the bundle calls its `Host`. */
export const HOST = "$inlayHost";

export interface Context {
  placeOf(path: string): Place;
  chain: Chain;
  keepsOverrides: boolean;
}

/** Most modules have none of this, and are not parsed. */
const WORTH_PARSING =
  /\bimport\s*[.(]|__(dir|file)name|__DATA__|\bWorker\b|createRequire|\brequire\s*(\.resolve|\((?!\s*["'][^"']*["']\s*\)))|gyp|["']bindings["']/;

/** The main script, with its overrides built in. It keeps its own place. */
export async function prepareMain(
  module: Module,
  context: Context,
): Promise<string> {
  return await withNeedsMet(parseCode(module), module, context, true);
}

/** Any other module, as the bundler gets it. Undefined if that is as it stands. */
export async function prepareModule(
  module: Module,
  kind: string,
  context: Context,
): Promise<string | undefined> {
  if (!WORTH_PARSING.test(module.text)) return undefined;
  if (module.text.includes("packed by `inlay pack`")) {
    module.text = unpack(module);
  }
  const { file } = module;
  const parse = (text: string) =>
    module.package
      ? parseLeniently({ file, text }, kind).code
      : parseCode({ file, text }, kind);
  let text = await withNeedsMet(
    parse(module.text),
    module,
    context,
    false,
  );

  const spans = ownSections({ file, text });
  if (spans.length > 0) {
    const lineEnds = (from: number, to: number) =>
      text.slice(from, to).replace(/[^\n]+/g, "");
    module.section = spans.map(([start, end], i) =>
      lineEnds(spans[i - 1]?.[1] ?? 0, start) + text.slice(start, end)
    ).join("");
    text = withoutSections({ file, text });
  }
  return applyEdits(text, placeEdits(parse(text), module));
}

function ownSections(
  script: Script,
): [number, number][] {
  try {
    return sectionSpans(script);
  } catch (error) {
    // Code that cannot name itself does not read what looks like its section.
    if (error instanceof InlayError && !script.text.includes("import.meta")) {
      return [];
    }
    throw error;
  }
}

async function withNeedsMet(
  code: Code,
  module: Module,
  context: Context,
  isMain: boolean,
): Promise<string> {
  const override = findOverride(code, module);
  const edits = revealImports(code, module);
  const settled = override ? [...edits, override.edit] : edits;
  const isSettled = (node: ts.Node) =>
    settled.some(({ start, end }) =>
      start <= node.getStart() && node.end <= end
    ) ||
    // A directory that is named once, and then given to the option.
    !!override && ts.isVariableDeclaration(node.parent) &&
      ts.isIdentifier(node.parent.name) &&
      code.referencesTo(node.parent.name).every(({ pos }) =>
        override.edit.start - 99 <= pos && pos < override.edit.end
      );
  const carried = carryFiles(code, module, {
    host: isMain ? CALL : HOST,
    isMain,
    placeOf: context.placeOf,
    isSettled,
  });

  const turnedOff = override && !context.keepsOverrides ? [override.edit] : [];
  const text = applyEdits(code.text, [...edits, ...carried, ...turnedOff]);
  return override
    ? await withOverrides(module, text, override.options, context.chain)
    : text;
}

/** Gives a module its own `import.meta`, `__dirname` and computed imports. */
function placeEdits(code: Code, { id }: Module): Edit[] {
  const place = `${HOST}.place(${JSON.stringify(id)})`;
  const metas = findAll(code.tree, isImportMeta).map((node) =>
    replace(node, `${place}.meta`)
  );
  const names = findAll(code.tree, ts.isIdentifier)
    .filter((name) =>
      /^__(dir|file)name$/.test(name.text) && !isMemberName(name) &&
      !code.symbolOf(name)
    )
    .map((name) => rename(name, `${place}.meta.${name.text.slice(2)}`));
  const computed = importsOf(code).flatMap(({ kind, node, specifier }) => {
    const { expression: callee } = node as ts.CallExpression;
    if (specifier !== undefined || kind === "resolve") return [];
    if (kind === "call") return replace(callee, `${place}.import`);
    return code.symbolOf(callee as ts.Identifier)
      ? []
      : replace(callee, `${place}.require`);
  });
  return [...metas, ...names, ...computed];
}
