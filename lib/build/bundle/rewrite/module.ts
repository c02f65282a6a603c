// Makes a module fit to leave its folder, and notes where it is not.

import ts from "typescript";
import { compile, hasDecorators } from "../../../code/compile/compile.ts";
import { toJavaScript } from "../../../code/compile/javascript.ts";
import { sourceLinesOf } from "../../../code/compile/lines.ts";
import {
  applyEdits,
  blank,
  type Edit,
  type Script,
} from "../../../code/edits.ts";
import { formatOfCode } from "../../../code/format.ts";
import {
  entryPointOf,
  importsOf,
  isImportMeta,
  namesTaken,
} from "../../../code/imports.ts";
import { OPTION } from "../../../code/loads/overrides.ts";
import {
  type Code,
  editedBy,
  findAll,
  lineAt,
  parseCode,
  parseLeniently,
  replace,
  wrapped,
} from "../../../code/parse.ts";
import { sectionSpans } from "../../../code/sections.ts";
import { freeNamesOf } from "../../../code/variables.ts";
import { InlayError } from "../../../error.ts";
import { CALL } from "../../../link/block.ts";
import { unpack } from "../../../pack/mod.ts";
import { prepareEntries } from "../../entries/mod.ts";
import type { Bundled, Context } from "../bundled.ts";
import { jsxWarnings, warningsIn } from "../warnings/module.ts";
import { carryManifests } from "./beside.ts";
import { isPlain } from "./plain.ts";
import { rename, revealImports } from "./requires.ts";

/** What the bundle calls its `Host`. */
export const HOST = "$inlayHost";

/** The main script, with its overrides built in. It keeps its own location, and its lines. */
export async function prepareMain(
  module: Bundled,
  kind: string,
  context: Context,
): Promise<string> {
  await prepareEntries(module, kind, context);
  const code = parseCode(module);
  return applyEdits(code.text, inspect(code, module, context));
}

/** Any other module, as the bundler gets it, and in which language that is. */
export async function prepareModule(
  module: Bundled,
  kind: string,
  context: Context,
): Promise<{ contents: string; kind: string }> {
  if (module.package && isPlain(module)) return { contents: module.text, kind };
  if (module.text.includes("packed by `inlay pack`")) {
    module.text = unpack(module);
  }
  await prepareEntries(module, kind, context);
  // The bundler takes old forms of JavaScript that this parser complains of.
  const isStrict = !module.package && kind !== "js";
  const code = (isStrict ? parseCode : parseLeniently)(module, kind);
  const edits = inspect(code, module, context);
  edits.push(...scopeEdits(code, module, editedBy(edits)));

  const spans = ownSections(module);
  if (spans.length > 0) {
    const lineEnds = (from: number, to: number) =>
      code.text.slice(from, to).replace(/[^\n]+/g, "");
    module.section = spans.map(([start, end], i) =>
      lineEnds(spans[i - 1]?.[1] ?? 0, start) + code.text.slice(start, end)
    ).join("");
    edits.push(...spans.map((span) => blank(code.text, ...span)));
  }
  const text = applyEdits(code.text, edits);
  if (module.package || !(isStrict || hasDecorators(code))) {
    return { contents: text, kind };
  }

  const edited = edits.length > 0
    ? parseLeniently({ ...code, text }, kind)
    : code;
  const settings = context.project.settingsOf(module.location);
  const isCommonJs = formatOfCode(code) === "commonjs";
  const erased = isCommonJs ? undefined : toJavaScript(edited, settings);
  if (erased && !erased.hasMoved) return { contents: erased.text, kind: "js" };
  const contents = compile(edited, settings, { isCommonJs, mapsTo: "source" });
  module.sourceLines = sourceLinesOf(contents);
  return { contents, kind: "js" };
}

function ownSections(script: Script): [number, number][] {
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

/** Notes what a module takes and where it depends on being files. Gives the edits that any module needs. */
function inspect(
  code: Code,
  module: Bundled,
  { project, identify }: Context,
): Edit[] {
  const isMain = module.location === project.main;
  const { edits, madeRequires } = revealImports(code, module);

  edits.push(
    ...carryManifests(code, module, {
      host: isMain ? CALL : HOST,
      identify,
      isSettled: editedBy(edits),
    }),
  );

  // A folder of overrides is meant to lie beside the release.
  const isOverride = (node: ts.Node) =>
    ts.isObjectLiteralElement(node) && node.name?.getText() === OPTION;
  const isEdited = editedBy(edits);
  const isSettled = (node: ts.Node) =>
    (isEdited(node) && !madeRequires.includes(node)) ||
    !!ts.findAncestor(node, isOverride);
  const carriesManifest = !!module.package &&
    Object.keys(module.carried).length > 0;
  const settings = module.package ? {} : project.settingsOf(module.location);
  const warnings = [
    ...warningsIn(code, { isMain, isSettled, madeRequires, carriesManifest }),
    ...module.package ? [] : jsxWarnings(code, settings),
  ];
  for (const [node, predicate] of warnings) {
    module.warnings.push({ line: lineAt(code, node), predicate });
  }

  const mayUseInlay = !module.package || code.text.includes("inlay");
  for (const found of mayUseInlay ? importsOf(code, settings) : []) {
    const { specifier = "", bindings, isType } = found;
    const entryPoint = !isType && entryPointOf(code, found);
    if (entryPoint) {
      module.inlay.push({
        specifier: entryPoint,
        entryPoint,
        names: namesTaken(found),
      });
    }
    if (bindings.some(({ imported }) => imported === "default")) {
      module.takesDefaultOf.push(specifier);
    }
  }
  return edits;
}

/** Gives a module its own `import.meta`, `__dirname` and computed imports. */
function scopeEdits(
  code: Code,
  { id }: Bundled,
  isEdited: (node: ts.Node) => boolean,
): Edit[] {
  const scope = `${HOST}.scope(${JSON.stringify(id)})`;
  const metas = findAll(code.tree, isImportMeta).filter((node) =>
    !isEdited(node)
  ).map((node) => replace(node, `${scope}.meta`));
  const names = freeNamesOf(code, "__dirname", "__filename")
    .filter(({ parent }) =>
      !ts.isVariableDeclaration(parent) || !ts.getCombinedModifierFlags(parent)
    )
    .filter((name) => !isEdited(name)).map((name) =>
      rename(name, `${scope}.meta.${name.text.slice(2)}`)
    );
  const computed = importsOf(code).flatMap(
    ({ kind, node, argument, specifier }) => {
      const { expression: callee } = node as ts.CallExpression;
      if (specifier !== undefined || kind === "resolve" || isEdited(argument)) {
        return [];
      }
      if (kind === "call") return replace(callee, `${scope}.import`);
      return code.symbolOf(callee as ts.Identifier)
        ? wrapped(argument, `${scope}.local`)
        : replace(callee, `${scope}.require`);
    },
  );
  return [...metas, ...names, ...computed];
}
