// The paths that a module builds from its own location.

import { fromFileUrl, resolve } from "@std/path";
import ts from "typescript";
import { isRemote } from "../project/read.ts";
import { isImportMeta } from "./imports.ts";
import { functionOf } from "./origin.ts";
import { type Code, findAll, isCall } from "./parse.ts";
import { evaluate, isSum, resolved } from "./values.ts";

/** A path from the module's location. */
export interface Beside {
  node: ts.Expression;
  /** What the expression gives. */
  value: string | URL;
  path: string;
}

/** The largest expressions that give such a path. */
export function pathsBeside(code: Code): Beside[] {
  const paths: Beside[] = [];
  const builds = (node: ts.Node): node is ts.Expression =>
    isCall(node) || ts.isTemplateExpression(node) ||
    ts.isPropertyAccessExpression(node) || isSum(node);
  if (!/import\.meta|__(dir|file)name/.test(code.text)) return [];
  // Outer expressions come first.
  let end = 0;
  for (const node of findAll(code.tree, builds)) {
    const beside = node.end > end && besideAt(code, node);
    if (beside) paths.push(beside);
    if (beside || (node.end > end && startsBeside(code, node))) end = node.end;
  }
  return paths;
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

/** As `join(__dirname, name)` does. Its start is then no path that the code uses. */
function startsBeside(code: Code, node: ts.Expression): boolean {
  let start: ts.Expression | undefined;
  if (isSum(node)) start = node.left;
  else if (ts.isTemplateExpression(node)) {
    start = node.templateSpans[0].expression;
  } else if (isCall(node)) {
    const name = functionOf(code, node.expression);
    if (name === "URL") start = node.arguments?.[1];
    else if (/^path\.(join|resolve)$/.test(name)) start = node.arguments?.[0];
  }
  return !!start && !!evaluate(code, start)?.isBeside;
}
