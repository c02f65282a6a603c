// The imports that a bundler cannot see: those through `createRequire`, by a
// path from the module's place, or computed.

import { dirname, fromFileUrl, relative, SEPARATOR } from "@std/path";
import ts from "typescript";
import { codeError, type Edit, keepingLines } from "../../../code/edits.ts";
import { importsOf, isPartOfRuntime } from "../../../code/imports.ts";
import { type Code, findAll, replace } from "../../../code/parse.ts";
import { calleeOf, pathAt } from "../../../code/paths.ts";
import { isOwnLocation } from "../../../code/usage.ts";
import { quote } from "../../../error.ts";
import { type Module, note } from "../../findings.ts";

/** Packages whose one job is to find a native addon. */
const ADDON_FINDER =
  /^(bindings|node-gyp-build(-optional-packages)?|(@mapbox\/)?node-pre-gyp)$/;

const COMPUTED = "imports what it computes, which is not built in";

export const NO_ADDONS =
  "a native addon, which cannot be built in; pass --external for its package, or carry it as an entry and load it from files.path()";

/** Makes them literals of a plain `require` or `import` where it can, and warns of the rest. */
export function revealImports(code: Code, module: Module): Edit[] {
  const edits: Edit[] = [];
  const { requires, names } = madeRequires(code, module);
  const plain = importsOf(code).filter(({ kind, node }) =>
    kind !== "resolve" && !requires.includes(node as ts.CallExpression)
  );

  function reveal(call: ts.Node, argument: ts.Expression): string | undefined {
    if (ts.isStringLiteralLike(argument)) return argument.text;
    const path = pathAt(code, argument, module.url);
    if (!path) {
      return void note(
        module,
        call.getStart(),
        COMPUTED,
      );
    }
    const specifier = "./" +
      relative(dirname(fromFileUrl(module.url)), path).replaceAll(
        SEPARATOR,
        "/",
      );
    edits.push(
      keepingLines(code.text, replace(argument, JSON.stringify(specifier))),
    );
    return specifier;
  }

  for (const { kind, node, argument } of plain) {
    const specifier = reveal(node, argument);
    if (specifier && ADDON_FINDER.test(specifier)) {
      throw codeError(code, node.getStart(), `loads ${NO_ADDONS}`);
    }
    const callee = (node as ts.CallExpression).expression as ts.Identifier;
    if (
      kind === "require" && specifier && !isPartOfRuntime(specifier) &&
      callee && code.symbolOf(callee)
    ) {
      note(
        module,
        node.getStart(),
        `loads ${
          quote(specifier)
        } through a require of its own, so that is not built in`,
      );
    }
  }

  // Code hides `import()` from compilers in this way.
  for (const node of findAll(code.tree, ts.isStringLiteralLike)) {
    const isCode = /^(new )?(Function|eval)\(/.test(
      node.text.includes("import(") ? node.parent.getText() : "",
    );
    if (isCode) note(module, node.getStart(), COMPUTED);
  }

  const revealed = requires.filter((call) => {
    const specifier = reveal(call, call.arguments[0]);
    return specifier !== undefined && !isPartOfRuntime(specifier);
  }).map(({ expression }) => expression);
  for (const callee of revealed) {
    edits.push(keepingLines(code.text, replace(callee, "require")));
  }
  // A variable of that name would hide the bundler's own.
  for (const name of revealed.length > 0 ? names : []) {
    if (name.text === "require" && !revealed.includes(name)) {
      edits.push(rename(name, "$require"));
    }
  }
  return edits;
}

/** The calls of what `createRequire` gives for this module, and the names that hold it. */
function madeRequires(
  code: Code,
  module: Module,
): { requires: ts.CallExpression[]; names: ts.Identifier[] } {
  const made = findAll(code.tree, ts.isCallExpression).filter((call) => {
    const [from] = call.arguments;
    return from && calleeOf(code, call) === "createRequire" &&
      (isOwnLocation(code, from) ||
        pathAt(code, from, module.url) === fromFileUrl(module.url));
  });
  const names = made.flatMap(({ parent }) =>
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)
      ? [parent.name, ...code.referencesTo(parent.name)]
      : []
  );
  const requires = [...made, ...names].flatMap((callee) => {
    const { parent } = callee;
    return ts.isCallExpression(parent) && parent.expression === callee &&
        parent.arguments.length > 0
      ? parent
      : [];
  });
  return { requires, names };
}

/** Puts an expression in place of a variable, also where that is short for a property. */
export function rename(name: ts.Identifier, text: string): Edit {
  return replace(
    name,
    ts.isShorthandPropertyAssignment(name.parent)
      ? `${name.text}: ${text}`
      : text,
  );
}
