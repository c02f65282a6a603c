// One of the author's modules: what it imports, and its JavaScript.

import { dirname, join } from "@std/path";
import { existsSync, statSync } from "node:fs";
import ts from "typescript";
import {
  compile,
  hasDecorators,
  hasJsx,
} from "../../../code/compile/compile.ts";
import { applyEdits } from "../../../code/edits.ts";
import { commonJsPrelude, formatOfCode } from "../../../code/format.ts";
import {
  entryPointOf,
  type Import,
  importsOf,
  typeOf,
} from "../../../code/imports.ts";
import {
  type Code,
  findAll,
  parseCode,
  parseLeniently,
  replace,
  SCRIPT,
} from "../../../code/parse.ts";
import { declaredFormatOf, type Format } from "../../../project/format.ts";
import type { Project } from "../../../project/mod.ts";
import { installedPackageOf } from "../../../project/node_resolve.ts";
import { isFile, isRemote } from "../../../project/read.ts";
import { isPartOfRuntime } from "../../../project/resolve.ts";
import type { Settings } from "../../../project/settings.ts";
import { withPrelude } from "../../../shipped/hooks/prelude.ts";
import type { Module } from "../../findings.ts";

export interface Analysis {
  code: Code;
  /** What it imports when it runs. `offset` is in its source. */
  imports: { found: Import; offset: number; isData: boolean }[];
  format: Format;
  /** Undefined if every runtime can run it as it is. */
  javascript?: string;
  /** Whether its meaning depends on compiler options. */
  needsSettings: boolean;
  /** Whether it is written for Bun or a compiler in a way that Deno does not take. */
  isBeyondDeno: boolean;
  /** What Deno would load for it and never run: imports that only give types, and JSX's runtime where there is no JSX. */
  typeImports: string[];
}

/** Unless they are told otherwise, Deno takes JSX for React's classic kind, and Bun for its automatic one. */
export function settingsFor(project: Project, path: string): Settings {
  const settings = project.settingsOf(path);
  const isDefault = /^(undefined|preserve|react-native)$/.test(
    String(settings.jsx),
  );
  return isDefault
    ? { ...settings, jsx: project.denoConfig ? "react" : "react-jsx" }
    : settings;
}

/** With `isStrict`, a syntax error is refused. */
export function analyse(
  module: Module,
  kind: string,
  isStrict: boolean,
): Analysis {
  const isTyped = kind.startsWith("ts");
  const code = isStrict && isTyped
    ? parseCode(module, kind)
    : parseLeniently(module, kind);
  const { project, location } = module;
  const settings = settingsFor(
    project,
    isRemote(location) ? project.main : location,
  );
  const needsSettings = hasJsx(code) || hasDecorators(code) ||
    (isTyped && settings.useDefineForClassFields === false);
  const format = isRemote(location) ? "module" : formatOfCode(code);
  const sourceImports = importsOf(code, settings).filter(({ isType }) =>
    !isType
  );

  let javascript: string | undefined;
  let imports = sourceImports;
  if (isTyped || needsSettings) {
    javascript = compile(code, settings, {
      mapsTo: location.replace(/.*[\\/]/, ""),
      isCommonJs: format === "commonjs",
      // Bun runs these as compiled, and reads no map for them.
      keepsLines: needsSettings,
    });
    if (format === "module") {
      javascript = withPrelude(javascript, commonJsPrelude(code, format));
    }
    // The compiler adds the import of JSX's runtime, and drops those of types.
    imports = importsOf(
      parseLeniently({ ...module, text: javascript }, "js"),
    );
  } else if (
    format === "module" && code.identifiers("main").length > 0 &&
    module.text.includes("import.meta")
  ) {
    // Node has this only from a hook.
    javascript = module.text;
  }
  const offsets = new Map(
    sourceImports.toReversed().map((
      { specifier, node },
    ) => [specifier, node.getStart()]),
  );
  const taken = new Set(imports.map(({ specifier }) => specifier));
  const elided = importsOf(code).flatMap(({ specifier, node }) =>
    specifier && !isPartOfRuntime(specifier) && !saysType(node) ? specifier : []
  );
  const isPlainJson = (each: Import) =>
    each.kind !== "require" && each.kind !== "resolve" &&
    !!each.specifier?.endsWith(".json") && !typeOf(each);
  const isCommonJs = format === "commonjs" && !/\.c[jt]s$/.test(location) &&
    (isTyped || declaredFormatOf(location) === "module");
  return {
    isBeyondDeno: isCommonJs || imports.some(isPlainJson) ||
      (isTyped &&
        (!!installedPackageOf(location) ||
          (format === "module" && commonJsPrelude(code, format).length > 0))),
    typeImports: [
      ...elided,
      ...kind.endsWith("x")
        ? [`${settings.jsxImportSource ?? "react"}/jsx-runtime`]
        : [],
    ].filter((each) => !taken.has(each)),
    code,
    format,
    javascript,
    needsSettings,
    imports: imports.map((found) => ({
      found,
      offset: offsets.get(found.specifier) ?? 0,
      isData: typeOf(found) !== undefined,
    })),
  };
}

/**
 * The scripts that a module names without importing them, as it does a worker.
 * One that computes an import may name a whole folder of them.
 */
export function pathsNamedBy(
  { code, imports }: Analysis,
  path: string,
): string[] {
  const computes = imports.some(({ found }) => found.specifier === undefined);
  const isText = (node: ts.Node): node is ts.StringLiteralLike =>
    ts.isStringLiteralLike(node) || ts.isTemplateHead(node);
  return findAll(code.tree, isText).flatMap(({ text, parent }) => {
    const isSpecifier = ts.isImportDeclaration(parent) ||
      ts.isExportDeclaration(parent) || ts.isLiteralTypeNode(parent);
    if (isSpecifier || text.length > 200 || !/^[^\0\n]*\w\/?$/.test(text)) {
      return [];
    }
    if (!computes && !SCRIPT.test(text)) return [];
    const named = join(dirname(path), text);
    if (!existsSync(named)) return [];
    return SCRIPT.test(text) || statSync(named).isDirectory() ? named : [];
  });
}

/** What a page loads, which Bun bundles when the page is imported. */
export function pathsInPage(html: string, path: string): string[] {
  return Array.from(
    html.matchAll(/\b(?:src|href)\s*=\s*["']?([^"'\s>?#:]+)/gi),
    ([, target]) => join(dirname(path), target),
  ).filter(isFile);
}

/** The module's text, with Inlay imported by the name that it has in the tree. */
export function withInlayByName(module: Module, kind: string): string {
  const code = parseLeniently(module, kind);
  const edits = importsOf(code).flatMap((found) => {
    const entryPoint = entryPointOf(code, found);
    const isRenamed = entryPoint && entryPoint !== found.specifier;
    return isRenamed ? replace(found.argument, `"${entryPoint}"`) : [];
  });
  return applyEdits(code.text, edits);
}

function saysType(node: ts.Node): boolean {
  return !!((node as ts.ImportDeclaration).importClause ??
    node as ts.ExportDeclaration).isTypeOnly;
}

/** Whether a module imports or resolves something by a name that it computes, and not by a path. */
export function computesNames({ imports }: Analysis): boolean {
  return imports.some(({ found: { specifier, argument } }) =>
    specifier === undefined &&
    !/^[`"'](\.|\/|file:)|\b(URL|href|import\.meta)\b|Url\b/.test(
      argument.getText(),
    )
  );
}
