// TypeScript's compiler, set to change no more than a runtime needs.

import { encodeBase64 } from "@std/encoding/base64";
import ts from "typescript";
import type { Settings } from "../../project/settings.ts";
import { applyEdits } from "../edits.ts";
import { isInert, localsOf } from "../imports.ts";
import { type Code, findAll, hasModifier } from "../parse.ts";
import { onSourceLines } from "./lines.ts";

export function hasJsx({ tree }: Code): boolean {
  const isJsx = (node: ts.Node) =>
    ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  return findAll(tree, isJsx).length > 0;
}

/** Node runs neither decorators nor `accessor`. */
export function hasDecorators({ tree }: Code): boolean {
  const isNew = (node: ts.Node) =>
    ts.isDecorator(node) || node.kind === ts.SyntaxKind.AccessorKeyword;
  return findAll(tree, isNew).length > 0;
}

export interface CompileOptions {
  keepsJsx?: boolean;
  isCommonJs?: boolean;
  /** The name of the source, for a map at the result's end that gives traces their true lines. */
  mapsTo?: string;
  /** With `mapsTo`: keeps the lines themselves, and adds no map. */
  keepsLines?: boolean;
}

/** The code as JavaScript, laid out anew. */
export function compile(
  code: Code,
  settings: Settings,
  { keepsJsx, isCommonJs, mapsTo, keepsLines }: CompileOptions = {},
): string {
  const { options } = ts.convertCompilerOptionsFromJson(settings, "/");
  const { Preserve, React, ReactJSX, ReactJSXDev } = ts.JsxEmit;
  const isAutomatic = options.jsx === ReactJSX || options.jsx === ReactJSXDev ||
    /@jsx(ImportSource|Runtime\s+automatic)\b/.test(
      code.tree.text.slice(0, code.tree.getStart()),
    );
  const jsx = isAutomatic ? ReactJSX : React;
  const { outputText, sourceMapText } = ts.transpileModule(code.tree.text, {
    fileName: code.tree.fileName,
    compilerOptions: {
      useDefineForClassFields: true,
      ...options,
      jsx: keepsJsx ? Preserve : jsx,
      module: isCommonJs ? ts.ModuleKind.CommonJS : ts.ModuleKind.Preserve,
      esModuleInterop: true,
      sourceMap: !!mapsTo,
      removeComments: !!mapsTo,
      target: hasDecorators(code)
        ? ts.ScriptTarget.ES2023
        : ts.ScriptTarget.ESNext,
      newLine: ts.NewLineKind.LineFeed,
    },
    transformers: { before: [emptyImportsKept, constEnumsFirst] },
  });
  if (!mapsTo) return importsAboveHelpers(outputText);
  const map = {
    ...JSON.parse(sourceMapText!),
    file: mapsTo,
    sources: [mapsTo],
  };
  if (keepsLines) {
    return onSourceLines(
      outputText.slice(0, outputText.lastIndexOf("//#")),
      map.mappings,
    );
  }
  const link = `data:application/json;base64,${
    encodeBase64(JSON.stringify(map))
  }`;
  return outputText.slice(0, outputText.lastIndexOf("=") + 1) + link;
}

/** The compiler puts its helpers first, but imports of Inlay must stay above all code. */
function importsAboveHelpers(javascript: string): string {
  if (!javascript.includes("(this && this.__")) return javascript;
  const { statements } = ts.createSourceFile(
    "compiled.js",
    javascript,
    ts.ScriptTarget.Latest,
    true,
  );
  const isHelper = (node: ts.Node) =>
    /^var (__\w+) = \(this && this\.\1\)/.test(node.getText());
  const helpers = statements.filter(isHelper);
  const firstToRun = statements.findIndex((each) =>
    !isHelper(each) && !isInert(each)
  );
  const lastImport =
    statements[(firstToRun < 0 ? statements.length : firstToRun) - 1];
  if (helpers.length === 0 || !lastImport || isHelper(lastImport)) {
    return javascript;
  }
  const [start, end] = [
    helpers[0].getStart(),
    javascript.indexOf("\n", helpers.at(-1)!.end) + 1,
  ];
  const place = javascript.indexOf("\n", lastImport.end) + 1;
  return applyEdits(javascript, [{ start, end, text: "" }, {
    start: place,
    end: place,
    text: javascript.slice(start, end),
  }]);
}

/** Deno runs the module of `import {} from "…"`, which the compiler would drop. */
function emptyImportsKept(
  { factory }: ts.TransformationContext,
): ts.Transformer<ts.SourceFile> {
  function kept(node: ts.Statement): ts.Statement {
    const isEmpty = ts.isImportDeclaration(node) &&
      !node.importClause?.isTypeOnly && localsOf(node).length === 0;
    return isEmpty
      ? factory.updateImportDeclaration(
        node,
        undefined,
        undefined,
        node.moduleSpecifier,
        node.attributes,
      )
      : node;
  }
  return (file) => {
    const statements = file.statements.map(kept);
    return statements.every((each, i) => each === file.statements[i])
      ? file
      : factory.updateSourceFile(file, statements);
  };
}

/** A `const enum` may be used above its declaration, but compiles to a variable. */
function constEnumsFirst(
  context: ts.TransformationContext,
): ts.Transformer<ts.SourceFile> {
  const { factory } = context;
  const isConstEnum = (node: ts.Node) =>
    ts.isEnumDeclaration(node) && hasModifier(node, ts.SyntaxKind.ConstKeyword);

  function reordered(statements: readonly ts.Statement[]): ts.Statement[] {
    const result = [...statements];
    for (
      const declaration of statements.filter(
        isConstEnum,
      ) as ts.EnumDeclaration[]
    ) {
      const isUse = (node: ts.Node) =>
        ts.isIdentifier(node) && node.text === declaration.name.text;
      const first = result.findIndex((each) => findAll(each, isUse).length > 0);
      result.splice(first, 0, ...result.splice(result.indexOf(declaration), 1));
    }
    return result;
  }

  function visit(original: ts.Node): ts.Node {
    const node = ts.visitEachChild(original, visit, context);
    const { statements } = node as ts.Block;
    if (!statements?.some(isConstEnum)) return node;
    if (ts.isSourceFile(node)) {
      return factory.updateSourceFile(node, reordered(statements));
    }
    if (ts.isModuleBlock(node)) {
      return factory.updateModuleBlock(node, reordered(statements));
    }
    return ts.isBlock(node)
      ? factory.updateBlock(node, reordered(statements))
      : node;
  }

  return (file) =>
    findAll(file, isConstEnum).length > 0 ? visit(file) as ts.SourceFile : file;
}
