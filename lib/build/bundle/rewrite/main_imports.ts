// The main script stays out of the bundle. Its imports become calls of `$inlay`,
// and a stand-in with the same imports, on the same lines, is the bundle's entry.
//
//   import chalk, { level } from "chalk";
//   const { default: chalk, level } = await $inlay("chalk");

import ts from "typescript";
import {
  applyEdits,
  codeError,
  type Edit,
  keepingLines,
} from "../../../code/edits.ts";
import { type Import, isInert, typeOf } from "../../../code/imports.ts";
import { type Code, replace } from "../../../code/parse.ts";
import { quote } from "../../../error.ts";
import { CALL } from "../../../link/block.ts";
import { needingFiles } from "../refusal.ts";
import { rename } from "./requires.ts";

/** A name that the script takes from a module. `*` is the whole. */
interface Name {
  imported: string;
  local: string;
  /** For `export … from`, the name that it is passed on under. */
  exported?: string;
}

/** An import of the script's that the bundle answers. */
export interface Link {
  found: Import;
  /** What `$inlay` is asked for. */
  id: string;
  /** Its attributes, as in `{ type: "json" }`. */
  attributes: string;
  taken: Name[];
}

export function linksOf(code: Code, imports: Import[]): Link[] {
  const links = imports.map((found, index): Link => {
    const { kind, specifier } = found;
    const type = typeOf(found);
    const id = specifier + (type ? ` as ${type}` : "") +
      (kind === "call" ? " later" : "");
    return {
      found,
      id,
      attributes: type ? `{ type: "${type}" }` : "",
      taken: takenBy(code, found, index),
    };
  });
  return links;
}

function takenBy(
  code: Code,
  { node, bindings, specifier }: Import,
  index: number,
): Name[] {
  if (!ts.isExportDeclaration(node)) {
    return bindings.filter(({ valueUses }) => valueUses.length > 0)
      .map(({ imported, local }) => ({ imported, local: local.text }));
  }
  const clause = node.exportClause;
  if (!clause) {
    throw needingFiles(
      codeError(
        code,
        node.getStart(),
        `exports all of ${quote(specifier!)}; name each export`,
      ),
    );
  }
  const elements = ts.isNamespaceExport(clause)
    ? [clause]
    : clause.elements.filter(({ isTypeOnly }) => !isTypeOnly);
  return elements.map((element, i) => ({
    imported: ts.isExportSpecifier(element)
      ? (element.propertyName ?? element.name).text
      : "*",
    local: `$export${index}_${i}`,
    exported: element.name.getText(),
  }));
}

/** The bundle's entry point. `lineOf` gives an import's line in the source. */
export function standInFor(
  links: Link[],
  lineOf: (link: Link) => number,
  first: string,
): string {
  const lines = [`import ${JSON.stringify(first)};`];
  const [modules, required] = [
    new Map<string, string[] | string>(),
    [] as string[],
  ];
  const live: string[] = [];
  const add = (link: Link, text: string) => {
    // Earlier lines are never added to, so that the order of the imports holds.
    const at = Math.max(lineOf(link), lines.length) - 1;
    lines[at] = (lines[at] ?? "") + text;
  };

  for (
    const link of links.filter(({ found }) =>
      ts.isStatement(found.node) && found.kind !== "require"
    )
  ) {
    const from = JSON.stringify(link.found.specifier) +
      (link.attributes && ` with ${link.attributes}`);
    if (link.taken.length === 0) add(link, `import ${from};`);
    let offered = modules.get(link.id) ?? [];
    for (const { imported, local } of link.taken) {
      const [name, own] = [JSON.stringify(imported), `$${live.length}`];
      add(
        link,
        `import ${
          imported === "*" ? `* as ${own}` : `{ ${name} as ${own} }`
        } from ${from};`,
      );
      live.push(`get ${local}() { return ${own}; }`);
      if (imported === "*") offered = own;
      else if (
        typeof offered !== "string" &&
        !offered.some((each) => each.startsWith(`${name}:`))
      ) {
        offered.push(`${name}: ${own}`);
      }
    }
    modules.set(link.id, offered);
  }
  for (const [index, link] of links.entries()) {
    const { kind, specifier } = link.found;
    if (kind !== "call" && kind !== "require") continue;
    const options = link.attributes && `, { with: ${link.attributes} }`;
    const at = lineOf(link) - 1;
    lines[at] = `${lines[at] ?? ""}function later${index}() { return ${
      kind === "call" ? "import" : kind
    }(${JSON.stringify(specifier)}${options}); }`;
    if (kind === "call") modules.set(link.id, `later${index}()`);
    else required.push(`${JSON.stringify(link.id)}: later${index}`);
  }

  const table = [...modules].map(([id, offered]) =>
    `${JSON.stringify(id)}: () => (${
      typeof offered === "string" ? offered : `{ ${offered} }`
    })`
  );
  return `${Array.from(lines, (line) => line ?? "").join("\n")}
export function offer() { return { modules: { ${table} }, required: { ${required} }, $inlayLive: 0, live: { ${live} } }; }`;
}

