// Inlay's lines in a built script: what is in it, under which terms, and the code.

import {
  builtLine,
  CALL,
  functionOf,
  KEEP_FORMAT,
  sealed,
} from "../../link/block.ts";

export interface Contents {
  /** The body of a function that takes `Main`, of `shipped/bundle/start.ts`, and gives `$inlay`. */
  program: string;
  /** The licences, as comments. */
  terms: string[];
  externals: string[];
  hasSection: boolean;
  /** The script's exports and their variables, if a module imports it. */
  exports: Map<string, string>;
  /** Statements that the script's code needs. */
  declarations: string[];
}

export function writeBlock(contents: Contents): string[] {
  const { program, terms, externals, exports, declarations } = contents;
  const literal = (text: string) => JSON.stringify(text);
  const main = [
    `call: ${CALL}`,
    "meta: import.meta",
    "import: (id, options) => import(id, options)",
    `externals: { ${
      [...new Set(externals)].map((each) =>
        `${literal(each)}: () => import(${literal(each)})`
      ).join(", ")
    } }`,
    `exports: { ${
      [...exports].map(([name, local]) =>
        `get ${literal(name)}() { return ${local}; }`
      ).join(", ")
    } }`,
  ];
  return sealed([
    builtLine(contents.hasSection),
    ...terms,
    ...declarations.map((line) => KEEP_FORMAT + line),
    `${KEEP_FORMAT}function ${CALL}(id) { return (${CALL}.link ??= ${
      functionOf(program)
    }({ ${main.join(", ")} }))(id); }`,
  ]);
}
