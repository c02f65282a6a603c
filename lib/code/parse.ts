// A script's code as TypeScript's parser and binder see it.

import { toFileUrl } from "@std/path";
import ts from "typescript";
import { openProject, type Project } from "../project/mod.ts";
import { isRemote, locationOf, memoized } from "../project/read.ts";
import { codeError, type Edit, type Script } from "./edits.ts";

export interface Code extends Script {
  location: string;
  url: URL;
  project: Project;
  tree: ts.SourceFile;
  /** Every identifier with this text. */
  identifiers(text: string): ts.Identifier[];
  /** What a name in the code stands for. Undefined for a global. */
  symbolOf(name: ts.Identifier): ts.Symbol | undefined;
  /** Every other place that names what `name` does. */
  referencesTo(name: ts.Identifier): ts.Identifier[];
}

/** Parses a script, and refuses one that has a syntax error. */
export function parseCode(
  script: Script,
  kind: string = kindOf(script.file),
): Code {
  const code = parseLeniently(script, kind);
  const [fault] = programOf(code.tree).getSyntacticDiagnostics(code.tree);
  if (!fault) return code;
  throw syntaxError(
    script,
    fault.start,
    ts.flattenDiagnosticMessageText(fault.messageText, " "),
  );
}

/** For code that a bundler judges too: it takes old forms, such as `010`, that this parser complains of. */
export function parseLeniently(
  script: Script,
  kind: string,
): Code {
  const { file, text } = script;
  // The parser looks for a shebang at the very start, before any byte-order mark.
  const tree = ts.createSourceFile(
    `/script.${kind}`,
    text.replace(/^\ufeff#!/, " //"),
    {
      languageVersion: ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    },
  );
  const nodes = nodesBelow(tree);
  searches.set(tree, memoized((test) => nodes.filter(test)));
  let checker: ts.TypeChecker | undefined;

  function symbolOf(name: ts.Identifier): ts.Symbol | undefined {
    // Binding takes as long as parsing, and a global needs none.
    if (!mayBeDeclared(name.text)) return undefined;
    checker ??= programOf(tree).getTypeChecker();
    const { parent } = name;
    let symbol;
    if (ts.isShorthandPropertyAssignment(parent) && parent.name === name) {
      symbol = checker.getShorthandAssignmentValueSymbol(parent);
    } else if (ts.isExportSpecifier(parent)) {
      const isLocal = !parent.parent.parent.moduleSpecifier &&
        name === (parent.propertyName ?? parent.name);
      symbol = isLocal
        ? checker.getExportSpecifierLocalTargetSymbol(parent)
        : undefined;
    } else if (!isMemberName(name)) {
      symbol = checker.getSymbolAtLocation(name);
    }
    return symbol?.declarations?.length ? symbol : undefined;
  }

  let byText: Map<string, ts.Identifier[]> | undefined;
  function identifiers(name: string): ts.Identifier[] {
    if (!byText && !text.includes(name)) return [];
    byText ??= groupBy(findAll(tree, ts.isIdentifier), ({ text }) => text);
    return byText.get(name) ?? [];
  }
  const mayBeDeclared = memoized((name: string) =>
    identifiers(name).some((each) => {
      const parent = each.parent as ts.NamedDeclaration;
      return parent.name === each && !isMemberName(each) &&
        !ts.isShorthandPropertyAssignment(parent);
    })
  );
  const bySymbol = memoized((name: string) =>
    groupBy(identifiers(name), symbolOf)
  );

  const location = script.location ?? locationOf(file);
  let { project } = script;
  return {
    file,
    text,
    location,
    url: isRemote(location) ? new URL(location) : toFileUrl(location),
    get project() {
      return project ??= openProject(location, { asksRuntimes: false });
    },
    tree,
    identifiers,
    symbolOf,
    referencesTo: (name) =>
      (bySymbol(name.text).get(symbolOf(name)) ?? []).filter((each) =>
        each !== name
      ),
  };
}

/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, Key>(
  items: T[],
  keyOf: (item: T) => Key,
): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

export const SCRIPT = /\.[cm]?[jt]sx?$/i;

/** `<T>value` and JSX cannot both be parsed, so the extension decides. With none, it is TypeScript. */
export function kindOf(file: string): "js" | "jsx" | "ts" | "tsx" {
  const [, kind = "ts"] = /\.[cm]?([jt]sx?)$/.exec(file.toLowerCase()) ?? [];
  return kind as ReturnType<typeof kindOf>;
}

export function syntaxError(
  script: Script,
  offset: number,
  why: string,
): Error {
  const predicate = `has a syntax error (${
    why.replace(/\.$/, "")
  }); fix it first`;
  return codeError(script, offset, predicate);
}

/** A program of one file, which reads nothing else. */
function programOf(tree: ts.SourceFile): ts.Program {
  const options = {
    allowJs: true,
    noLib: true,
    noResolve: true,
    types: [],
    target: ts.ScriptTarget.Latest,
  };
  return ts.createProgram([tree.fileName], options, {
    getSourceFile: (name) => name === tree.fileName ? tree : undefined,
    fileExists: (name) => name === tree.fileName,
    readFile: () => undefined,
    writeFile() {},
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  });
}

/** Whether a name is a key or a member, and so no variable's. */
export function isMemberName(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isQualifiedName(parent)) return parent.right === name;
  if (ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) {
    return parent.propertyName === name;
  }
  const hasMemberName = ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) || ts.isClassElement(parent) ||
    ts.isTypeElement(parent) || ts.isJsxAttribute(parent);
  return hasMemberName && parent.name === name;
}