/** The script's code with its imports as calls. `isLive` picks the names that must be read anew at each use. */
export function withCalls(
  code: Code,
  links: Link[],
  { isLive, mustStart, more }: {
    isLive(local: string): boolean;
    mustStart: boolean;
    more: Edit[];
  },
): string {
  const { tree, text } = code;
  const edits = [...more];
  const firstToRun = tree.statements.find((statement) => !isInert(statement));
  const hoisted: string[] = [];
  let isStarted = false;

  for (const link of links) {
    const { kind, node, bindings } = link.found;
    const id = JSON.stringify(link.id);
    if (!ts.isImportDeclaration(node) && !ts.isExportDeclaration(node)) {
      const call = ts.isImportEqualsDeclaration(node) ? undefined : node;
      const made = `${CALL}${kind === "require" ? ".require" : ""}(${id})`;
      edits.push(
        keepingLines(
          text,
          replace(
            node,
            call
              ? made
              : `const ${
                (node as ts.ImportEqualsDeclaration).name.text
              } = ${made};`,
          ),
        ),
      );
      continue;
    }
    // An import is there from the start, but a `const` only from its own line on.
    const isLate = firstToRun && firstToRun.pos < node.pos;
    if (isLate) hoisted.push(declarationOf(link));
    edits.push(
      keepingLines(text, replace(node, isLate ? ";" : declarationOf(link))),
    );
    isStarted = true;

    for (
      const { local, valueUses } of bindings.filter(({ imported, local }) =>
        imported !== "*" && isLive(local.text)
      )
    ) {
      const uses = valueUses.filter(({ parent }) =>
        !ts.isExportSpecifier(parent)
      );
      edits.push(
        ...uses.map((use) => rename(use, `${CALL}.live.${local.text}`)),
      );
    }
  }
  if (mustStart && !isStarted) hoisted.push(`await ${CALL}();`);
  if (hoisted.length > 0) {
    const start = firstToRun!.getStart();
    edits.push({ start, end: start, text: hoisted.join(" ") + " " });
  }
  return applyEdits(text, edits);
}

function declarationOf({ id, taken }: Link): string {
  const call = `await ${CALL}(${JSON.stringify(id)})`;
  const keyOf = (name: string) =>
    /^[\w$]+$/.test(name) ? name : JSON.stringify(name);
  const named = taken.filter(({ imported }) => imported !== "*")
    .map(({ imported, local }) =>
      imported === local ? local : `${keyOf(imported)}: ${local}`
    );
  const whole = taken.find(({ imported }) => imported === "*");
  const exports = taken.flatMap(({ local, exported }) =>
    exported ? `${local} as ${exported}` : []
  );

  const statements = [
    ...whole ? [`const ${whole.local} = ${call};`] : [],
    ...named.length > 0
      ? [`const { ${named.join(", ")} } = ${whole?.local ?? call};`]
      : [],
    ...exports.length > 0 ? [`export { ${exports.join(", ")} };`] : [],
  ];
  return statements.join(" ") || `${call};`;
}
