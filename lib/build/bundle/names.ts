// Gives back the names that bundling took. esbuild puts all modules in one scope,
// and numbers each name that another has too, even a parameter's. But a program
// can see those, in `.name` and in a function's text. The source map says what was typed.

import type { SourceMapMappings } from "@jridgewell/sourcemap-codec";
import ts from "typescript";
import type { Edit } from "../../code/edits.ts";
import { type Code, findAll, isMemberName, namesIn } from "../../code/parse.ts";

/** The word that the source has where the bundle has this name. */
type Typed = (name: ts.Identifier) => string | undefined;

interface SourceMap {
  segments: SourceMapMappings;
  sourcesContent: string[];
}

/** `printed` is the text whose lines the map counts. It has the offsets of the code. */
export function typedNames(
  { tree }: Code,
  printed: string,
  sourceMap: SourceMap,
): Edit[] {
  const typed = typedIn(printed, sourceMap);
  const topLevel = new Set(
    tree.statements.flatMap((statement) =>
      ts.isVariableStatement(statement)
        ? statement.declarationList.declarations.flatMap(({ name }) =>
          namesIn(name)
        )
        : (statement as ts.FunctionDeclaration).name?.text ?? []
    ),
  );
  return tree.statements.flatMap((statement) => {
    const names = findAll(statement, ts.isIdentifier).filter((name) =>
      !isMemberName(name)
    );
    const restored = restorable(names, topLevel, typed);
    return names.flatMap((name) => {
      const wanted = typed(name);
      const isRestored = restored.has(name.text) ||
        // The bundle's own `require` is in scope.
        (wanted === "require" && topLevel.has(name.text) &&
          name.text.endsWith("require"));
      if (isRestored) return respelt(name, wanted!);
      return wanted && wanted !== name.text
        ? namedAgain(name, wanted, tree)
        : [];
    });
  });
}

/** The inner names of one statement that can have their spelling back, and still mean the same. */
function restorable(
  names: ts.Identifier[],
  topLevel: Set<string>,
  typed: Typed,
): Set<string> {
  const spellings = new Map<string, Set<string | undefined>>();
  for (const name of names) {
    spellings.set(
      name.text,
      (spellings.get(name.text) ?? new Set()).add(typed(name)),
    );
  }
  const restored = new Map<string, string>();
  // These stand where the source had another word, so no inner name may hide them.
  const taken = new Set<string>();
  for (const [text, [first, ...others]] of spellings) {
    if (first === text && others.length === 0) continue;
    const isNumbered = first && others.length === 0 && !topLevel.has(text) &&
      /^_?\d*$/.test(text.replace(first, ""));
    if (isNumbered) restored.set(text, first);
    else taken.add(text);
  }
  for (const text of hiding(names, restored, topLevel)) {
    restored.delete(text);
    taken.add(text);
  }
  for (const hidden of taken) {
    for (const [text, wanted] of restored) {
      if (wanted === hidden && restored.delete(text)) taken.add(text);
    }
  }
  return new Set(restored.keys());
}

/**
 * The inner names that would hide a top-level one, if they had their spelling
 * back. Bundling makes `const a = module.a` into `const a2 = a`.
 */
function hiding(
  names: ts.Identifier[],
  restored: Map<string, string>,
  topLevel: Set<string>,
): string[] {
  // A function stands for all the scopes in it, and the file for all outside one.
  const declared = new Map<ts.Node, Set<string>>();
  for (const name of names) {
    const { parent, text } = name;
    const isDeclared = (parent as ts.NamedDeclaration).name === name &&
      !ts.isShorthandPropertyAssignment(parent);
    if (!isDeclared || !topLevel.has(restored.get(text)!)) continue;
    const scope = ts.isExpression(parent)
      ? parent
      : ts.findAncestor(parent.parent, ts.isFunctionLike) ??
        name.getSourceFile();
    declared.set(scope, (declared.get(scope) ?? new Set()).add(text));
  }
  return names.filter(({ text }) => topLevel.has(text)).flatMap((name) => {
    const found: string[] = [];
    for (let node: ts.Node = name; node; node = node.parent) {
      for (const text of declared.get(node) ?? []) {
        if (restored.get(text) === name.text) found.push(text);
      }
    }
    return found;
  });
}

/** `{ a: a2 }` was `{ a }`. */
function respelt(name: ts.Identifier, wanted: string): Edit {
  const { parent } = name;
  const key = ts.isBindingElement(parent) && parent.name === name
    ? parent.propertyName
    : ts.isPropertyAssignment(parent) && parent.name;
  const wasShort = key && key.getText() === wanted && wanted !== "__proto__";
  return {
    start: (wasShort ? key : name).getStart(),
    end: name.end,
    text: wanted,
  };
}

/** For a name that stays numbered: gives the function or class that it declares its true `.name`. */
function namedAgain(
  name: ts.Identifier,
  wanted: string,
  tree: ts.SourceFile,
): Edit[] {
  const { parent } = name;
  const key = JSON.stringify(wanted);
  const insert = (at: number, text: string) => ({ start: at, end: at, text });
  const naming = (subject: string) =>
    `Object.defineProperty(${subject},"name",{value:${key}});`;

  if (ts.isFunctionDeclaration(parent) && parent.parent === tree) {
    return [insert(0, naming(name.text))];
  }
  if (ts.isClassLike(parent)) {
    const hasOwn = parent.members.some((member) =>
      /^["']?name["']?$/.test(member.name?.getText() ?? "") &&
      ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static
    );
    return hasOwn
      ? []
      : [insert(parent.members.pos, `static{${naming("this")}}`)];
  }
  const value = ts.isVariableDeclaration(parent) && parent.name === name
    ? parent.initializer
    : ts.isBinaryExpression(parent) && parent.left === name &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken && parent.right;
  const isAnonymous = value &&
    (ts.isFunctionLike(value) || ts.isClassExpression(value)) && !value.name;
  return isAnonymous
    ? [insert(value.getStart(), `({[${key}]:`), insert(value.end, `})[${key}]`)]
    : [];
}

function typedIn(
  printed: string,
  { segments: rows, sourcesContent }: SourceMap,
): Typed {
  const sources = sourcesContent.map((text) =>
    (text ?? "").split(/\r\n?|[\n\u2028\u2029]/)
  );
  // The name of a default export is mapped to the word `default` before it.
  const word =
    /(?:default\s+(?:async\s+)?(?:function[\s*]+|class\s+(?!extends\b)))?([\p{ID_Continue}$]+)/uy;
  const words = new Map<number, string | undefined>();
  const starts = [
    0,
    ...Array.from(printed.matchAll(/\n/g), ({ index }) => index + 1),
  ];
  for (const [line, segments] of rows.entries()) {
    for (const [column, source, sourceLine, sourceColumn] of segments) {
      if (source === undefined) continue;
      word.lastIndex = sourceColumn!;
      words.set(
        starts[line] + column,
        word.exec(sources[source][sourceLine!] ?? "")?.[1],
      );
    }
  }
  return (name) => words.get(name.end - name.text.length);
}