/** The nodes below `root` that pass a test, in the order of the text. */
export function findAll<T extends ts.Node>(
  root: ts.Node,
  test: (node: ts.Node) => node is T,
): T[];
export function findAll(
  root: ts.Node,
  test: (node: ts.Node) => boolean,
): ts.Node[];
export function findAll(
  root: ts.Node,
  test: (node: ts.Node) => boolean,
): ts.Node[] {
  return searches.get(root)?.(test) ?? nodesBelow(root).filter(test);
}

/** Each file is walked once, and searched once for each test. */
const searches = new WeakMap<
  ts.Node,
  (test: (node: ts.Node) => boolean) => ts.Node[]
>();

/** This also gives each node its parent, which would cost the parser a walk of its own. */
function nodesBelow(root: ts.Node): ts.Node[] {
  const [nodes, children]: ts.Node[][] = [[], []];
  const note = (child: ts.Node) => void children.push(child);
  // No recursion: generated code chains operators by the thousand.
  for (const stack = [root]; stack.length > 0;) {
    const node = stack.pop()!;
    nodes.push(node);
    node.forEachChild(note);
    while (children.length > 0) {
      const child = children.pop() as ts.Node & { parent: ts.Node };
      child.parent = node;
      stack.push(child);
    }
  }
  return nodes;
}

export function isCall(
  node: ts.Node,
): node is ts.CallExpression | ts.NewExpression {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

/** Tests whether a node lies in one of some edits. */
export function editedBy(edits: Edit[]): (node: ts.Node) => boolean {
  const sorted = edits.toSorted((a, b) => a.start - b.start);
  return (node) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle].start <= node.getStart()) low = middle + 1;
      else high = middle;
    }
    return node.end <= sorted[low - 1]?.end;
  };
}

/** Edits that make an expression the argument of a call. */
export function wrapped(node: ts.Node, callee: string): Edit[] {
  const [start, end] = [node.getStart(), node.end];
  return [{ start, end: start, text: `${callee}(` }, {
    start: end,
    end,
    text: ")",
  }];
}

export function lineAt({ tree }: Code, node: ts.Node): number {
  return tree.getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) &&
    !!ts.getModifiers(node)?.some((modifier) => modifier.kind === kind);
}

/** The variables that a name or a pattern declares. */
export function namesIn(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) =>
    ts.isBindingElement(element) ? namesIn(element.name) : []
  );
}
