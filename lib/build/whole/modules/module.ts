// One of the author's modules: what it imports, and its JavaScript.

import { dirname, join } from "@std/path";
import { existsSync, statSync } from "node:fs";
import ts from "typescript";
import { compile, hasDecorators, hasJsx } from "../../../code/compile.ts";
import { type Import, importsOf, typeOf } from "../../../code/imports.ts";
import {
  type Code,
  findAll,
  freeNamesOf,
  kindOf,
  parseCode,
  parseLeniently,
} from "../../../code/parse.ts";
import {
  DENO_CONFIGS,
  findAbove,
  readJson,
  type Settings,
  settingsOf,
} from "../../../code/project.ts";
import { withPrelude } from "../../../shipped/hooks/prelude.ts";
import type { Plan } from "../../../shipped/whole/plan.ts";
import type { Module } from "../../findings.ts";

export const SCRIPT = /\.[cm]?[jt]sx?$/i;

export interface Analysis {
  code: Code;
  /** What it imports when it runs. `offset` is in its source. */
  imports: { found: Import; offset: number; isData: boolean }[];
  format: Plan["compiled"][string];
  /** Undefined if every runtime can run it as it is. */
  javascript?: string;
  /** Whether its meaning depends on compiler options. */
  needsSettings: boolean;
}

/** Bun takes JSX for React's automatic kind unless it is told otherwise. */
export function settingsFor(path: string): Settings {
  const settings = settingsOf(path);
  const isDefault = !findAbove(path, DENO_CONFIGS) &&
    /^(undefined|preserve|react-native)$/.test(String(settings.jsx));
  return isDefault ? { ...settings, jsx: "react-jsx" } : settings;
}

/** `path` tells the settings, and the kind of file. With `isStrict`, a syntax error is refused. */
export function analyse(
  module: Module,
  path: string,
  kind: string,
  isStrict: boolean,
): Analysis {
  const isTyped = kind.startsWith("ts");
  const code = isStrict && isTyped
    ? parseCode(module, kind)
    : parseLeniently(module, kind).code;
  const settings = settingsFor(path);
  const needsSettings = hasJsx(code) || hasDecorators(code) ||
    (isTyped && settings.useDefineForClassFields === false);
  const format = formatOf(code, path);
  const sourceImports = importsOf(code, settings).filter(({ isType }) =>
    !isType
  );

  let javascript: string | undefined;
  let imports = sourceImports;
  if (isTyped || needsSettings) {
    javascript = compile(code, settings, {
      mapsTo: path.replace(/.*[\\/]/, ""),
      isCommonJs: format === "commonjs",
    });
    if (format === "module") javascript = withCommonJsNames(code, javascript);
    // The compiler adds the import of JSX's runtime, and drops those of types.
    imports = importsOf(
      parseLeniently({ ...module, text: javascript }, "js").code,
    );
  } else if (format === "module" && module.text.includes("import.meta.main")) {
    // Node has this only from a hook.
    javascript = module.text;
  }
  return {
    code,
    format,
    javascript,
    needsSettings,
    imports: imports.map((found) => ({
      found,
      offset:
        sourceImports.find(({ specifier }) => specifier === found.specifier)
          ?.node.getStart() ?? 0,
      isData: typeOf(found) !== undefined,
    })),
  };
}

function formatOf(code: Code, path: string): Analysis["format"] {
  if (/\.c[jt]s$/i.test(path)) return "commonjs";
  const isEs = (node: ts.Statement) =>
    !ts.isImportEqualsDeclaration(node) &&
    !(node as ts.ExportAssignment).isExportEquals &&
    /^(import|export)\b(?!\s*\()/.test(node.getText());
  if (
    /\.m[jt]s$/i.test(path) || code.tree.statements.some(isEs) ||
    code.text.includes("import.meta")
  ) return "module";
  if (
    freeNamesOf(code, /^(require|module|exports)$/).length > 0 ||
    ts.isExternalModule(code.tree)
  ) return "commonjs";
  const manifest = findAbove(path, ["package.json", ...DENO_CONFIGS]);
  const isCommon = kindOf(path) === "js" &&
    manifest?.endsWith("package.json") && readJson(manifest).type !== "module";
  return isCommon ? "commonjs" : "module";
}

const COMMON_JS_NAMES: Record<string, string> = {
  __filename: "import.meta.filename",
  __dirname: "import.meta.dirname",
  require:
    'globalThis.process.getBuiltinModule("module").createRequire(import.meta.url)',
  module: "{ exports: {} }",
};

/** Bun, and compilers of TypeScript, give these to a module that also has `import`. */
function withCommonJsNames(code: Code, javascript: string): string {
  const uses = freeNamesOf(code, /^(__(dir|file)name|require|module)$/);
  // Code that asks whether it has them means to find out.
  if (uses.some(({ parent }) => ts.isTypeOfExpression(parent))) {
    return javascript;
  }
  const names = new Set(uses.map(({ text }) => text));
  const prelude = [...names].map((name) =>
    `const ${name} = ${COMMON_JS_NAMES[name]};`
  );
  if (names.has("require") && names.has("module")) {
    prelude.push("if (import.meta.main) require.main = module;");
  }
  return withPrelude(javascript, prelude);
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
  ).filter((named) => existsSync(named) && statSync(named).isFile());
}
