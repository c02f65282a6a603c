// Turns calls of `$inlay` back into imports. It reads what stands there now,
// so the author's edits carry over. `rewrite.ts` is its mirror.

import ts from "typescript";
import {
  applyEdits,
  codeError,
  type Edit,
  lineEndOf,
  withLf,
} from "../code/edits.ts";
import { isInert } from "../code/imports.ts";
import { type Code, findAll, replace } from "../code/parse.ts";
import { CALL, FORMAT_MARKS } from "../link/block.ts";

/** Statements as the author typed them, where the rules here would give another. */
export type Spellings = Record<string, string>;

/**
 * How the specifier of the relay starts. Other imports are hoisted above a call
 * of `$inlay`, so what importing `inlay/record` does stays an import.
 */
export const EARLY = "data:text/javascript,'inlay/record';";

/** How the comment starts that holds an `import type` of Inlay. */
export const TYPE_IMPORT = "/* For `inlay unpack`: ";

/** A name that was commented out because it is only a type. */
const TYPE_NAME =
  /\/\* ((?:type\s+[\p{IDC}$]+|[A-Z][\p{IDC}$]*)(?:\s+as\s+[\p{IDC}$]+)?\s*,?) \*\//gu;

export function restoreImports(code: Code, spellings: Spellings = {}): Edit[] {
  const { tree, text } = code;
  const edits = [...typeImports(code), ...earlyImports(code)];

  // Only a declaration above all other code can have been an import statement.
  for (const statement of tree.statements) {
    const edit = toStatement(text, statement);
    if (!edit && !isInert(statement)) break;
    if (!edit) continue;
    const typed = withLf(text.slice(edit.start, edit.end));
    const spelt = Object.hasOwn(spellings, typed) && spellings[typed];
    edits.push(
      spelt ? { ...edit, text: spelt.replaceAll("\n", lineEndOf(text)) } : edit,
    );
  }

  const calls = findAll(tree, ts.isIdentifier).filter(({ text, end }) =>
    text === CALL && !edits.some((edit) => edit.start < end && end <= edit.end)
  );
  const own = calls.find((name) =>
    (name.parent as ts.CallExpression).expression !== name ||
    code.symbolOf(name)
  );
  if (own) {
    throw codeError(
      code,
      own.getStart(),
      `declares ${CALL} outside Inlay's marked lines; if a tool has rewritten a packed script, go back to its input, and otherwise rename it`,
    );
  }
  return [...edits, ...calls.map((name) => replace(name, "import"))].sort((
    a,
    b,
  ) => a.start - b.start);
}

function typeImports({ tree, text }: Code): Edit[] {
  return [...tree.statements, tree.endOfFileToken].flatMap(({ pos }) => [
    ...pos > 0 && ts.getTrailingCommentRanges(tree.text, pos) || [],
    ...ts.getLeadingCommentRanges(tree.text, pos) ?? [],
  ]).filter(({ pos }) => text.startsWith(TYPE_IMPORT, pos)).map((
    { pos, end },
  ) => ({
    start: pos,
    end,
    text: text.slice(pos + TYPE_IMPORT.length, end - " */".length),
  }));
}

function earlyImports({ tree, text }: Code): Edit[] {
  return tree.statements.filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) =>
      (moduleSpecifier as ts.StringLiteral).text.startsWith(EARLY)
    )
    .map((node) => ({
      ...replace(node, ""),
      end: node.end + /^\s*/.exec(text.slice(node.end))![0].length,
    }));
}

/** The import that `const PATTERN = await $inlay("…");` stands for, if a statement is that. */
function toStatement(text: string, statement: ts.Statement): Edit | undefined {
  if (!ts.isVariableStatement(statement) || statement.modifiers) return;
  const { declarations, flags } = statement.declarationList;
  const [{ name, type, initializer }] = declarations;
  const call = initializer && ts.isAwaitExpression(initializer) &&
    initializer.expression;
  const isMatch = flags & ts.NodeFlags.Const && declarations.length === 1 &&
    !type && isImportable(name) &&
    call && ts.isCallExpression(call) && call.expression.getText() === CALL &&
    call.arguments.length === 1 && ts.isStringLiteral(call.arguments[0]);
  if (!isMatch) return;

  const renames = (ts.isObjectBindingPattern(name) ? name.elements : [])
    .flatMap((element) => {
      if (!element.propertyName) return [];
      const colon = element.getChildAt(1);
      return replace(colon, /\s/.test(text[colon.end]) ? " as" : " as ");
    });
  const start = statement.getStart();
  const equals = declarations[0].getChildAt(1).getStart();
  const pattern = applyEdits(text.slice(0, equals), renames).slice(
    start + "const".length,
  ).replace(TYPE_NAME, "$1");
  const clause = ts.isIdentifier(name) ? ` * as ${pattern.trim()} ` : pattern;
  return {
    start: start -
      (FORMAT_MARKS.find((mark) => text.endsWith(mark, start))?.length ?? 0),
    end: statement.end,
    text: `import${clause}from ${call.arguments[0].getText()}${
      statement.end > call.end ? ";" : ""
    }`,
  };
}

/** The shapes that an import can have: no defaults, no nesting and no rest. */
function isImportable(name: ts.BindingName): boolean {
  if (!ts.isObjectBindingPattern(name)) return ts.isIdentifier(name);
  return name.elements.every((
    { name, propertyName, initializer, dotDotDotToken },
  ) =>
    ts.isIdentifier(name) && !initializer && !dotDotDotToken &&
    !(propertyName && ts.isComputedPropertyName(propertyName))
  );
}
