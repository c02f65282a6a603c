// The imports that a bundler cannot see: those through `createRequire`, by a
// path from the module's location, or computed.

import { dirname } from "@std/path";
import ts from "typescript";
import { codeError, type Edit, keepingLines } from "../../../code/edits.ts";
import { importsOf } from "../../../code/imports.ts";
import { functionOf } from "../../../code/origin.ts";
import { type Code, lineAt, replace } from "../../../code/parse.ts";
import { besideAt, isOwnLocation } from "../../../code/paths.ts";
import { quote } from "../../../error.ts";
import { isRemote, slashed } from "../../../project/read.ts";
import { isPartOfRuntime } from "../../../project/resolve.ts";
import { addWarning, type Bundled } from "../bundled.ts";
import { needingFiles } from "../refusal.ts";

/** The new name of a variable `require` that a module declares itself. */
export const OWN_REQUIRE = "$require";

/** Packages whose one job is to find a native addon. */
const ADDON_FINDER =
  /^(bindings|node-gyp-build(-optional-packages)?|(@mapbox\/)?node-pre-gyp)$/;

export const NO_ADDONS = "a native addon, which a bundle cannot hold";

/** Turns each hidden import into a plain `require` or `import` of a literal, or else warns of it. */
export function revealImports(
  code: Code,
  module: Bundled,
): { edits: Edit[]; madeRequires: ts.Node[] } {
  const edits: Edit[] = [];
  const { requires, names, uses } = madeRequires(code);
  const plain = importsOf(code).filter(({ kind, node }) =>
    kind !== "resolve" && !requires.includes(node as ts.CallExpression)
  );

  function reveal(call: ts.Node, argument: ts.Expression): string | undefined {
    if (ts.isStringLiteralLike(argument)) return argument.text;
    const path = besideAt(code, argument)?.path;
    if (!path) {
      const predicate = "imports what it computes";
      return void module.warnings.push({ line: lineAt(code, call), predicate });
    }
    const specifier = "./" + slashed(dirname(code.location), path);
    edits.push(
      keepingLines(code.text, replace(argument, JSON.stringify(specifier))),
    );
    return specifier;
  }

  for (const { kind, node, argument } of plain) {
    const specifier = reveal(node, argument);
    if (specifier && ADDON_FINDER.test(specifier)) {
      throw needingFiles(
        codeError(code, node.getStart(), `loads ${NO_ADDONS}`),
      );
    }
    const callee = (node as ts.CallExpression).expression as ts.Identifier;
    if (
      kind === "require" && specifier && !isPartOfRuntime(specifier) &&
      callee && code.symbolOf(callee)
    ) {
      addWarning(
        module,
        node.getStart(),
        `loads ${quote(specifier)} through a require of its own`,
      );
    }
  }

  const revealed = requires.filter((call) => {
    const specifier = reveal(call, call.arguments[0]);
    return specifier !== undefined && !isPartOfRuntime(specifier);
  }).map(({ expression }) => expression);
  for (const callee of revealed) {
    edits.push(keepingLines(code.text, replace(callee, "require")));
  }
  // A variable named `require` would keep esbuild from following the calls.
  for (const name of revealed.length > 0 ? names : []) {
    if (name.text === "require" && !revealed.includes(name)) {
      edits.push(rename(name, OWN_REQUIRE));
    }
  }
  return { edits, madeRequires: uses };
}

/** The calls of what `createRequire` gives for this module, and the names that hold it. */
function madeRequires(
  code: Code,
): { requires: ts.CallExpression[]; names: ts.Identifier[]; uses: ts.Node[] } {
  const spellings = code.identifiers("createRequire").flatMap((name) => {
    // An import or a pattern may give it another name.
    const { name: local = name } = name.parent as ts.ImportSpecifier;
    return local === name || !ts.isIdentifier(local)
      ? name
      : code.referencesTo(local);
  });
  const made = spellings.flatMap((name) => {
    const call = ts.findAncestor(name, ts.isCallExpression);
    const isMade = call?.arguments[0] && call.expression.end >= name.end &&
      !isRemote(code.location) &&
      functionOf(code, call.expression) === "module.createRequire" &&
      isOwnLocation(code, call.arguments[0]);
    return isMade ? call : [];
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
  const isDeclared = ({ parent }: ts.Node) => ts.isVariableDeclaration(parent);
  return {
    requires,
    names,
    uses: [
      ...made.filter((call) => !isDeclared(call)),
      ...names.filter((name) =>
        (name.parent as ts.VariableDeclaration).name !== name
      ),
    ],
  };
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
