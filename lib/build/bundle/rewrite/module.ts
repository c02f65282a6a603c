// Makes a module fit to leave its folder, and notes where it is not.

import { fromFileUrl } from "@std/path";
import ts from "typescript";
import { applyEdits, type Edit, type Script } from "../../../code/edits.ts";
import { importsOf, isImportMeta, namesTaken } from "../../../code/imports.ts";
import { toJavaScript } from "../../../code/javascript.ts";
import { OPTION } from "../../../code/overrides.ts";
import {
  type Code,
  findAll,
  freeNamesOf,
  parseCode,
  parseLeniently,
  replace,
} from "../../../code/parse.ts";
import { settingsOf } from "../../../code/project.ts";
import { sectionSpans, withoutSections } from "../../../code/sections.ts";
import { entryPointOf } from "../../../code/specifier.ts";
import { InlayError } from "../../../error.ts";
import { CALL } from "../../../link/block.ts";
import { unpack } from "../../../pack/mod.ts";
import { buildInOverrides, type OverrideSetting } from "../../overrides.ts";
import { addWarning, type Bundled, type Identity } from "../bundled.ts";
import {
  jsxWarnings,
  topLevelAwaitIn,
  warningsIn,
} from "../warnings/module.ts";
import { carryManifests } from "./beside.ts";
import { rename, revealImports } from "./requires.ts";

/** What the bundle calls its `Host`. */
export const HOST = "$inlayHost";

export interface Context extends OverrideSetting {
  identify(path: string): Identity;
}

/** The main script, with its overrides built in. It keeps its own place, and its lines. */
export async function prepareMain(
  module: Bundled,
  kind: string,
  context: Context,
): Promise<string> {
  await buildInOverrides(module, kind, context);
  return withNeedsMet(parseCode(module), module, context, true);
}

/** Any other module, as the bundler gets it. */
export async function prepareModule(
  module: Bundled,
  kind: string,
  context: Context,
): Promise<string> {
  if (module.text.includes("packed by `inlay pack`")) {
    module.text = unpack(module);
  }
  await buildInOverrides(module, kind, context);
  const { file } = module;
  const parse = (text: string) => parseLeniently({ file, text }, kind).code;
  // The bundler takes old forms of JavaScript that this parser complains of.
  const isStrict = !module.package && kind !== "js";
  const code = isStrict ? parseCode(module, kind) : parse(module.text);
  let text = withNeedsMet(code, module, context, false);

  const spans = ownSections({ file, text });
  if (spans.length > 0) {
    const lineEnds = (from: number, to: number) =>
      text.slice(from, to).replace(/[^\n]+/g, "");
    module.section = spans.map(([start, end], i) =>
      lineEnds(spans[i - 1]?.[1] ?? 0, start) + text.slice(start, end)
    ).join("");
    text = withoutSections({ file, text });
  }
  text = applyEdits(
    text,
    scopeEdits(text === code.text ? code : parse(text), module),
  );
  // As the main script is compiled. CommonJS in TypeScript is left to the bundler.
  const isCompiled = !module.package && !/\.c[jt]s$/.test(file) &&
    (isStrict || /^\s*@\w/m.test(text));
  return isCompiled
    ? toJavaScript(parse(text), settingsOf(fromFileUrl(module.url))).text
    : text;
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

function withNeedsMet(
  code: Code,
  module: Bundled,
  context: Context,
  isMain: boolean,
): string {
  const { edits, madeRequires } = revealImports(code, module);
  const isEdited = (node: ts.Node) =>
    edits.some(({ start, end }) => start <= node.getStart() && node.end <= end);
  edits.push(
    ...carryManifests(code, module, {
      host: isMain ? CALL : HOST,
      identify: context.identify,
      isSettled: isEdited,
    }),
  );

  // A folder of overrides is meant to lie beside the release.
  const isOverride = (
    node: ts.Node,
  ) => (ts.isObjectLiteralElement(node) && node.name?.getText() === OPTION);
  const isSettled = (node: ts.Node) =>
    (isEdited(node) && !madeRequires.includes(node)) ||
    !!ts.findAncestor(node, isOverride);
  const settings = module.package ? {} : settingsOf(fromFileUrl(module.url));
  for (
    const [node, predicate] of [
      ...warningsIn(code, {
        isMain,
        isSettled,
        madeRequires,
        carriesManifest: !!module.package &&
          Object.keys(module.carried).length > 0,
      }),
      ...module.package ? [] : jsxWarnings(code, settings),
    ]
  ) {
    addWarning(module, node.getStart(), predicate);
  }
  module.waitsAt = code.text.includes("await")
    ? topLevelAwaitIn(code)?.getStart()
    : undefined;
  for (
    const found of module.package && !code.text.includes("inlay")
      ? []
      : importsOf(code, settings)
  ) {
    const { specifier = "", bindings, isType } = found;
    const entryPoint = !isType && entryPointOf(specifier);
    if (entryPoint) module.inlay.push([entryPoint, namesTaken(found)]);
    if (bindings.some(({ imported }) => imported === "default")) {
      module.takesDefaultOf.push(specifier);
    }
  }
  return applyEdits(code.text, edits);
}

/** Gives a module its own `import.meta`, `__dirname` and computed imports. */
function scopeEdits(code: Code, { id }: Bundled): Edit[] {
  const scope = `${HOST}.scope(${JSON.stringify(id)})`;
  const metas = findAll(code.tree, isImportMeta).map((node) =>
    replace(node, `${scope}.meta`)
  );
  const names = freeNamesOf(code, /^__(dir|file)name$/)
    .filter(({ parent }) =>
      !ts.isVariableDeclaration(parent) || !ts.getCombinedModifierFlags(parent)
    )
    .map((name) => rename(name, `${scope}.meta.${name.text.slice(2)}`));
  const computed = importsOf(code).flatMap(({ kind, node, specifier }) => {
    const { expression: callee } = node as ts.CallExpression;
    if (specifier !== undefined || kind === "resolve") return [];
    if (kind === "call") return replace(callee, `${scope}.import`);
    return code.symbolOf(callee as ts.Identifier)
      ? []
      : replace(callee, `${scope}.require`);
  });
  return [...metas, ...names, ...computed];
}
