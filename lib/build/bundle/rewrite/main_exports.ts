// The main script's exports, for the modules that import it in their turn.

import ts from "typescript";
import type { Edit } from "../../../code/edits.ts";
import { isInType } from "../../../code/imports.ts";
import {
  type Code,
  findAll,
  hasModifier,
  namesIn,
} from "../../../code/parse.ts";

/** Stands for `default`, which a bundler treats apart. */
export const DEFAULT = "$default";

export interface MainExports {
  /** The variable behind each export. */
  locals: Map<string, string>;
  /** Edits that give a default export a variable, where it has none. */
  edits: Edit[];
}

export function exportsOf({ tree }: Code): MainExports {
  const locals = new Map<string, string>();
  const edits: Edit[] = [];
  const {
    ExportKeyword,
    DefaultKeyword,
    FunctionKeyword,
    ClassKeyword,
    AsteriskToken,
  } = ts.SyntaxKind;

  for (const statement of tree.statements.filter((each) => !isInType(each))) {
    if (ts.isExportAssignment(statement)) {
      const text = `export { ${DEFAULT} as default }; const ${DEFAULT} =`;
      edits.push({
        start: statement.getStart(),
        end: statement.expression.pos,
        text,
      });
      locals.set(DEFAULT, DEFAULT);
    } else if (ts.isExportDeclaration(statement)) {
      const elements = statement.moduleSpecifier
        ? []
        : findAll(statement, ts.isExportSpecifier);
      for (
        const { name, propertyName = name } of elements.filter((each) =>
          !isInType(each)
        )
      ) {
        locals.set(
          name.text === "default" ? DEFAULT : name.text,
          propertyName.text,
        );
      }
    } else if (hasModifier(statement, DefaultKeyword)) {
      const { name } = statement as ts.FunctionDeclaration;
      locals.set(DEFAULT, name?.text ?? DEFAULT);
      const keyword = statement.getChildren().findLast(({ kind }) =>
        [FunctionKeyword, ClassKeyword, AsteriskToken].includes(kind)
      )!;
      if (!name) {
        edits.push({
          start: keyword.end,
          end: keyword.end,
          text: ` ${DEFAULT}`,
        });
      }
    } else if (hasModifier(statement, ExportKeyword)) {
      const declarations = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : [statement as ts.FunctionDeclaration];
      for (const name of declarations.flatMap(({ name }) => namesIn(name!))) {
        locals.set(name, name);
      }
    }
  }
  return { locals, edits };
}
