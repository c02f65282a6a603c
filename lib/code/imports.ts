// Every place where a script names another module.

import ts from "typescript";
import type { Settings } from "../project/settings.ts";
import { type Code, findAll, hasModifier, kindOf } from "./parse.ts";

/** A name that an import statement declares. */
export interface Binding {
  /** `*` for a namespace. */
  imported: string;
  local: ts.Identifier;
  isMarkedType: boolean;
  /** Its uses when the script runs, and those in types. */
  valueUses: ts.Identifier[];
  typeUses: ts.Identifier[];
}

export interface Import {
  kind: "statement" | "call" | "export" | "require" | "resolve";
  /** The whole statement, or the call. */
  node: ts.Node;
  argument: ts.Expression;
  /** Undefined where it is computed. */
  specifier?: string;
  bindings: Binding[];
  /** Whether it is gone when the script runs. */
  isType: boolean;
}

export function importsOf(code: Code, settings: Settings = {}): Import[] {
  const dropsUnused = kindOf(code.tree.fileName).startsWith("ts") &&
    !settings.verbatimModuleSyntax;
  return findAll(code.tree, namesModule).flatMap((node) => {
    const [kind, argument] = specifierOf(node)!;
    const { expression: callee } = node as ts.CallExpression;
    const isOwnFunction = kind === "require" && ts.isCallExpression(node) &&
      code.symbolOf(callee as ts.Identifier)?.declarations?.some((each) =>
        ts.isParameter(each) || ts.isFunctionDeclaration(each)
      );
    if (isOwnFunction) return [];

    const specifier = ts.isStringLiteralLike(argument)
      ? argument.text
      : undefined;
    if (!ts.isImportDeclaration(node)) {
      const isType = !!(node as ts.ExportDeclaration).isTypeOnly;
      return { kind, node, argument, specifier, bindings: [], isType };
    }
    const bindings = localsOf(node).map((local) => bindingOf(code, local));
    const isUnused = bindings.length > 0 &&
      bindings.every(({ valueUses }) => valueUses.length === 0);
    const isType = !!node.importClause?.isTypeOnly || (dropsUnused && isUnused);
    return { kind, node, argument, specifier, bindings, isType };
  });
}

function namesModule(node: ts.Node): boolean {
  return !!specifierOf(node);
}

function specifierOf(
  node: ts.Node,
): [Import["kind"], ts.Expression] | undefined {
  if (ts.isImportDeclaration(node)) return ["statement", node.moduleSpecifier];
  if (ts.isExportDeclaration(node)) {
    return node.moduleSpecifier && ["export", node.moduleSpecifier];
  }
  if (
    ts.isImportEqualsDeclaration(node) &&
    ts.isExternalModuleReference(node.moduleReference)
  ) {
    return ["require", node.moduleReference.expression];
  }
  if (!ts.isCallExpression(node) || node.arguments.length === 0) return;
  const { expression: callee, arguments: [first] } = node;
  if (callee.kind === ts.SyntaxKind.ImportKeyword) return ["call", first];
  if (ts.isIdentifier(callee) && callee.text === "require") {
    return ["require", first];
  }
  if (metaMemberOf(callee) === "resolve") return ["resolve", first];
}

