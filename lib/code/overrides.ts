// Which runs of a module use each `preferFilesystem` in it.

import { dirname, fromFileUrl, resolve } from "@std/path";
import ts from "typescript";
import { isImportMeta } from "./imports.ts";
import { inlayExportOf } from "./origin.ts";
import { type Code, findAll } from "./parse.ts";
import { calleeOf, pathAt } from "./paths.ts";
import { isOwnLocation } from "./usage.ts";
import {
  literalOf,
  propertiesOf,
  resolved,
  type Trust,
  unwrap,
} from "./values.ts";

export const OPTION = "preferFilesystem";

export interface Mention {
  /** The property, or the assignment. */
  node: ts.Node;
  /**
   * - `always`: a literal, which every load of the module's own entries has.
   * - `sometimes`: a literal that some of them have.
   * - `elsewhere`: a literal that none of them is seen to have.
   */
  use: "always" | "sometimes" | "elsewhere" | "computed" | "with header";
  /** For a literal: its value, and the absolute path that it names from this module. */
  options?: { dir: string };
  folder?: string;
}

/** `url` is where the module is. */
export function overridesIn(code: Code, url: URL): Mention[] {
  const isLoad: Trust = (call) =>
    inlayExportOf(code, call.expression) === "load" ||
    (calleeOf(code, call) === "load" && isImported(code, call.expression));
  const loads = findAll(code.tree, ts.isCallExpression)
    .filter((call) => mayLoadItself(code, call, url, isLoad))
    .map((call) => {
      const [from, given] = call.arguments;
      const isCertain = given && isLoad(call) && isOwnLocation(code, from);
      return isCertain ? propertiesOf(code, given, isLoad) : undefined;
    });
  const literalAt = (value?: ts.Expression) =>
    value && optionsAt(code, value, url, isLoad);
  const spellings = new Set(
    loads.map((each) => JSON.stringify(literalAt(each?.get(OPTION)))),
  );

  return mentionsOf(code).flatMap(([node, value]): Mention | [] => {
    if (/^(undefined|false|null)$/.test(value.getText())) return [];
    const options = literalAt(value);
    const load = loads.find((each) => each?.get(OPTION) === value);
    if (!options) return { node, use: "computed" };
    const folder = url.protocol === "file:"
      ? resolve(dirname(fromFileUrl(url)), options.dir)
      : undefined;
    let use: Mention["use"] = loads.length > 0 && isConditional(node)
      ? "sometimes"
      : "elsewhere";
    if (load) use = spellings.size > 1 ? "sometimes" : "always";
    if (use === "always" && load!.has("header")) use = "with header";
    return { node, use, options, folder };
  });
}

function mentionsOf({ tree }: Code): [node: ts.Node, value: ts.Expression][] {
  const isName = (node: ts.Node) =>
    (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) &&
    node.text === OPTION;
  return findAll(tree, isName).flatMap((name): [ts.Node, ts.Expression][] => {
    const { parent } = name;
    if (ts.isShorthandPropertyAssignment(parent)) {
      return [[parent, parent.name]];
    }
    if (ts.isPropertyAssignment(parent) && parent.name === name) {
      return [[parent, parent.initializer]];
    }
    const { parent: outer } = parent;
    const isAssigned = ts.isBinaryExpression(outer) && outer.left === parent &&
      outer.operatorToken.getText().match(/^(\?\?|\|\|)?=$/);
    return isAssigned ? [[outer, outer.right]] : [];
  });
}

/** Any `load` that is not seen to read another script, and any other call that is handed `import.meta`. */
function mayLoadItself(
  code: Code,
  call: ts.CallExpression,
  url: URL,
  isLoad: Trust,
): boolean {
  const [first] = call.arguments;
  if (!first) return false;
  if (!isLoad(call)) {
    return isImportMeta(unwrap(first)) && !inlayExportOf(code, call.expression);
  }
  if (url.protocol !== "file:") return true;
  const literal = literalOf(code, first, isLoad);
  if (typeof literal === "object") return false;
  const own = fromFileUrl(url);
  const path = typeof literal === "string"
    ? resolve(dirname(own), literal)
    : pathAt(code, first, url);
  return !path || path === own;
}

function isImported(code: Code, callee: ts.Expression): boolean {
  const [declaration] =
    ts.isIdentifier(callee) && code.symbolOf(callee)?.declarations || [];
  return !!declaration && ts.isImportSpecifier(declaration);
}

function isConditional(node: ts.Node): boolean {
  return !!ts.findAncestor(
    node.parent,
    (each) =>
      ts.isIfStatement(each) || ts.isConditionalExpression(each) ||
      ts.isBinaryExpression(each) || ts.isSwitchStatement(each),
  );
}

function optionsAt(
  code: Code,
  value: ts.Expression,
  url: URL,
  trusts: Trust,
): Mention["options"] {
  const isObject = ts.isObjectLiteralExpression(resolved(code, value, trusts));
  const properties = isObject
    ? propertiesOf(code, value, trusts)
    : new Map([["dir", value]]);
  const entries = [...properties ?? []].map((
    [key, each],
  ) => [key, literalOf(code, each, trusts) ?? pathAt(code, each, url)]);
  const options = Object.fromEntries(entries);
  const isLiteral = typeof options.dir === "string" &&
    entries.every(([, each]) => each !== undefined);
  return isLiteral ? options : undefined;
}
