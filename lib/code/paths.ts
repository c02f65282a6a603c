// The paths that a module builds from its own location.

import { fromFileUrl, resolve } from "@std/path";
import ts from "typescript";
import { isRemote } from "../project/read.ts";
import { isImportMeta, metaMemberOf } from "./imports.ts";
import { functionOf } from "./origin.ts";
import { type Code, findAll, isCall } from "./parse.ts";
import { evaluate, isSum, resolved } from "./values.ts";
import { freeNamesOf, isWrapper } from "./variables.ts";

/** A path from the module's location. */
export interface Beside {
  node: ts.Expression;
  /** What the expression gives. */
  value: string | URL;
  path: string;
}

/** The largest expressions that give such a path. */
export function pathsBeside(code: Code): Beside[] {
  const paths = new Map<ts.Node, Beside>();
  const starts = new Set<ts.Expression>([
    ...findAll(code.tree, isImportMeta),
    ...freeNamesOf(code, "__dirname", "__filename"),
  ]);
  for (const start of starts) {
    let largest: Beside | undefined;
    let node: ts.Node = start;
    for (; buildsPath(code, node.parent); node = node.parent) {
      const { parent } = node;
      if (isWrapper(parent) || ts.isTemplateSpan(parent)) continue;
      largest = besideAt(code, parent as ts.Expression);
    }
    if (largest) paths.set(largest.node, largest);
    const { parent } = node;
    if (
      ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) &&
      besideAt(code, node as ts.Expression)
    ) {
      code.referencesTo(parent.name).forEach((use) => starts.add(use));
    }
  }
  return [...paths.values()];
}

/** Whether a node makes a path out of the paths in it. */
function buildsPath(code: Code, node: ts.Node): boolean {
  if (isCall(node)) {
    return metaMemberOf(node.expression) === "resolve" ||
      spellsPath(code, node);
  }
  if (ts.isPropertyAccessExpression(node)) {
    return !!metaMemberOf(node) || /^(href|pathname)$/.test(node.name.text);
  }
  return isWrapper(node) || isSum(node) || ts.isTemplateSpan(node) ||
    ts.isTemplateExpression(node);
}

/** Whether a call does no more than spell a path in another way. */
export function spellsPath(
  code: Code,
  call: ts.CallExpression | ts.NewExpression,
): boolean {
  return /^(URL|String|(path|url)\.\w+)$/.test(
    functionOf(code, call.expression),
  );
}

/** The file that an expression names from the module's location, if it does. */
export function besideAt(code: Code, node: ts.Expression): Beside | undefined {
  const { value, isBeside } = evaluate(code, node) ?? {};
  const isText = typeof value === "string" || value instanceof URL;
  if (!isBeside || !isText || isRemote(String(value))) return undefined;
  const isUrl = String(value).startsWith("file:");
  return {
    node,
    value,
    path: resolve(isUrl ? fromFileUrl(value) : String(value)),
  };
}

/** Whether an expression is `import.meta`, or the URL or path of the module that it stands in. */
export function isOwnLocation(code: Code, expression: ts.Expression): boolean {
  if (isImportMeta(resolved(code, expression))) return true;
  const { value, isBeside } = evaluate(code, expression) ?? {};
  return !!isBeside && [code.url.href, code.location].includes(String(value));
}
