// The paths that a module builds from its own place, where its text alone decides them.

import { dirname, fromFileUrl, join, resolve, toFileUrl } from "@std/path";
import ts from "typescript";
import { importedAs, metaMemberOf } from "./imports.ts";
import { type Code, findAll } from "./parse.ts";
import { isReassigned, unwrap } from "./values.ts";

interface Value {
  value: string | URL;
  /** Whether it comes from the module's own place. */
  isBeside: boolean;
}

/** A path from the module's place. */
export interface Beside {
  node: ts.Expression;
  /** What the expression gives. Undefined if only its start is known. */
  value?: string | URL;
  path?: string;
}

const FUNCTIONS: Record<string, (...parts: string[]) => string | URL> = {
  join: (first, ...rest) => join(first, ...rest),
  resolve,
  dirname,
  normalize: (path) => resolve(path),
  fileURLToPath: fromFileUrl,
  fromFileUrl,
  pathToFileURL: toFileUrl,
  toFileUrl,
  String,
};

/** The name that a function was exported under, however it is reached. */
export function calleeOf(
  code: Code,
  call: ts.CallExpression | ts.NewExpression,
): string {
  let callee = unwrap(call.expression);
  // Compilers write (0, path_1.join)(…).
  if (ts.isBinaryExpression(callee)) callee = callee.right;
  if (ts.isPropertyAccessExpression(callee)) return callee.name.text;
  if (!ts.isIdentifier(callee)) return "";
  const [declaration] = code.symbolOf(callee)?.declarations ?? [];
  return declaration && ts.isImportSpecifier(declaration)
    ? importedAs(declaration.name)
    : callee.text;
}

/** `url` is where the module is. */
export function pathsBeside(code: Code, url: URL): Beside[] {
  const found: Beside[] = [];
  const isBuilding = (node: ts.Node): node is ts.Expression =>
    ts.isCallExpression(node) || ts.isNewExpression(node) ||
    ts.isTemplateExpression(node) ||
    ts.isPropertyAccessExpression(node) || isSum(node);
  for (const node of findAll(code.tree, isBuilding)) {
    // Outer expressions come first.
    if (node.end <= (found.at(-1)?.node.end ?? 0)) continue;
    const known = evaluate(code, node, url);
    if (known?.isBeside) {
      found.push({ node, value: known.value, path: pathIn(known.value) });
    } else if (!known && startsBeside(code, node, url)) found.push({ node });
  }
  return found;
}

/** The file that an expression names from the module's place, if it does. */
export function pathAt(
  code: Code,
  node: ts.Expression,
  url: URL,
): string | undefined {
  const known = evaluate(code, node, url);
  return known?.isBeside ? pathIn(known.value) : undefined;
}

function pathIn(value: string | URL): string | undefined {
  if (String(value).startsWith("file:")) return resolve(fromFileUrl(value));
  return /^https?:/.test(String(value)) ? undefined : resolve(String(value));
}

function isSum(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.PlusToken;
}

/** As `join(__dirname, name)` does. */
function startsBeside(code: Code, node: ts.Expression, url: URL): boolean {
  function isBeside(part?: ts.Expression, depth = 0): boolean {
    if (!part || depth > 30) return false;
    if (evaluate(code, part, url)?.isBeside) return true;
    // Code for both ES modules and CommonJS chooses between its two ways to know its place.
    return alternativesOf(code, unwrap(part)).some((each) =>
      isBeside(each, depth + 1)
    );
  }
  if (ts.isNewExpression(node)) {
    return calleeOf(code, node) === "URL" && isBeside(node.arguments?.[1]);
  }
  if (ts.isCallExpression(node)) {
    return /^(join|resolve)$/.test(calleeOf(code, node)) &&
      isBeside(node.arguments[0]);
  }
  if (ts.isTemplateExpression(node)) {
    return !node.head.text && isBeside(node.templateSpans[0].expression);
  }
  return isSum(node) && isBeside(node.left);
}

function alternativesOf(code: Code, node: ts.Expression): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  const [declaration] =
    ts.isIdentifier(node) && code.symbolOf(node)?.declarations || [];
  return declaration && ts.isVariableDeclaration(declaration) &&
      declaration.initializer
    ? [declaration.initializer]
    : [];
}

function evaluate(
  code: Code,
  expression: ts.Expression,
  url: URL,
  depth = 0,
): Value | undefined {
  if (depth > 30) return undefined;
  const node = unwrap(expression);
  function from(
    parts: readonly ts.Expression[],
    make: (...parts: string[]) => string | URL,
  ): Value | undefined {
    const values: Value[] = [];
    for (const part of parts) {
      const value = evaluate(code, part, url, depth + 1);
      if (!value) return undefined;
      values.push(value);
    }
    try {
      return {
        value: make(...values.map(({ value }) => String(value))),
        isBeside: values.some(({ isBeside }) => isBeside),
      };
    } catch {
      return undefined;
    }
  }

  if (ts.isStringLiteralLike(node)) {
    return { value: node.text, isBeside: false };
  }
  const isFree = ts.isIdentifier(node) &&
    /^__(dir|file)name$/.test(node.text) && !code.symbolOf(node);
  const own = isFree ? node.text.slice(2) : metaMemberOf(node);
  if (own) return placeOf(own, url);

  if (ts.isIdentifier(node)) {
    const [declaration] = code.symbolOf(node)?.declarations ?? [];
    const given = declaration && ts.isVariableDeclaration(declaration) &&
      declaration.initializer;
    const value = given ? evaluate(code, given, url, depth + 1) : undefined;
    return value && !isReassigned(code, node) ? value : undefined;
  }
  if (isSum(node)) return from([node.left, node.right], (a, b) => a + b);
  if (ts.isTemplateExpression(node)) {
    const { head, templateSpans: spans } = node;
    return from(
      spans.map(({ expression }) => expression),
      (...parts) =>
        head.text +
        parts.map((part, i) => part + spans[i].literal.text).join(""),
    );
  }
  if (ts.isPropertyAccessExpression(node)) {
    if (node.name.text === "href") return from([node.expression], String);
    return node.name.text === "pathname"
      ? from([node.expression], fromFileUrl)
      : undefined;
  }
  if (ts.isNewExpression(node) && calleeOf(code, node) === "URL") {
    return from(node.arguments ?? [], (path, base) => new URL(path, base));
  }
  if (!ts.isCallExpression(node)) return undefined;
  if (metaMemberOf(node.expression) === "resolve") {
    const path = from(node.arguments, String)?.value as string | undefined;
    return path?.startsWith(".")
      ? { value: new URL(path, url).href, isBeside: true }
      : undefined;
  }
  const name = calleeOf(code, node);
  const isKnown = Object.hasOwn(FUNCTIONS, name) && node.arguments.length > 0 &&
    node.expression.getText() !== "Promise.resolve";
  return isKnown ? from(node.arguments, FUNCTIONS[name]) : undefined;
}

function placeOf(member: string, url: URL): Value | undefined {
  if (member === "url") return { value: url.href, isBeside: true };
  if (url.protocol !== "file:") return undefined;
  const file = fromFileUrl(url);
  if (member === "filename" || member === "path") {
    return { value: file, isBeside: true };
  }
  return /^dir(name)?$/.test(member)
    ? { value: dirname(file), isBeside: true }
    : undefined;
}
