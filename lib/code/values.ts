// What an expression is worth, where its text and its module's location decide that.

import { dirname, fromFileUrl, join, resolve, toFileUrl } from "@std/path";
import ts from "typescript";
import { isInType, metaMemberOf } from "./imports.ts";
import { functionOf, inlayExportOf } from "./origin.ts";
import { type Code, isCall } from "./parse.ts";
import {
  declarationOf,
  initializerOf,
  isWrapper,
  unwrap,
} from "./variables.ts";

/** The expression that a name was given, unless other code may change it. Any other is itself. */
export function resolved(code: Code, expression: ts.Expression): ts.Expression {
  const names: ts.Identifier[] = [];
  let node = unwrap(expression);
  while (ts.isIdentifier(node) && !names.includes(node)) {
    const given = initializerOf(code, declarationOf(code, node));
    if (!given) break;
    names.push(node);
    node = unwrap(given);
  }
  const isMutable = ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node);
  const mayChange = isMutable && names.some((name) => {
    const declared = (declarationOf(code, name) as ts.VariableDeclaration).name;
    return !code.referencesTo(declared as ts.Identifier).every((use) =>
      onlyReads(code, use)
    );
  });
  return mayChange ? names[0] : node;
}

function onlyReads(
  code: Code,
  use: ts.Node,
  depth = 0,
): boolean {
  const { parent } = use;
  if (
    isInType(use) || ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)
  ) return true;
  // Inlay leaves its arguments as they are.
  if (ts.isCallExpression(parent)) {
    return !!inlayExportOf(code, parent.expression);
  }
  if (depth > 20) return false;
  const follow = (next: ts.Node) => onlyReads(code, next, depth + 1);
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
): ts.Expression[] | undefined {
  const node = resolved(code, expression);
  if (!ts.isArrayLiteralExpression(node)) return undefined;
  const items = node.elements.flatMap((item) =>
    ts.isSpreadElement(item) ? itemsOf(code, item.expression) : item
  );
  return items.includes(undefined) ? undefined : items as ts.Expression[];
}

/** The properties of an object literal. Undefined if any is not known. */
export function propertiesOf(
  code: Code,
  expression: ts.Expression,
): Map<string, ts.Expression> | undefined {
  const node = resolved(code, expression);
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const properties = new Map<string, ts.Expression>();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      const more = propertiesOf(code, property.expression);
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

export interface Value {
  /** Made of strings, booleans, URLs, arrays and objects. */
  value: unknown;
  /** Whether it comes from the module's own location. */
  isBeside: boolean;
}

/** By the names that `functionOf` gives. */
const FUNCTIONS: Record<string, (...parts: string[]) => string | URL> = {
  "path.join": (first, ...rest) => join(first, ...rest),
  "path.resolve": resolve,
  "path.dirname": dirname,
  "path.normalize": (path) => resolve(path),
  "path.fromFileUrl": fromFileUrl,
  "path.toFileUrl": toFileUrl,
  "url.fileURLToPath": fromFileUrl,
  "url.pathToFileURL": toFileUrl,
  URL: (path, base) => new URL(path, base),
  String,
};

/** Undefined if it is not known before the code runs. */
export function evaluate(
  code: Code,
  expression: ts.Expression,
  depth = 0,
): Value | undefined {
  if (depth > 30) return undefined;
  const node = resolved(code, expression);
  function from<T = string>(
    parts: Iterable<ts.Expression>,
    make: (parts: T[]) => unknown,
    convert: (value: unknown) => unknown = String,
  ): Value | undefined {
    const values: Value[] = [];
    for (const part of parts) {
      const value = evaluate(code, part, depth + 1);
      if (!value) return undefined;
      values.push(value);
    }
    try {
      return {
        value: make(values.map(({ value }) => convert(value) as T)),
        isBeside: values.some(({ isBeside }) => isBeside),
      };
    } catch {
      return undefined;
    }
  }

  if (ts.isStringLiteralLike(node)) {
    return { value: node.text, isBeside: false };
  }
  const { TrueKeyword, FalseKeyword } = ts.SyntaxKind;
  if (node.kind === TrueKeyword || node.kind === FalseKeyword) {
    return { value: node.kind === TrueKeyword, isBeside: false };
  }
  const isCommonJsName = ts.isIdentifier(node) &&
    /^__(dir|file)name$/.test(node.text) && !declarationOf(code, node);
  const member = isCommonJsName ? node.text.slice(2) : metaMemberOf(node);
  if (member) return locationAs(member, code.url);

  const [items, properties] = [itemsOf(code, node), propertiesOf(code, node)];
  if (items) return from(items, (values) => values, (value) => value);
  if (properties) {
    const keys = [...properties.keys()];
    const toObject = (values: unknown[]) =>
      Object.fromEntries(values.map((value, i) => [keys[i], value]));
    return from(properties.values(), toObject, (value) => value);
  }
  if (isSum(node)) return from([node.left, node.right], ([a, b]) => a + b);
  if (ts.isTemplateExpression(node)) {
    const { head, templateSpans: spans } = node;
    return from(
      spans.map(({ expression }) => expression),
      (parts) =>
        head.text +
        parts.map((part, i) => part + spans[i].literal.text).join(""),
    );
  }
  if (ts.isPropertyAccessExpression(node)) {
    if (node.name.text === "href") return from([node.expression], String);
    if (node.name.text !== "pathname") return undefined;
    return from([node.expression], ([url]) => fromFileUrl(url));
  }
  if (!isCall(node) || !node.arguments?.length) return undefined;
  if (metaMemberOf(node.expression) === "resolve") {
    const path = from(node.arguments, String)?.value as string | undefined;
    if (!path?.startsWith(".")) return undefined;
    return { value: new URL(path, code.url).href, isBeside: true };
  }
  const name = functionOf(code, node.expression);
  if (!Object.hasOwn(FUNCTIONS, name)) return undefined;
  return from(node.arguments, (parts) => FUNCTIONS[name](...parts));
}

/** What a member of `import.meta` gives. */
function locationAs(member: string, url: URL): Value | undefined {
  if (member === "url") return { value: url.href, isBeside: true };
  if (url.protocol !== "file:") return undefined;
  const file = fromFileUrl(url);
  if (/^(filename|path)$/.test(member)) return { value: file, isBeside: true };
  if (/^dir(name)?$/.test(member)) {
    return { value: dirname(file), isBeside: true };
  }
}

export function isSum(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.PlusToken;
}

/** The pattern of a regular expression that is written out. */
export function regExpOf(node: ts.Expression): RegExp | undefined {
  if (!ts.isRegularExpressionLiteral(node)) return undefined;
  const end = node.text.lastIndexOf("/");
  return new RegExp(node.text.slice(1, end), node.text.slice(end + 1));
}
