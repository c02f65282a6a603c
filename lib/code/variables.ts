// What a variable is given, and whether it keeps that.

import ts from "typescript";
import { type Code, isMemberName } from "./parse.ts";

/** An expression without the parentheses and casts around it. */
export function unwrap(node: ts.Expression): ts.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

export function isWrapper(node: ts.Node): node is ts.ParenthesizedExpression {
  return ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node);
}

/** What a name's declaration gives it, unless it is assigned again. */
export function initializerOf(
  code: Code,
  declaration?: ts.Node,
): ts.Expression | undefined {
  if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  const { name, initializer } = declaration;
  const mayChange =
    !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) &&
    ts.isIdentifier(name) && isReassigned(code, name);
  return mayChange ? undefined : initializer;
}

/** Undefined for a name that the code does not declare. */
export function declarationOf(
  code: Code,
  name: ts.Identifier,
): ts.Declaration | undefined {
  // In JavaScript, the checker takes `module.exports = …` for a declaration.
  return code.symbolOf(name)?.declarations?.find((each) =>
    !ts.isExpression(each) && !ts.isSourceFile(each) &&
    !(ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Ambient)
  );
}

/** The uses of names that the code does not declare. */
export function freeNamesOf(code: Code, ...names: string[]): ts.Identifier[] {
  return names.flatMap(code.identifiers)
    .filter((name) => !isMemberName(name) && !declarationOf(code, name));
}

const reassigned = new WeakMap<ts.Symbol, boolean>();

/** Whether a variable is given a value anywhere but where it is declared. */
export function isReassigned(code: Code, name: ts.Identifier): boolean {
  const symbol = code.symbolOf(name)!;
  if (!reassigned.has(symbol)) {
    const isDeclaredTwice =
      symbol.declarations!.filter(ts.isVariableDeclaration).length > 1;
    reassigned.set(
      symbol,
      isDeclaredTwice || code.referencesTo(name).some(isAssigned),
    );
  }
  return reassigned.get(symbol)!;
}

export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } =
    ts.SyntaxKind;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= FirstAssignment &&
      kind <= LastAssignment;
  }
  if (
    ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)
  ) {
    return parent.operator === PlusPlusToken ||
      parent.operator === MinusMinusToken;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
    return parent.initializer === node;
  }
  // It may stand in a pattern that is assigned to.
  const isPart = ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isObjectLiteralElement(parent) || ts.isSpreadElement(parent) ||
    isWrapper(parent);
  return isPart && isAssigned(parent);
}
