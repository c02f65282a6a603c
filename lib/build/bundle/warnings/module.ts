// Where a bundle may break a module. The rules are coarse on purpose:
// they tell that code depends on being files, and not what it does with them.

import ts from "typescript";
import { hasJsx } from "../../../code/compile/compile.ts";
import { formatOfCode } from "../../../code/format.ts";
import { isImportMeta } from "../../../code/imports.ts";
import { functionOf } from "../../../code/origin.ts";
import {
  type Code,
  findAll,
  hasModifier,
  isCall,
  isMemberName,
} from "../../../code/parse.ts";
import { isOwnLocation, spellsPath } from "../../../code/paths.ts";
import {
  declarationOf,
  freeNamesOf,
  isAssigned,
  unwrap,
} from "../../../code/variables.ts";
import type { Settings } from "../../../project/settings.ts";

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
const WORKER = /^(worker_threads\.)?Worker$/;
const LOADER = /^(module(\.Module)?\.\w+|process\.mainModule|[Bb]un\.plugin)$/;
const TOUCHES = "touches the state of the module loader";

export function warningsIn(code: Code, known: Knowledge): Warning[] {
  return [
    ...locationsAsked(code, known),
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

/** Code that only compares a value wants to know whether it is the main script, or which format it has. */
function isOnlyTested({ parent }: ts.Node): boolean {
  return ts.isTypeOfExpression(parent) ||
    (ts.isBinaryExpression(parent) &&
      /^[=!]==?$/.test(parent.operatorToken.getText()));
}

function locationsAsked(
  code: Code,
  { isMain, isSettled, carriesManifest }: Knowledge,
): Warning[] {
  /** Follows a location through the expressions and variables that it goes into. */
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
    isCall(node) &&
    !spellsPath(code, node) &&
    functionOf(code, node.expression) !== "fs.realpathSync";
  function isGivenAway(node: ts.Node): boolean {
    const { parent: call } = node;
    if (!isCall(call) || call.arguments?.[0] !== node) return false;
    const callee = functionOf(code, call.expression);
    if (WORKER.test(callee)) {
      return isMain && isOwnLocation(code, node as ts.Expression);
    }
    if (
      carriesManifest &&
      call.arguments.some((each) => /^.package\.json.$/.test(each.getText()))
    ) return true;
    return callee === "module.createRequire" ||
      (callee.startsWith("inlay.") &&
        isOwnLocation(code, node as ts.Expression));
  }

  const metas = findAll(code.tree, isImportMeta).map(withMember)
    .filter(([, member]) => member !== "main" && member !== "env");
  const mains = ["Bun", "Deno"].flatMap(code.identifiers).map(withMember)
    .filter(([, member]) => /^main(Module)?$/.test(member)).map(([node]) =>
      node
    );
  const workers = findAll(code.tree, ts.isNewExpression).filter((node) =>
    /^["'`]\.\.?\//.test(node.arguments?.[0]?.getText() ?? "") &&
    WORKER.test(functionOf(code, node.expression))
  );
  const resolves = new Set(
    metas.filter(([, member]) => member === "resolve").map(([node]) => node),
  );
  return [
    ...[
      ...metas.map(([node]) => node),
      ...freeNamesOf(code, "__dirname", "__filename"),
      ...mains,
    ]
      .filter((node) =>
        resolves.has(node)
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
  const requires = [...freeNamesOf(code, "require"), ...madeRequires].flatMap(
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
  const modules = code.identifiers("module").filter((name) => {
    const [node, member] = withMember(name);
    return /^(parent|children|filename|id|paths?|require|constructor)$/.test(
      member,
    ) &&
      !ts.isTypeOfExpression(node.parent) && !declarationOf(code, name);
  });
  const mayUseLoader = /["'](node:)?(module|bun)["']|\b(mainModule|Bun)\b/.test(
    code.text,
  );
  const internals = (mayUseLoader ? findAll(code.tree, ts.isIdentifier) : [])
    .filter((name) => {
      const node =
        ts.isPropertyAccessExpression(name.parent) && name.parent.name === name
          ? name.parent
          : name;
      // No other object has these, and code often reaches the loader by a way that cannot be followed.
      if (
        node !== name &&
        /^_(load|cache|extensions|resolveFilename|nodeModulePaths|compile)$/
          .test(name.text)
      ) return true;
      return /^(prototype|wrap|register(Hooks)?|findPackageJSON|mainModule|plugin)$/
        .test(name.text) &&
        !ts.isImportSpecifier(node.parent) &&
        LOADER.test(functionOf(code, node));
    });
  return [
    ...requires,
    ...[...modules, ...internals].map((
      node,
    ): Warning => [node, TOUCHES]),
  ];
}

/** Code hides `require` and `import()` from bundlers in this way. */
function hiddenImports(code: Code): Warning[] {
  return findAll(code.tree, isCall).filter((call) => {
    let callee = unwrap(call.expression);
    // As in (0, eval)(…).
    if (ts.isBinaryExpression(callee)) callee = callee.right;
    return ts.isIdentifier(callee) && /^(eval|Function)$/.test(callee.text) &&
      call.arguments?.some((each) =>
        /quire|\bimport\s*[(.]|__(dir|file)name/.test(each.getText())
      ) &&
      !declarationOf(code, callee);
  }).map((call) => [call, "reaches require or import through eval"]);
}

/** A bundle is strict, and CommonJS is not unless it says so. */
function sloppiness(code: Code): Warning[] {
  function isStrict(node: ts.Node): boolean {
    const first = (node as ts.Block).statements?.[0];
    return ts.isClassLike(node) ||
      (!!first && ts.isExpressionStatement(first) &&
        ts.isStringLiteral(first.expression) &&
        first.expression.text === "use strict");
  }
  if (isStrict(code.tree) || formatOfCode(code) === "module") return [];

  const globals = findAll(code.tree, ts.isIdentifier).filter((name) =>
    isAssigned(name) && !isMemberName(name) &&
    !/^(module|exports|require)$/.test(name.text) &&
    !(name.text in globalThis) && !ts.findAncestor(name, isStrict) &&
    !declarationOf(code, name)
  );
  const ownArguments = code.identifiers("arguments").filter((name) => {
    const { parent } = name;
    const isChanged = ts.isElementAccessExpression(parent) &&
      isAssigned(parent);
    return isChanged || withMember(name)[1] === "callee";
  });
  // In a sloppy function that is called at once, `this` is the global object.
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
