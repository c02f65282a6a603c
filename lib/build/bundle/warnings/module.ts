// Where a module is out of a bundler's depth. The rules are coarse on purpose:
// they tell that code depends on being files, and not what it does with them.

import ts from "typescript";
import { hasJsx } from "../../../code/compile.ts";
import { isImportMeta } from "../../../code/imports.ts";
import { inlayExportOf } from "../../../code/origin.ts";
import {
  type Code,
  findAll,
  freeNamesOf,
  hasModifier,
} from "../../../code/parse.ts";
import { calleeOf } from "../../../code/paths.ts";
import type { Settings } from "../../../code/project.ts";
import { isOwnLocation } from "../../../code/usage.ts";
import { isAssigned } from "../../../code/values.ts";

export type Warning = [node: ts.Node, predicate: string];

export interface Knowledge {
  isMain: boolean;
  carriesManifest: boolean;
  /** Whether the build has made a node independent of where it stands. */
  isSettled(node: ts.Node): boolean;
  /** What `createRequire` gives for this module, wherever that is used. */
  madeRequires: ts.Node[];
}

const ASKS = "asks where it is";
const TOUCHES = "touches the state of the module loader";

export function warningsIn(code: Code, known: Knowledge): Warning[] {
  return [
    ...placesAsked(code, known),
    ...loaderUses(code, known),
    ...hiddenImports(code),
    ...sloppiness(code),
  ];
}

/** `a.b` for `a`, with the name `b`. Any other node is itself, with no name. */
function withMember(node: ts.Node): [ts.Node, string] {
  const { parent } = node;
  return ts.isPropertyAccessExpression(parent) && parent.expression === node
    ? [parent, parent.name.text]
    : [node, ""];
}

/** Such code only wants to know whether it is the main script, or what kind of module. */
function isOnlyTested({ parent }: ts.Node): boolean {
  return ts.isTypeOfExpression(parent) ||
    (ts.isBinaryExpression(parent) &&
      /^[=!]==?$/.test(parent.operatorToken.getText()));
}

function placesAsked(
  code: Code,
  { isMain, isSettled, carriesManifest }: Knowledge,
): Warning[] {
  /** Follows a place through the expressions and variables that it goes into. */
  function isHarmless(start: ts.Node, depth = 0): boolean {
    for (
      let node = start;
      ts.isExpression(node) || ts.isTemplateSpan(node);
      node = node.parent
    ) {
      const { parent } = node;
      if (isSettled(node) || isOnlyTested(node) || isGivenAway(node)) {
        return true;
      }
      if (
        ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) &&
        depth < 5
      ) {
        const isShared = hasModifier(
          parent.parent.parent,
          ts.SyntaxKind.ExportKeyword,
        );
        return !isShared && !doesWork(node) &&
          code.referencesTo(parent.name).every((use) =>
            isHarmless(use, depth + 1)
          );
      }
      if (doesWork(node)) return false;
    }
    return false;
  }
  /** Whether a call does more than spell a path in another way. */
  const doesWork = (node: ts.Node) =>
    node !== undefined &&
    (ts.isCallExpression(node) || ts.isNewExpression(node)) &&
    !/^(URL|String|dirname|basename|join|resolve|realpathSync|\w*(File|Path)\w*(Url|URL)|fileURLToPath)$/
      .test(calleeOf(code, node));
  function isGivenAway(node: ts.Node): boolean {
    const { parent: call } = node;
    if (
      !(ts.isCallExpression(call) || ts.isNewExpression(call)) ||
      call.arguments?.[0] !== node
    ) return false;
    const callee = calleeOf(code, call);
    if (callee === "Worker") {
      return isMain && isOwnLocation(code, node as ts.Expression);
    }
    if (
      carriesManifest &&
      call.arguments.some((each) => /^.package\.json.$/.test(each.getText()))
    ) return true;
    const isInlay = !!inlayExportOf(code, call.expression) &&
      isOwnLocation(code, node as ts.Expression);
    return isInlay || callee === "createRequire" ||
      (callee === "load" && isImportMeta(node));
  }

  const metas = findAll(code.tree, isImportMeta).map(withMember)
    .filter(([, member]) => member !== "main" && member !== "env");
  const mains = findAll(code.tree, ts.isPropertyAccessExpression)
    .filter(({ name, expression }) =>
      /^main(Module)?$/.test(name.text) &&
      /^(Bun|Deno)$/.test(expression.getText())
    );
  const workers = findAll(code.tree, ts.isNewExpression).filter((node) =>
    calleeOf(code, node) === "Worker" &&
    /^["'`]\.\.?\//.test(node.arguments?.[0]?.getText() ?? "")
  );
  const resolves = metas.filter(([, member]) => member === "resolve").map((
    [node],
  ) => node);
  return [
    ...[
      ...metas.map(([node]) => node),
      ...freeNamesOf(code, /^__(dir|file)name$/),
      ...mains,
    ]
      .filter((node) =>
        resolves.includes(node)
          ? !isSettled(node) && !isOnlyTested(node)
          : !isHarmless(node)
      )
      .map((node): Warning => [node, ASKS]),
    ...workers.map((node): Warning => [node, "starts a worker from a file"]),
  ];
}