/** `json`, for an import `with { type: "json" }`. */
export function typeOf({ node }: Import): string | undefined {
  const given = ts.isCallExpression(node)
    ? node.arguments[1]
    : (node as ts.ImportDeclaration).attributes;
  return /\btype["']?\s*:\s*["'](\w+)/.exec(given?.getText() ?? "")?.[1];
}

export function isImportMeta(node: ts.Node): node is ts.MetaProperty {
  return ts.isMetaProperty(node) &&
    node.keywordToken === ts.SyntaxKind.ImportKeyword;
}

/** `url`, for `import.meta.url`. */
export function metaMemberOf(node: ts.Node): string | undefined {
  const isMember = ts.isPropertyAccessExpression(node) &&
    isImportMeta(node.expression);
  return isMember ? node.name.text : undefined;
}

/** The names that an import statement declares. */
export function localsOf(
  { importClause }: ts.ImportDeclaration,
): ts.Identifier[] {
  const { name, namedBindings } = importClause ?? {};
  const locals = name ? [name] : [];
  if (!namedBindings) return locals;
  const named = ts.isNamedImports(namedBindings)
    ? namedBindings.elements
    : [namedBindings];
  return [...locals, ...named.map(({ name }) => name)];
}

/** What an import's local name is called in the module that it comes from. */
export function importedAs({ parent }: ts.Identifier): string {
  if (ts.isImportSpecifier(parent)) {
    return (parent.propertyName ?? parent.name).text;
  }
  return ts.isNamespaceImport(parent) ? "*" : "default";
}

function bindingOf(code: Code, local: ts.Identifier): Binding {
  const isMarkedType = ts.isTypeOnlyImportDeclaration(local.parent);
  const uses = code.referencesTo(local);
  const isValue = (use: ts.Node) => !isMarkedType && !isInType(use);
  return {
    imported: importedAs(local),
    local,
    isMarkedType,
    valueUses: uses.filter(isValue),
    typeUses: uses.filter((use) => !isValue(use)),
  };
}

/** Whether a node goes when the types are erased. */
export function isInType(node: ts.Node): boolean {
  for (let at = node; at.parent; at = at.parent) {
    if (isOnlyType(at) || ts.isTypeOnlyExportDeclaration(at)) return true;
    if (
      ts.isHeritageClause(at) && at.token === ts.SyntaxKind.ImplementsKeyword
    ) return true;
    // `extends Base<T>` and `make<T>` are values, though the parser files them under types.
    if (ts.isTypeNode(at) && !ts.isExpressionWithTypeArguments(at)) return true;
  }
  return false;
}

function isOnlyType(node: ts.Node): boolean {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) ||
    hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}

/** Whether a statement does nothing where it stands: an import, a type or a directive. */
export function isInert(statement: ts.Statement): boolean {
  if (ts.isExportDeclaration(statement)) {
    return !!statement.moduleSpecifier || statement.isTypeOnly;
  }
  if (ts.isExpressionStatement(statement)) {
    return ts.isStringLiteral(statement.expression);
  }
  return ts.isImportDeclaration(statement) || ts.isEmptyStatement(statement) ||
    isOnlyType(statement);
}

/** The exports that an import takes when it runs. Undefined if it may take any. */
export function namesTaken(
  { kind, node, bindings }: Import,
): string[] | undefined {
  const names = kind === "statement"
    ? bindings.flatMap(({ imported, valueUses }) =>
      valueUses.map((use) => imported === "*" ? memberAt(use) : imported)
    )
    : namesAt(node);
  return names.includes(undefined)
    ? undefined
    : [...new Set(names as string[])];
}

function memberAt({ parent }: ts.Identifier): string | undefined {
  return ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
}

/** The names in `export { a } from …`, or in `const { a } = await import(…)`. */
function namesAt(node: ts.Node): (string | undefined)[] {
  const holder = ts.isAwaitExpression(node.parent) ? node.parent.parent : node;
  const list = ts.isVariableDeclaration(holder)
    ? holder.name
    : (node as ts.ExportDeclaration).exportClause;
  if (!list || !(ts.isObjectBindingPattern(list) || ts.isNamedExports(list))) {
    return [undefined];
  }
  return list.elements.map((element) => {
    const key = element.propertyName ?? element.name;
    const isRest = ts.isBindingElement(element) && element.dotDotDotToken;
    return !isRest && (ts.isIdentifier(key) || ts.isStringLiteral(key))
      ? key.text
      : undefined;
  });
}

/** `inlay` or `inlay/…`, if an import means Inlay. */
export function entryPointOf(
  code: Code,
  { specifier }: Import,
): string | undefined {
  return specifier && code.project.inlayOf(specifier, code.location);
}
