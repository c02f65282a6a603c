// Which export of Inlay a name stands for, through renames and re-exports.

import ts from "typescript";
import { InlayError } from "../error.ts";
import { importedAs, localsOf } from "./imports.ts";
import { type Code, parseCode } from "./parse.ts";
import { neighbourOf, readText } from "./project.ts";
import { entryPointOf } from "./specifier.ts";
import { initializerOf, unwrap } from "./values.ts";

/** A module, and the members to take from it in turn. */
type Path = [specifier: string, ...members: string[]];

/** `load`, for any expression that is Inlay's `load`. Undefined if that is not certain. */
export function inlayExportOf(
  code: Code,
  expression: ts.Expression,
): string | undefined {
  const path = pathOf(code, expression);
  return path && follow(code, path, []);
}

function pathOf(
  code: Code,
  expression: ts.Expression,
  depth = 0,
): Path | undefined {
  const node = unwrap(expression);
  const memberOf = (
    whole: ts.Expression | undefined,
    name: string,
  ): Path | undefined => {
    const path = whole && depth < 20
      ? pathOf(code, whole, depth + 1)
      : undefined;
    return path && (name ? [...path, name] : path);
  };
  if (ts.isPropertyAccessExpression(node)) {
    return memberOf(node.expression, node.name.text);
  }
  if (ts.isAwaitExpression(node) && ts.isCallExpression(node.expression)) {
    const { expression: callee, arguments: [specifier] } = node.expression;
    const isImport = ["import", "$inlay"].includes(callee.getText());
    return isImport && specifier && ts.isStringLiteralLike(specifier)
      ? [specifier.text]
      : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;

  const [declaration] = code.symbolOf(node)?.declarations ?? [];
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (statement) {
    const name = importedAs(
      localsOf(statement).find(({ text }) => text === node.text)!,
    );
    const { text: specifier } = statement.moduleSpecifier as ts.StringLiteral;
    return name === "*" ? [specifier] : [specifier, name];
  }
  if (
    declaration && ts.isBindingElement(declaration) &&
    ts.isObjectBindingPattern(declaration.parent)
  ) {
    const key = declaration.propertyName ?? declaration.name;
    const isPlain = ts.isIdentifier(key) && !declaration.dotDotDotToken;
    return isPlain
      ? memberOf(initializerOf(declaration.parent.parent), key.text)
      : undefined;
  }
  return memberOf(initializerOf(declaration), "");
}

function follow(
  from: Code,
  [specifier, ...members]: Path,
  trail: string[],
): string | undefined {
  if (entryPointOf(specifier)) {
    return members.length === 1 ? members[0] : undefined;
  }
  const code = members.length > 0 && importedBy(from, specifier);
  if (!code || trail.includes(code.file)) return undefined;
  const path = exportOf(code, members[0]);
  return path &&
    follow(code, [...path, ...members.slice(1)], [...trail, code.file]);
}

/** Every call in a module is asked about, so each of its imports is parsed once. */
const imported = new WeakMap<Code, Map<string, Code | undefined>>();

function importedBy(from: Code, specifier: string): Code | undefined {
  if (!imported.has(from)) imported.set(from, new Map());
  const known = imported.get(from)!;
  if (known.has(specifier)) return known.get(specifier);
  known.set(specifier, undefined);
  const file = neighbourOf(from.file, specifier);
  try {
    if (file) known.set(specifier, parseCode({ file, text: readText(file) }));
  } catch (error) {
    if (!(error instanceof InlayError)) throw error;
  }
  return known.get(specifier);
}

/** Where a module has an export from. Undefined if it is the module's own. */
function exportOf(code: Code, name: string): Path | undefined {
  const stars: string[] = [];
  for (const statement of code.tree.statements) {
    if (!ts.isExportDeclaration(statement)) {
      const declarations = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : [statement as ts.FunctionDeclaration];
      const own = declarations.find((each) => each.name?.getText() === name);
      const isExported = own &&
        ts.getCombinedModifierFlags(own) & ts.ModifierFlags.Export;
      if (isExported) return pathOf(code, own.name as ts.Identifier);
      continue;
    }
    const { exportClause: clause, moduleSpecifier } = statement;
    const specifier = (moduleSpecifier as ts.StringLiteral | undefined)?.text;
    if (!clause) stars.push(specifier!);
    else if (ts.isNamespaceExport(clause)) {
      if (clause.name.text === name) return [specifier!];
    } else {
      const element = clause.elements.find((each) => each.name.text === name);
      const local = element?.propertyName ?? element?.name;
      if (local) {
        return specifier ? [specifier, local.text] : pathOf(code, local);
      }
    }
  }
  // Were a name in two of these, it could not be imported at all.
  const star = stars.find(entryPointOf) ??
    (stars.length === 1 ? stars[0] : undefined);
  return star ? [star, name] : undefined;
}