function loaderUses(
  code: Code,
  { madeRequires, isSettled }: Knowledge,
): Warning[] {
  const requires = [...freeNamesOf(code, /^require$/), ...madeRequires].flatMap(
    (name): Warning[] => {
      const [node, member] = withMember(name);
      const { parent } = node;
      const isCalled = ts.isCallExpression(parent) &&
        parent.expression === node;
      if (
        isOnlyTested(node) || isSettled(node) || (isCalled && !member)
      ) return [];
      // A bundle has no file that a new extension could matter to.
      if (member === "extensions") return [];
      if (member) {
        return [[
          node,
          member === "resolve" ? "asks where a module is" : TOUCHES,
        ]];
      }
      // As in `typeof require === "function" && require && require("x")`.
      const isGuard = ts.isBinaryExpression(parent) &&
          parent.operatorToken.getText() === "&&" || ts.isIfStatement(parent);
      return isGuard ? [] : [[node, "passes require on"]];
    },
  );
  const modules = freeNamesOf(code, /^module$/).map(withMember).filter((
    [node, member],
  ) =>
    /^(parent|children|filename|id|paths?|require|constructor)$/.test(member) &&
    !ts.isTypeOfExpression(node.parent)
  ).map(([node]) => node);
  const usesLoader =
    /["'](node:)?module["']|\bprocess\.mainModule|\bBun\.plugin|["']bun["']/
      .test(code.text);
  const internals = findAll(code.tree, ts.isPropertyAccessExpression).filter((
    { name, expression },
  ) =>
    usesLoader &&
    (/^_(load|cache|extensions|resolveFilename|nodeModulePaths|compile)$/.test(
      name.text,
    ) ||
      /^(process\.mainModule|Bun\.plugin)$/.test(
        `${expression.getText().slice(0, 9)}.${name.text}`,
      ))
  );
  const hooks = findAll(code.tree, ts.isCallExpression).filter((call) =>
    usesLoader && /^(registerHooks|findPackageJSON)$/.test(calleeOf(code, call))
  );
  return [
    ...requires,
    ...[...modules, ...internals, ...hooks].map((
      node,
    ): Warning => [node, TOUCHES]),
  ];
}

/** Code hides `require` and `import()` from bundlers in this way. */
function hiddenImports(code: Code): Warning[] {
  return freeNamesOf(code, /^(eval|Function)$/).flatMap((name): Warning[] => {
    const call = ts.findAncestor(
      name,
      (node) => ts.isCallExpression(node) || ts.isNewExpression(node),
    ) as ts.CallExpression | undefined;
    const hides = call && calleeOf(code, call) === name.text &&
      call.arguments?.some((each) =>
        /quire|\bimport\s*[(.]|__(dir|file)name/.test(each.getText())
      );
    return hides ? [[name, "reaches require or import through eval"]] : [];
  });
}

/** A bundle is strict, and CommonJS is not unless it says so. */
function sloppiness(code: Code): Warning[] {
  const isStrict = (node: ts.Node) =>
    ts.isClassLike(node) ||
    /^["']use strict/.test(
      (node as ts.Block).statements?.[0]?.getText().slice(0, 12) ?? "",
    );
  if (
    ts.isExternalModule(code.tree) &&
      /^\s*(import|export)\b/m.test(code.text) || isStrict(code.tree)
  ) return [];

  const globals = freeNamesOf(code, /^(?!(module|exports|require)$)/).filter((
    name,
  ) => isAssigned(name) && !(name.text in globalThis));
  const ownArguments = findAll(code.tree, ts.isIdentifier).filter((name) => {
    const { parent } = name;
    const isChanged = ts.isElementAccessExpression(parent) &&
      isAssigned(parent);
    return name.text === "arguments" &&
      (isChanged || withMember(name)[1] === "callee");
  });
  // There `this` is the global object.
  const globalThises = findAll(
    code.tree,
    ({ kind }) => kind === ts.SyntaxKind.ThisKeyword,
  ).filter((node) => {
    const holder = ts.findAncestor(
      node,
      (each) => ts.isFunctionLike(each) && !ts.isArrowFunction(each),
    );
    const callee = holder && ts.isParenthesizedExpression(holder.parent)
      ? holder.parent
      : holder;
    return callee && ts.isCallExpression(callee.parent) &&
      callee.parent.expression === callee &&
      !isOnlyTested(node) && !ts.isBinaryExpression(node.parent) &&
      !ts.isConditionalExpression(node.parent);
  });
  return [...globals, ...ownArguments, ...globalThises].filter((node) =>
    !ts.findAncestor(node, isStrict)
  )
    .map((node) => [node, "needs sloppy mode"]);
}

/** Bun takes JSX for React's automatic kind unless it is told otherwise. */
export function jsxWarnings(code: Code, settings: Settings): Warning[] {
  const isTold = /^react(?!-native)/.test(String(settings.jsx)) ||
    /@jsx|\bReact\b/.test(code.text) || settings.jsxFactory;
  if (isTold || !hasJsx(code)) return [];
  return [[
    findAll(
      code.tree,
      (node) => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node),
    )[0],
    "has JSX that Bun would compile differently",
  ]];
}

export function topLevelAwaitIn({ tree }: Code): ts.Node | undefined {
  const waits = (node: ts.Node) =>
    ts.isAwaitExpression(node) ||
    (ts.isForOfStatement(node) && !!node.awaitModifier);
  return findAll(tree, waits).find((node) =>
    !ts.findAncestor(node, ts.isFunctionLike)
  );
}
