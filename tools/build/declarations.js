// Inlay's types as a packed script carries them: each declaration on one line,
// with the names that it mentions.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { LIBRARIES, ROOT } from "./entries.js";

const ts = createRequire(import.meta.url)("typescript");

/** The `types` of `Parts`, in `lib/link/parts.ts`. */
export function declarations() {
  const types = {};
  const files = new Set(
    Object.values(LIBRARIES).map((path) => join(ROOT, path)),
  );
  for (const file of files) {
    for (const statement of statementsOf(file)) {
      const specifier = statement.moduleSpecifier?.text;
      if (specifier?.startsWith(".")) files.add(join(dirname(file), specifier));
      if (!statement.name) continue;
      const type = types[statement.name.text] ??= {
        file,
        text: "",
        mentions: [],
      };
      if (type.file !== file) {
        throw new Error(
          `${file} and ${type.file} both declare ${statement.name.text}`,
        );
      }
      type.text += statement.getText().replace(/^(export )?(declare )?/, "")
        .replace(/\s+/g, " ")
        // The compiler declares a method with a computed name a second time, as a field.
        .replace(/ static \[[\w.]+\]: [^;]*;/, "");
      if (!ts.isFunctionDeclaration(statement)) {
        type.parameters = parametersOf(statement);
      }
    }
  }
  for (const type of Object.values(types)) {
    delete type.file;
    const words = type.text.match(/(?<![\w"])[A-Z]\w*/g) ?? [];
    type.mentions = [...new Set(words)].filter((word) =>
      Object.hasOwn(types, word)
    );
  }
  return types;
}

function statementsOf(file) {
  const { outputText } = ts.transpileDeclaration(readFileSync(file, "utf8"), {
    compilerOptions: { removeComments: true, strict: true },
  });
  return ts.createSourceFile(
    "types.d.ts",
    outputText,
    ts.ScriptTarget.Latest,
    true,
  ).statements;
}

/** A type's parameters as an alias declares them, and as it passes them on. */
function parametersOf({ typeParameters }) {
  const list = (part) =>
    typeParameters ? `<${typeParameters.map(part).join(", ")}>` : "";
  return [list((each) => each.getText()), list(({ name }) => name.text)];
}
