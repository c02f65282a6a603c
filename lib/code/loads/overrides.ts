// Which runs of a module use each `preferFilesystem` in it.

import { dirname, fromFileUrl, resolve } from "@std/path";
import ts from "typescript";
import { isRemote } from "../../project/read.ts";
import { type Code, findAll } from "../parse.ts";
import { evaluate } from "../values.ts";
import { loadsIn } from "./loads.ts";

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

export function overridesIn(code: Code): Mention[] {
  const loads = loadsIn(code).map(({ options }) => options);
  const literalAt = (value?: ts.Expression) => value && optionsAt(code, value);
  const spellings = new Set(
    loads.map((each) => JSON.stringify(literalAt(each?.get(OPTION)))),
  );

  return mentionsOf(code).flatMap(([node, value]): Mention | [] => {
    if (/^(undefined|false|null)$/.test(value.getText())) return [];
    const options = literalAt(value);
    const load = loads.find((each) => each?.get(OPTION) === value);
    if (!options) return { node, use: "computed" };
    const folder = isRemote(code.location)
      ? undefined
      : resolve(dirname(code.location), options.dir);
    let use: Mention["use"] = loads.length > 0 && isConditional(node)
      ? "sometimes"
      : "elsewhere";
    if (load) use = spellings.size > 1 ? "sometimes" : "always";
    if (use === "always" && load!.has("header")) use = "with header";
    return { node, use, options, folder };
  });
}

function mentionsOf(code: Code): [node: ts.Node, value: ts.Expression][] {
  const isName = (node: ts.Node) =>
    (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) &&
    node.text === OPTION;
  return findAll(code.tree, isName).flatMap(
    (name): [ts.Node, ts.Expression][] => {
      const { parent } = name;
      if (ts.isShorthandPropertyAssignment(parent)) {
        return [[parent, parent.name]];
      }
      if (ts.isPropertyAssignment(parent) && parent.name === name) {
        return [[parent, parent.initializer]];
      }
      const { parent: outer } = parent;
      const isAssigned = ts.isBinaryExpression(outer) &&
        outer.left === parent &&
        outer.operatorToken.getText().match(/^(\?\?|\|\|)?=$/);
      return isAssigned ? [[outer, outer.right]] : [];
    },
  );
}

function isConditional(node: ts.Node): boolean {
  return !!ts.findAncestor(
    node.parent,
    (each) =>
      ts.isIfStatement(each) || ts.isConditionalExpression(each) ||
      ts.isBinaryExpression(each) || ts.isSwitchStatement(each),
  );
}

function optionsAt(code: Code, node: ts.Expression): Mention["options"] {
  const { value } = evaluate(code, node) ?? {};
  const isFolder = (dir: unknown) =>
    typeof dir === "string" || dir instanceof URL;
  const options = isFolder(value) ? { dir: value } : Object(value);
  if (!isFolder(options.dir) || isRemote(String(options.dir))) return undefined;
  const isUrl = String(options.dir).startsWith("file:");
  return { ...options, dir: isUrl ? fromFileUrl(options.dir) : options.dir };
}
