// What a module's code shows of its format, and the names that CommonJS gives it.

import ts from "typescript";
import { type Format, formatOf } from "../project/format.ts";
import { isImportMeta } from "./imports.ts";
import { type Code, findAll, hasModifier } from "./parse.ts";
import { freeNamesOf } from "./variables.ts";

const COMMON_JS_NAMES: Record<string, string> = {
  __filename: "import.meta.filename",
  __dirname: "import.meta.dirname",
  require:
    'globalThis.process.getBuiltinModule("module").createRequire(import.meta.url)',
  module: "{ exports: {} }",
  exports: "module.exports",
};

export function formatOfCode(code: Code): Format {
  return formatOf(code.location, syntaxOf(code));
}

function syntaxOf(code: Code): Format | undefined {
  const { tree } = code;
  const isEs = (node: ts.Statement) =>
    ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ||
    (ts.isExportAssignment(node) && !node.isExportEquals) ||
    hasModifier(node, ts.SyntaxKind.ExportKeyword);
  if (
    tree.statements.some(isEs) || findAll(tree, isImportMeta)[0] ||
    topLevelAwaitIn(code)
  ) {
    return "module";
  }
  // Only `import a = require(…)` and `export =` are left to make it a module to TypeScript.
  const uses = freeNamesOf(code, "require", "module", "exports");
  if (ts.isExternalModule(tree) || (uses.length > 0 && !asksForAny(uses))) {
    return "commonjs";
  }
}

/** Code that asks whether it has a name runs in both formats. */
function asksForAny(names: ts.Identifier[]): boolean {
  return names.some(({ parent }) => ts.isTypeOfExpression(parent));
}

export function topLevelAwaitIn({ tree, text }: Code): ts.Node | undefined {
  if (!text.includes("await")) return undefined;
  const { AwaitUsing } = ts.NodeFlags;
  const waits = (node: ts.Node) =>
    ts.isAwaitExpression(node) ||
    (ts.isForOfStatement(node) && !!node.awaitModifier) ||
    (ts.isVariableDeclarationList(node) &&
      (node.flags & AwaitUsing) === AwaitUsing);
  return findAll(tree, waits).find((node) =>
    !ts.findAncestor(node, ts.isFunctionLike)
  );
}

/**
 * Statements that give CommonJS's names to code that will run as an ES module.
 * Bun, and compilers of TypeScript, give them also to a module that has `import`.
 */
export function commonJsPrelude(code: Code, format: Format): string[] {
  const uses = freeNamesOf(code, ...Object.keys(COMMON_JS_NAMES));
  if (format === "module" && asksForAny(uses)) return [];
  const used = new Set(uses.map(({ text }) => text));
  if (used.has("exports")) used.add("module");
  const prelude = Object.entries(COMMON_JS_NAMES).filter(([name]) =>
    used.has(name)
  )
    .map(([name, value]) => `var ${name} = ${value};`);
  if (used.has("require") && used.has("module")) {
    // Bun's is read-only.
    prelude.push(
      'if (import.meta.main) Object.defineProperty(require, "main", { value: module });',
    );
  }
  return prelude;
}
