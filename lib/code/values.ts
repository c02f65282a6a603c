// What an expression is worth, where its text alone decides that.

import ts from "typescript";
import { isInType } from "./imports.ts";
import type { Code } from "./parse.ts";

/** An expression without the parentheses and casts around it. */
export function unwrap(node: ts.Expression): ts.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

function isWrapper(node: ts.Node): node is ts.ParenthesizedExpression {
  return ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node);
}

/** The value of a `const`, or of a variable that a build takes for one. */
export function initializerOf(
  declaration?: ts.Node,
): ts.Expression | undefined {
  const isConst = declaration && ts.isVariableDeclaration(declaration) &&
    ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isConst ? declaration.initializer : undefined;
}

/** Tells whether a call leaves its arguments as they are. */
export type Trust = (call: ts.CallExpression) => boolean;

/** The expression that a name was given, unless other code may change it. Any other is itself. */
export function resolved(
  code: Code,
  expression: ts.Expression,
  trusts: Trust,
): ts.Expression {
  const seen = new Set<ts.Node>();
  let node = unwrap(expression);
  while (ts.isIdentifier(node) && !seen.has(node)) {
    seen.add(node);
    const [declaration] = code.symbolOf(node)?.declarations ?? [];
    const given = initializerOf(declaration);
    if (!given) break;
    const value = unwrap(given);
    const isMutable = ts.isObjectLiteralExpression(value) ||
      ts.isArrayLiteralExpression(value) ||
      ts.isIdentifier(value);
    const name = (declaration as ts.VariableDeclaration).name as ts.Identifier;
    if (
      isMutable &&
      !code.referencesTo(name).every((use) => onlyReads(code, use, trusts))
    ) break;
    node = value;
  }
  return node;
}

function onlyReads(
  code: Code,
  use: ts.Node,
  trusts: Trust,
  depth = 0,
): boolean {
  const { parent } = use;
  if (
    isInType(use) || ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)
  ) return true;
  if (ts.isCallExpression(parent)) return trusts(parent);
  if (depth > 20) return false;
  const follow = (next: ts.Node) => onlyReads(code, next, trusts, depth + 1);
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) {
    return code.referencesTo(parent.name).every(follow);
  }
  const isPart = ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent);
  if (isPart) return follow(parent.parent);
  return isWrapper(parent) && follow(parent);
}

/** The items of an array literal. Undefined if any is not known. */
export function itemsOf(
  code: Code,
  expression: ts.Expression,
  trusts: Trust,
): ts.Expression[] | undefined {
  const node = resolved(code, expression, trusts);
  if (!ts.isArrayLiteralExpression(node)) return undefined;
  const items = node.elements.flatMap((item) =>
    ts.isSpreadElement(item) ? itemsOf(code, item.expression, trusts) : item
  );
  return items.includes(undefined) ? undefined : items as ts.Expression[];
}

/** The properties of an object literal. Undefined if any is not known. */
export function propertiesOf(
  code: Code,
  expression: ts.Expression,
  trusts: Trust,
): Map<string, ts.Expression> | undefined {
  const node = resolved(code, expression, trusts);
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const properties = new Map<string, ts.Expression>();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      const more = propertiesOf(code, property.expression, trusts);
      if (!more) return undefined;
      more.forEach((value, key) => properties.set(key, value));
    } else if (ts.isShorthandPropertyAssignment(property)) {
      properties.set(property.name.text, property.name);
    } else if (
      ts.isPropertyAssignment(property) &&
      !ts.isComputedPropertyName(property.name)
    ) {
      properties.set(property.name.text, property.initializer);
    } else return undefined;
  }
  return properties;
}

/** A value made of strings, booleans, arrays and objects. Undefined for any other. */
export function literalOf(
  code: Code,
  expression: ts.Expression,
  trusts: Trust,
): unknown {
  const node = resolved(code, expression, trusts);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  const items = itemsOf(code, node, trusts);
  const parts = items?.entries() ?? propertiesOf(code, node, trusts);
  const pairs = [...parts ?? []].map((
    [key, part],
  ) => [key, literalOf(code, part, trusts)]);
  if (!parts || pairs.some(([, value]) => value === undefined)) {
    return undefined;
  }
  return items ? pairs.map(([, value]) => value) : Object.fromEntries(pairs);
}

/** The pattern of a regular expression that is written out. */
export function regExpOf(node: ts.Expression): RegExp | undefined {
  if (!ts.isRegularExpressionLiteral(node)) return undefined;
  const end = node.text.lastIndexOf("/");
  return new RegExp(node.text.slice(1, end), node.text.slice(end + 1));
}

/** Whether a variable is given a value anywhere but where it is declared. */
export function isReassigned(code: Code, name: ts.Identifier): boolean {
  const uses = [name, ...code.referencesTo(name)];
  const declared = uses.filter(({ parent }) => ts.isVariableDeclaration(parent))
    .filter((use) => (use.parent as ts.VariableDeclaration).name === use);
  return declared.length > 1 || uses.some(isAssigned);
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
