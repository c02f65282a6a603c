// Which function a name stands for: Inlay's, the runtime's, or some other.
// It is followed through variables, renames and re-exports, and never guessed.

import { join } from "@std/path";
import ts from "typescript";
import { isRemote, memoized, readJson, readText } from "../project/read.ts";
import { isPartOfRuntime } from "../project/resolve.ts";
import { importedAs } from "./imports.ts";
import { type Code, kindOf, parseLeniently, SCRIPT } from "./parse.ts";
import { declarationOf, initializerOf, unwrap } from "./variables.ts";

/** A module, and the members to take from it in turn. That of a global is empty. */
type Path = [specifier: string, ...members: string[]];

/** Packages that have the functions of `node:path`, under the same names. */
const PATH_PACKAGE =
  /^(?:(?:jsr:|npm:)?(?:@std\/path|pathe)(?:@[^/]+)?(?:\/.*)?|https:\/\/deno\.land\/std[^/]*\/path\/.*)$/;

/** What TypeScript, Babel, esbuild and Rollup put around the `require` that they make of an import. */
const INTEROP = /^(__import(Default|Star)|__toESM|_interop\w+)$/;

/** `load`, for any expression that is Inlay's `load`. Undefined if that is not certain. */
export function inlayExportOf(
  code: Code,
  expression: ts.Expression,
): string | undefined {
  return /^inlay\.(\w+)$/.exec(functionOf(code, expression))?.[1];
}

/** As in `inlay.load`, `path.join` or, for a global, `URL`. Empty for any other module's function. */
export function functionOf(code: Code, expression: ts.Expression): string {
  const path = pathOf(code, expression);
  return path
    ? follow(code, path, []).replace(/^(url\.(?=URL$)|globalThis\.)/, "")
    : "";
}

function pathOf(
  code: Code,
  expression: ts.Expression,
  depth = 0,
): Path | undefined {
  const node = unwrap(expression);
  function within(
    whole: ts.Expression | undefined,
    ...members: string[]
  ): Path | undefined {
    const path = whole && depth < 20
      ? pathOf(code, whole, depth + 1)
      : undefined;
    return path && [...path, ...members];
  }
  if (ts.isPropertyAccessExpression(node)) {
    return within(node.expression, node.name.text);
  }
  // Compilers write (0, path_1.join)(…).
  if (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.CommaToken
  ) {
    return within(node.right);
  }
  const call = ts.isAwaitExpression(node) ? node.expression : node;
  if (ts.isCallExpression(call)) {
    const { expression: callee, arguments: [first] } = call;
    if (ts.isIdentifier(callee) && INTEROP.test(callee.text)) {
      return within(first);
    }
    if (!first || !ts.isStringLiteralLike(first)) return undefined;
    const imports = call === node
      ? isRequire(code, callee, depth)
      : ["import", "$inlay"].includes(callee.getText());
    return imports ? [first.text] : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;

  const declaration = declarationOf(code, node);
  if (!declaration) return ["", node.text];
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (statement) {
    const name = importedAs((declaration as ts.ImportSpecifier).name);
    const { text: specifier } = statement.moduleSpecifier as ts.StringLiteral;
    return name === "*" ? [specifier] : [specifier, name];
  }
  if (
    ts.isBindingElement(declaration) &&
    ts.isObjectBindingPattern(declaration.parent)
  ) {
    const key = declaration.propertyName ?? declaration.name;
    const isPlain = ts.isIdentifier(key) && !declaration.dotDotDotToken;
    return isPlain
      ? within(initializerOf(code, declaration.parent.parent), key.text)
      : undefined;
  }
  return within(initializerOf(code, declaration));
}

/** Whether an expression is CommonJS's own `require`, or what `createRequire` gives. */
function isRequire(code: Code, callee: ts.Expression, depth: number): boolean {
  const made = ts.isIdentifier(callee) &&
    initializerOf(code, declarationOf(code, callee));
  const isMade = made && ts.isCallExpression(made);
  const path = pathOf(code, isMade ? made.expression : callee, depth + 1);
  return !!path &&
    (isMade
      ? /^module\.createRequire$/
      : /^(require|process\.getBuiltinModule)$/)
      .test(follow(code, path, []));
}

function follow(
  from: Code,
  [specifier, ...members]: Path,
  trail: string[],
): string {
  if (!specifier) return members.join(".");

  const named = (module: string) =>
    [
      module,
      ...members.filter((name) => name !== "default" && name !== "posix"),
    ].join(".");
  if (isPartOfRuntime(specifier)) {
    return named(specifier.replace(/^node:|\/posix$/g, ""));
  }
  if (PATH_PACKAGE.test(specifier)) return named("path");

  const target = importsOnce(from)(specifier);
  if (typeof target === "string") return named(target);
  if (!target || members.length === 0 || trail.includes(target.location)) {
    return "";
  }
  const paths = exportOf(target, members[0]);
  return paths.map((path) =>
    follow(target, [...path, ...members.slice(1)], [...trail, from.location])
  )
    .find(Boolean) ?? "";
}

const imported = new WeakMap<
  Code,
  (specifier: string) => Code | string | undefined
>();

/** Every call in a module is asked about, so each of its imports is parsed once. */
function importsOnce(
  from: Code,
): (specifier: string) => Code | string | undefined {
  if (!imported.has(from)) {
    imported.set(
      from,
      memoized((each) => importedBy(from, each)),
    );
  }
  return imported.get(from)!;
}

/** The code of a module that may pass on a known function, or the name of a known module. */
function importedBy(
  { project, location: importer }: Code,
  specifier: string,
): Code | string | undefined {
  const { inlay, location, package: holder } = project.resolve(
    specifier,
    importer,
  );
  if (inlay) return "inlay";
  if (!location || !SCRIPT.test(location)) return undefined;
  // A package can pass on only what it names.
  const manifest = holder &&
    JSON.stringify(readJson(join(holder.folder, "package.json")));
  if (manifest && !manifest.includes("inlay")) return undefined;
  const text = isRemote(location)
    ? project.deno.remote(location)?.text
    : readText(location);
  if (!text || !/\bexport\b/.test(text)) return undefined;
  return parseLeniently(
    { file: location, text, location, project },
    kindOf(location),
  );
}

/** Where a module may have an export from. Empty if it is the module's own. */
function exportOf(code: Code, name: string): Path[] {
  const own = (local: ts.Expression) =>
    [pathOf(code, local)].filter((path) => !!path);
  const stars: Path[] = [];
  for (const statement of code.tree.statements) {
    if (!ts.isExportDeclaration(statement)) {
      const declarations = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : [statement as ts.FunctionDeclaration];
      const declared = declarations.find((each) =>
        each.name?.getText() === name
      );
      const isExported = declared &&
        ts.getCombinedModifierFlags(declared) & ts.ModifierFlags.Export;
      if (isExported) return own(declared.name as ts.Identifier);
      continue;
    }
    const { exportClause: clause, moduleSpecifier } = statement;
    const specifier = (moduleSpecifier as ts.StringLiteral | undefined)?.text;
    if (!clause) stars.push([specifier!, name]);
    else if (ts.isNamespaceExport(clause)) {
      if (clause.name.text === name) return [[specifier!]];
    } else {
      const element = clause.elements.find((each) => each.name.text === name);
      const local = element?.propertyName ?? element?.name;
      if (local) {
        return specifier ? [[specifier, local.text]] : own(local);
      }
    }
  }
  return stars;
}
