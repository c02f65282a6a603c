// A script's code as TypeScript's parser and binder see it.

import ts from "typescript";
import { codeError, type Edit, type Script } from "./edits.ts";

export interface Code extends Script {
  tree: ts.SourceFile;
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
  const { code, fault } = parseLeniently(script, kind);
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
): { code: Code; fault?: ts.DiagnosticWithLocation } {
  const { file, text } = script;
  // The parser looks for a shebang at the very start, before any byte-order mark.
  const tree = ts.createSourceFile(
    `/script.${kind}`,
    text.replace(/^\ufeff#!/, " //"),
    {
      languageVersion: ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    },
    true,
  );
  const program = programOf(tree);
  const [fault] = program.getSyntacticDiagnostics(tree);

  function symbolOf(name: ts.Identifier): ts.Symbol | undefined {
    const checker = program.getTypeChecker();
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
  function referencesTo(name: ts.Identifier): ts.Identifier[] {
    if (!byText) {
      byText = new Map();
      for (const each of findAll(tree, ts.isIdentifier)) {
        if (!byText.has(each.text)) byText.set(each.text, []);
        byText.get(each.text)!.push(each);
      }
    }
    const symbol = symbolOf(name);
    return byText.get(name.text)!.filter((each) =>
      each !== name && symbolOf(each) === symbol
    );
  }

  return { code: { file, text, tree, symbolOf, referencesTo }, fault };
}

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

/** The uses of names that the code does not declare. */
export function freeNamesOf(code: Code, pattern: RegExp): ts.Identifier[] {
  return findAll(code.tree, ts.isIdentifier).filter((name) => {
    if (!pattern.test(name.text) || isMemberName(name)) return false;
    // In JavaScript, the checker takes `module.exports = …` for a declaration.
    const declarations = code.symbolOf(name)?.declarations ?? [];
    return declarations.every((each) =>
      ts.isExpression(each) || ts.isSourceFile(each) ||
      ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Ambient
    );
  });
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
  const found: ts.Node[] = [];
  // No recursion: generated code chains operators by the thousand.
  for (const stack = [root]; stack.length > 0;) {
    const node = stack.pop()!;
    if (test(node)) found.push(node);
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    while (children.length > 0) stack.push(children.pop()!);
  }
  return found;
}

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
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
