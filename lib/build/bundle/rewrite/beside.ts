// The one file beside a module that a bundle carries for it: package.json.

import { basename, join } from "@std/path";
import { existsSync } from "node:fs";
import ts from "typescript";
import { type Edit, keepingLines } from "../../../code/edits.ts";
import { isImportMeta } from "../../../code/imports.ts";
import { type Code, findAll, replace } from "../../../code/parse.ts";
import { pathsBeside } from "../../../code/paths.ts";
import { readText } from "../../../project/read.ts";
import type { Bundled, Identity } from "../bundled.ts";

export interface Setting {
  /** What has `carried()` when the module runs. */
  host: string;
  identify(path: string): Identity;
  /** Whether another edit has dealt with a node. */
  isSettled(node: ts.Node): boolean;
}

/** Carries each package.json that a literal path names. */
export function carryManifests(
  code: Code,
  module: Bundled,
  setting: Setting,
): Edit[] {
  if (!/import\.meta|__(dir|file)name/.test(code.text)) return [];
  function carry(path: string): string {
    const { id } = setting.identify(path);
    module.carried[id] = readText(path);
    return id;
  }

  const edits = pathsBeside(code).flatMap(
    ({ node, value, path }) => {
      if (
        basename(path) !== "package.json" || !existsSync(path) ||
        setting.isSettled(node)
      ) return [];
      const text = String(value).startsWith("file:") ? "href" : "path";
      const form = value instanceof URL ? "url" : text;
      return keepingLines(
        code.text,
        replace(
          node,
          `${setting.host}.carried(${JSON.stringify(carry(path))}, "${form}")`,
        ),
      );
    },
  );

  // A library that is told a module's location may find its package.json from there.
  const isHanded = findAll(code.tree, isImportMeta).some(({ parent }) =>
    ts.isPropertyAssignment(parent)
  );
  const manifest = module.package?.folder &&
    join(module.package.folder, "package.json");
  if (
    manifest && (isHanded || code.text.includes("package.json")) &&
    existsSync(manifest)
  ) carry(manifest);
  return edits;
}
