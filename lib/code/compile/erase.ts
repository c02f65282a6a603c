// From TypeScript to JavaScript on the same lines. The result is only a
// candidate: `javascript.ts` holds it against what the compiler makes.

import { blankSourceFile } from "ts-blank-space";
import ts from "typescript";
import { applyEdits, blank, type Edit, keepingLines } from "../edits.ts";
import { localsOf } from "../imports.ts";
import { type Code, findAll, kindOf, parseCode } from "../parse.ts";

/** What the eraser leaves of a type at the top level, where no next line can run on. */
const IDLE_SEMICOLON =
  /^;(?=(?:[\s;]|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:[a-z]|$(?![^])))/gm;

/** By its extension or, with none, by what it holds. */
export function isTypeScript({ file, tree }: Code): boolean {
  if (/\.[cm]?[jt]sx?$/i.test(file)) return kindOf(file).startsWith("ts");
  let hasMore = false;
  return blankSourceFile(tree, () => hasMore = true) !== tree.text || hasMore;
}

/** `compiled` tells which imports and exports are only types. */
export function erase(source: Code, compiled: Code): string {
  const code = withoutPrefixCasts(source);
  const { text, tree } = code;
  const elided = applyEdits(text, elisions(code, compiled));
  const blanked = blankSourceFile(
    elided === text ? tree : parseCode({ ...code, text: elided }).tree,
  );
  // The parser saw a shebang after a byte-order mark as a comment.
  const start = text.startsWith("\ufeff#!") ? 3 : 0;
  const tidy = blanked.replace(
    IDLE_SEMICOLON,
    (semicolon, at) => text[at] === semicolon ? semicolon : " ",
  );
  return withoutGaps(text, text.slice(0, start) + tidy.slice(start));
}

/** The eraser leaves `<T>value`, since it may need parentheses in its place. */
function withoutPrefixCasts(code: Code): Code {
  const edits = findAll(code.tree, ts.isTypeAssertionExpression).flatMap(
    (cast) => {
      const [start, end] = [cast.getStart(), cast.expression.getStart()];
      const isBare = /^(?!function\b|class\b|async\b)[\w$]/.test(
        cast.expression.getText(),
      ) &&
        !code.text.slice(start, end).includes("\n") &&
        /[\s(\[,]/.test(code.text[start - 1]);
      return isBare
        ? { start, end, text: "" }
        : [keepingLines(code.text, { start, end, text: "(" }), {
          start: cast.end,
          end: cast.end,
          text: ")",
        }];
    },
  );
  return edits.length > 0
    ? parseCode({ ...code, text: applyEdits(code.text, edits) })
    : code;
}

/** Blanks the imports and exports that the compiler has dropped. */
function elisions({ text, tree }: Code, compiled: Code): Edit[] {
  const { statements } = compiled.tree;
  const imports = statements.filter(ts.isImportDeclaration);
  const exports = statements.filter(ts.isExportDeclaration);
  const imported = new Set(imports.flatMap(localsOf).map(({ text }) => text));
  const exported = new Set(
    exports.flatMap(namesExported).map(({ name }) => name.text),
  );
  const sourcesOf = (nodes: (ts.ImportDeclaration | ts.ExportDeclaration)[]) =>
    new Set(
      nodes.flatMap(({ moduleSpecifier }) => moduleSpecifier?.getText() ?? []),
    );
  // The compiler may keep a statement with no names, for its module's effects.
  const emptyImports = sourcesOf(
    imports.filter((each) => each.importClause && localsOf(each).length === 0),
  );
  const emptyExports = sourcesOf(
    exports.filter((each) => each.getText().includes("{}")),
  );

  const whole = (node: ts.Node, index: number): Edit => {
    const edit = blank(text, node.getStart(), node.end);
    // The line above may have no semicolon, and must not run on.
    const above = tree.statements[index - 1];
    const isOpen = above && !ts.isImportDeclaration(above) &&
      text[above.end - 1] !== ";";
    return isOpen ? { ...edit, text: ";" + edit.text.slice(1) } : edit;
  };
  const withComma = (node: ts.Node): Edit => {
    const siblings =
      (ts.isImportClause(node.parent) ? node.parent : node.parent.getChildAt(1))
        .getChildren();
    const next = siblings[siblings.indexOf(node) + 1];
    return blank(text, node.getStart(), (next ?? node).end);
  };

  return tree.statements.flatMap((statement, index) => {
    if (ts.isExportAssignment(statement)) {
      return statements.some(ts.isExportAssignment)
        ? []
        : whole(statement, index);
    }
    if (ts.isExportDeclaration(statement)) {
      const names = namesExported(statement);
      const gone = names.filter(({ name }) => !exported.has(name.text));
      const isEmpty = names.length > 0 && gone.length === names.length;
      const stays = emptyExports.has(
        statement.moduleSpecifier?.getText() ?? "",
      );
      return isEmpty && !stays ? whole(statement, index) : gone.map(withComma);
    }
    if (!ts.isImportDeclaration(statement) || !statement.importClause) {
      return [];
    }
    const { name, namedBindings, isTypeOnly } = statement.importClause;
    if (isTypeOnly) return whole(statement, index);
    const locals = localsOf(statement);
    if (locals.length === 0) return [];
    const gone = locals.filter((local) => !imported.has(local.text));
    const staysEmpty = emptyImports.has(statement.moduleSpecifier.getText());
    if (gone.length === locals.length && !staysEmpty) {
      return whole(statement, index);
    }
    return gone.map((local) => {
      if (local === name) return withComma(local);
      return ts.isNamespaceImport(local.parent)
        ? blank(text, name!.end, namedBindings!.end)
        : withComma(local.parent);
    });
  });
}

function namesExported(
  { exportClause }: ts.ExportDeclaration,
): readonly ts.ExportSpecifier[] {
  return exportClause && ts.isNamedExports(exportClause)
    ? exportClause.elements
    : [];
}

/** Closes up the blanks that stand where types stood. */
function withoutGaps(typed: string, blanked: string): string {
  return blanked.replace(/[ \t]+/g, (gap, start: number) => {
    const end = start + gap.length;
    const was = typed.slice(start, end);
    const [before = "\n", after = "\n"] = [blanked[start - 1], blanked[end]];
    if (was === gap) return gap;
    if (after === "\n" || after === "\r") return "";
    if (before === "\n") return /^\s*/.exec(was)![0];
    const wouldJoin = /^([\w$\x80-\uffff]{2}|[-+*/<>!=.]{2}|\d\.)$/.test(
      before + after,
    );
    return wouldJoin || was.endsWith(" ") ? " " : "";
  });
}
