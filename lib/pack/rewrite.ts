// Turns a script's imports of Inlay into calls of `$inlay`, each on the lines
// that it had. `restore.ts` is its mirror.
//
//   import { load, json as j, type Files } from "inlay";
//   const { load, json: j, /* type Files */ } = await $inlay("inlay");

import ts from "typescript";
import { applyEdits, codeError, type Edit } from "../code/edits.ts";
import {
  type Binding,
  entryPointOf,
  type Import,
  importsOf,
  isInert,
  namesTaken,
} from "../code/imports.ts";
import { type Code, findAll, kindOf, lineAt, replace } from "../code/parse.ts";
import { quote } from "../error.ts";
import { suggestion } from "../files/missing.ts";
import { CALL, KEEP_FORMAT } from "../link/block.ts";
import { type Taken, type Used, usedOf } from "../link/link.ts";
import type { Parts } from "../link/parts.ts";
import { isPartOfRuntime } from "../project/resolve.ts";
import type { Settings } from "../project/settings.ts";
import { EARLY, TYPE_IMPORT } from "./restore.ts";
import { type TypeUse, typeUsesOf } from "./types.ts";

/** What a script takes from Inlay, and how its code changes. */
export interface Rewrite {
  edits: Edit[];
  used: Used;
  /** The types that it names, which a `const` cannot carry. */
  types: TypeUse[];
  /** What else it imports when it runs. */
  needs: { line: number; specifier?: string }[];
}

const LINE_WIDTH = 80;

export function rewriteImports(
  code: Code,
  parts: Parts,
  settings: Settings,
): Rewrite {
  refuseOwnName(code);
  const imports = importsOf(code, settings);
  const isInlay = (found: Import) => !!entryPointOf(code, found);
  const others = imports.filter((found) =>
    !isInlay(found) && !found.isType && !isPartOfRuntime(found.specifier ?? "")
  );
  const needs = others.map(({ node, specifier }) => ({
    line: lineAt(code, node),
    specifier,
  }));
  const rewrite: Omit<Rewrite, "used"> = { edits: [], types: [], needs };
  const taken: Taken[] = [];

  const ours = imports.filter(isInlay);
  const hasValues = ours.some((found) => !isOnlyTypes(found));
  for (const found of hasValues ? ours : []) {
    const entryPoint = entryPointOf(code, found)!;
    const offered = exportsFor(code, found, entryPoint, parts);
    rewrite.types.push(...found.bindings.flatMap(typeUsesOf));
    if (isOnlyTypes(found)) {
      if (found.kind === "statement") {
        rewrite.edits.push(commentOut(code, found));
      }
      continue;
    }

    const edit = rewriteOne(code, found, offered);
    const isAboveOthers = others.some(({ node }) =>
      ts.isStatement(node) && node.pos > found.node.pos
    );
    if (
      found.kind === "statement" && isAboveOthers &&
      entryPoint === "inlay/record"
    ) {
      const text = `import "${EARLY}${encodeURIComponent(parts.relay)}"; `;
      rewrite.edits.push({ start: edit.start, end: edit.start, text });
    }
    rewrite.edits.push(edit);

    const named = found.bindings.filter((each) =>
      !isOnlyType(code, each, offered)
    ).map(({ imported }) => imported);
    const names = [...named, ...namesTaken(found) ?? offered];
    taken.push({ specifier: found.specifier!, entryPoint, names });
  }
  return { ...rewrite, used: usedOf(parts, taken) };
}

export function refuseOwnName(code: Code): void {
  const taken = findAll(code.tree, ts.isIdentifier).find(({ text }) =>
    text.toLowerCase() === CALL
  );
  if (taken) {
    throw codeError(
      code,
      taken.getStart(),
      `uses the name ${taken.text}; rename it`,
    );
  }
}

/** The values that an import's entry point exports. */
function exportsFor(
  code: Code,
  found: Import,
  entryPoint: string,
  { shared: { exports } }: Parts,
): string[] {
  if (Object.hasOwn(exports, entryPoint)) {
    return Object.keys(exports[entryPoint]);
  }
  const hint = suggestion(entryPoint, Object.keys(exports));
  throw refusal(
    code,
    found,
    `imports ${quote(found.specifier!)}, which Inlay lacks; ${hint}`,
  );
}

function isOnlyTypes({ node }: Import): boolean {
  return !!(ts.isImportDeclaration(node)
    ? node.importClause
    : node as ts.ExportDeclaration)?.isTypeOnly;
}

function refusal(code: Code, { node }: Import, why: string): Error {
  return codeError(code, node.getStart(), why);
}

function commentOut(code: Code, found: Import): Edit {
  const typed = found.node.getText();
  if (!typed.includes("*/")) {
    return replace(found.node, `${TYPE_IMPORT}${typed} */`);
  }
  throw refusal(
    code,
    found,
    "has a comment inside an import of types; move it",
  );
}

