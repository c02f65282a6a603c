// Which runs of a module use each `preferFilesystem` in it.

import { dirname, fromFileUrl, resolve } from "@std/path";
import ts from "typescript";
import { prefixOf } from "../../files/folder.ts";
import { isRemote } from "../../project/read.ts";
import type { OverrideOptions } from "../../reader/folders.ts";
import { type Code, findAll } from "../parse.ts";
import { evaluate, itemsOf } from "../values.ts";
import { type Load, loadsIn } from "./loads.ts";

export const OPTION = "preferFilesystem";

/** A folder whose options are known before the code runs. `dir` is an absolute path. */
export type FixedFolder = OverrideOptions & { dir: string };

export interface Mention {
  /** The property, or the assignment. */
  node: ts.Node;
  value: ts.Expression;

  /**
   * - `always`: it has fixed folders, and no run of the module does without.
   * - `sometimes`: only some runs use its fixed folders.
   * - `elsewhere`: no load of the module's own entries is seen to have it.
   * - `computed`: it has no fixed folder that comes last.
   */
  use: "always" | "sometimes" | "elsewhere" | "computed" | "with header";
  /** Whether its `load` is outside all functions and conditions, and so no alternative to another. */
  isAlwaysRun: boolean;
  /** The items up to the last one that is computed, which is undefined here. */
  leading: (FixedFolder | undefined)[];
  /** The items after those. */
  folders: FixedFolder[];
}

export function overridesIn(code: Code): Mention[] {
  const loads = loadsIn(code);
  const isSettled = allHaveFolders(code, loads);

  return mentionsOf(code).flatMap(([node, value]): Mention | [] => {
    const items = itemsIn(code, value);
    if (/^(undefined|false|null)$/.test(value.getText()) || !items.length) {
      return [];
    }
    const load = loads.find(({ options }) => options?.get(OPTION) === value);
    const folders = lastFixed(items);
    let use: Mention["use"] = loads.length > 0 && isConditional(node)
      ? "sometimes"
      : "elsewhere";
    if (load) use = isSettled ? "always" : "sometimes";
    if (use === "always" && load!.options!.has("header")) use = "with header";
    if (folders.length === 0) use = "computed";
    const leading = items.slice(0, items.length - folders.length);
    const isAlwaysRun = !!load && !isConditional(load.call) &&
      !ts.findAncestor(load.call, ts.isFunctionLike);
    return { node, value, use, isAlwaysRun, leading, folders };
  });
}

/** Whether two lists of folders may have a file for the same name. */
export function overlap(one: FixedFolder[], other: FixedFolder[]): boolean {
  const prefixes = (list: FixedFolder[]) =>
    list.map(({ as = "" }) => prefixOf(as));
  return prefixes(one).some((a) =>
    prefixes(other).some((b) => a.startsWith(b) || b.startsWith(a))
  );
}

/** False too if a condition picks between folders for the same entries, as `if (dev)` does. */
function allHaveFolders(code: Code, loads: Load[]): boolean {
  const lists = loads.map(({ options }) => {
    const value = options?.get(OPTION);
    return value ? lastFixed(itemsIn(code, value)) : [];
  });
  const hasRival = (list: FixedFolder[]) =>
    lists.some((other) =>
      JSON.stringify(other) !== JSON.stringify(list) && overlap(list, other)
    );
  return lists.every((list, i) =>
    list.length > 0 && !(isConditional(loads[i].call) && hasRival(list))
  );
}

function itemsIn(
  code: Code,
  value: ts.Expression,
): (FixedFolder | undefined)[] {
  return (itemsOf(code, value) ?? [value]).map((item) => folderAt(code, item));
}

function lastFixed(items: (FixedFolder | undefined)[]): FixedFolder[] {
  return items.slice(items.lastIndexOf(undefined) + 1) as FixedFolder[];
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

function folderAt(code: Code, node: ts.Expression): FixedFolder | undefined {
  const { value } = evaluate(code, node) ?? {};
  const isFolder = (dir: unknown) =>
    typeof dir === "string" || dir instanceof URL;
  const options = isFolder(value) ? { dir: value } : Object(value);
  const given = isFolder(options.dir) ? String(options.dir) : "";
  if (!given || isRemote(given)) return undefined;
  const path = given.startsWith("file:") ? fromFileUrl(given) : given;
  return {
    ...options,
    dir: resolve(dirname(code.location), path.replaceAll("\\", "/")),
  };
}
