// The files that a module looks for beside itself, where a built script has none.

import { basename, fromFileUrl, join, SEPARATOR } from "@std/path";
import { existsSync } from "node:fs";
import ts from "typescript";
import { type Edit, keepingLines } from "../../../code/edits.ts";
import { isImportMeta } from "../../../code/imports.ts";
import { type Code, findAll, replace } from "../../../code/parse.ts";
import { calleeOf, pathsBeside } from "../../../code/paths.ts";
import { readText } from "../../../code/project.ts";
import { isOwnLocation } from "../../../code/usage.ts";
import { quote } from "../../../error.ts";
import { type Module, note } from "../../findings.ts";
import type { Place } from "../places.ts";

export interface Setting {
  /** What has `carried()` when the module runs. */
  host: string;
  isMain: boolean;
  placeOf(path: string): Place;
  /** Whether another edit has dealt with a node. */
  isSettled(node: ts.Node): boolean;
}

/** Carries each package.json that a literal path names, and warns of all else. */
export function carryFiles(
  code: Code,
  module: Module,
  setting: Setting,
): Edit[] {
  const own = module.url.protocol === "file:" ? fromFileUrl(module.url) : "";
  const warn = (node: ts.Node, predicate: string) =>
    note(module, node.getStart(), predicate);
  function carry(path: string): string {
    const { id } = setting.placeOf(path);
    module.carried[id] = readText(path);
    return id;
  }

  const workers = findAll(code.tree, ts.isNewExpression).filter((node) => {
    const [script] = node.arguments ?? [];
    return script && calleeOf(code, node) === "Worker" &&
      !(setting.isMain && isOwnLocation(code, script));
  });
  for (const node of workers) {
    warn(
      node,
      "starts a worker, whose script is not built in; see files.path()",
    );
  }

  const edits: Edit[] = [];
  for (const { node, value, path } of pathsBeside(code, module.url)) {
    const isOwnPlace = path !== undefined &&
        (own + SEPARATOR).startsWith(join(path, SEPARATOR)) ||
      value === module.url.href;
    const isInWorker = workers.some(({ pos, end }) =>
      pos <= node.pos && node.end <= end
    );
    if (isOwnPlace || isInWorker || setting.isSettled(node)) continue;
    if (!path) {
      warn(node, "looks for a file beside itself, which is not built in");
    } else if (!existsSync(path)) continue;
    else if (basename(path) !== "package.json") {
      warn(
        node,
        `looks for ${
          quote(basename(path))
        } beside itself, which is not built in`,
      );
    } else {
      const form = value instanceof URL
        ? "url"
        : value!.startsWith("file:")
        ? "href"
        : "path";
      const text = `${setting.host}.carried(${
        JSON.stringify(carry(path))
      }, "${form}")`;
      edits.push(keepingLines(code.text, replace(node, text)));
    }
  }

  for (const node of findAll(code.tree, ts.isCallExpression)) {
    if (
      !/^(require|import\.meta)\.resolve$/.test(node.expression.getText()) ||
      setting.isSettled(node)
    ) continue;
    if (
      !/^["'`]\./.test(node.arguments[0]?.getText() ?? "") ||
      node.getText().startsWith("require")
    ) {
      warn(node, "asks where a module is, and a built script has no such file");
    }
  }

  // A library that is told a module's place may find its package.json from there.
  const handed = findAll(code.tree, isImportMeta).filter(({ parent }) =>
    ts.isPropertyAssignment(parent)
  );
  const manifest = module.package?.folder &&
    join(module.package.folder, "package.json");
  const mayLook = handed.length > 0 ||
    /package\.json/.test(code.text) &&
      /import\.meta|__(dir|file)name/.test(code.text);
  if (manifest && mayLook && existsSync(manifest)) carry(manifest);
  for (const node of manifest ? [] : handed) {
    warn(
      node,
      "hands import.meta to code that may look for files beside it, which are not built in",
    );
  }
  return edits;
}