function rewriteOne(code: Code, found: Import, offered: string[]): Edit {
  const { kind, node, argument, specifier } = found;
  if (!ts.isStringLiteral(argument)) {
    throw refusal(
      code,
      found,
      "imports Inlay by a template; write a plain string",
    );
  }
  if (kind !== "statement" && kind !== "call") {
    const cure = kind === "export"
      ? "import the names first, and then export them"
      : "use import instead";
    const verb = {
      export: "exports from",
      require: "requires",
      resolve: "resolves",
    };
    throw refusal(code, found, `${verb[kind]} ${quote(specifier!)}; ${cure}`);
  }
  if (
    ts.isCallExpression(node)
      ? node.arguments[1]
      : (node as ts.ImportDeclaration).attributes
  ) {
    throw refusal(code, found, "imports Inlay with attributes; remove them");
  }
  return ts.isCallExpression(node)
    ? replace(node.expression, CALL)
    : rewriteStatement(code, found, offered);
}

function rewriteStatement(code: Code, found: Import, offered: string[]): Edit {
  const node = found.node as ts.ImportDeclaration;
  refuseLateImport(code, found);
  const { name, namedBindings } = node.importClause ?? {};
  if (name) {
    const cure = `write import { … } or import * as ${name.text}`;
    throw refusal(code, found, `imports a default, which Inlay lacks; ${cure}`);
  }

  // An import ends at its line, but a call would run on into a next "(" or "[".
  const next = code.tree.statements[code.tree.statements.indexOf(node) + 1];
  const wouldRunOn = node.end === found.argument.end &&
    /^[([`+\-/<]/.test(next?.getText() ?? "");
  const edits = [
    replace(
      found.argument,
      `await ${CALL}(${found.argument.getText()})${wouldRunOn ? ";" : ""}`,
    ),
  ];
  const [keyword, , from] = node.getChildren();
  if (!namedBindings) {
    edits.push(replace(keyword, "const {} ="));
  } else if (ts.isNamespaceImport(namedBindings)) {
    edits.push({
      start: node.getStart(),
      end: namedBindings.getChildAt(1).end,
      text: "const",
    }, replace(from, "="));
  } else {
    edits.push(replace(keyword, "const"), replace(from, "="));
    edits.push(
      ...found.bindings.flatMap((binding) =>
        takeBinding(code, found, binding, offered)
      ),
    );
  }

  const text = applyEdits(code.text.slice(0, node.end), edits).slice(
    node.getStart(),
  );
  if (text.split("\n").length !== node.getText().split("\n").length) {
    throw refusal(code, found, 'breaks a line beside "as"; join those lines');
  }
  const formatterWouldChange = text.length > LINE_WIDTH || /\n|\/\*/.test(text);
  return replace(node, formatterWouldChange ? KEEP_FORMAT + text : text);
}

/** An import is there from the start, but a `const` only from its own line on. */
function refuseLateImport(code: Code, found: Import): void {
  const runs = code.tree.statements.find((statement) => !isInert(statement));
  if (!runs || runs.pos > found.node.pos) return;
  const line = lineAt(code, runs);
  throw refusal(
    code,
    found,
    `imports Inlay below other code; move it above line ${line}`,
  );
}

function isOnlyType(code: Code, binding: Binding, offered: string[]): boolean {
  const { imported, isMarkedType, valueUses, typeUses } = binding;
  if (isMarkedType) return true;
  if (imported === "*" || kindOf(code.tree.fileName).startsWith("js")) {
    return false;
  }
  if (offered.includes(imported)) return false;
  const isExported = valueUses.every(({ parent }) =>
    ts.isExportSpecifier(parent)
  );
  return isExported &&
    (valueUses.length + typeUses.length === 0 || /^[A-Z]/.test(imported));
}

function takeBinding(
  code: Code,
  found: Import,
  binding: Binding,
  offered: string[],
): Edit[] {
  const element = binding.local.parent as ts.ImportSpecifier;
  if (isOnlyType(code, binding, offered)) {
    const siblings = element.parent.getChildAt(1).getChildren();
    const { end } = siblings[siblings.indexOf(element) + 1] ?? element;
    const typed = code.text.slice(element.getStart(), end);
    if (typed.includes("*/")) {
      throw refusal(
        code,
        found,
        `has a comment inside ${quote(binding.local.text)}; move it`,
      );
    }
    return [{ start: element.getStart(), end, text: `/* ${typed} */` }];
  }
  if (!offered.includes(binding.imported)) {
    const hint = suggestion(binding.imported, offered);
    throw refusal(
      code,
      found,
      `imports ${
        quote(binding.imported)
      }, which ${found.argument.getText()} lacks; ${hint}`,
    );
  }
  const { propertyName } = element;
  return propertyName
    ? [{ start: propertyName.end, end: element.getChildAt(1).end, text: ":" }]
    : [];
}
