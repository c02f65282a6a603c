// The main script in the language of the output, and what it imports.

import ts from "typescript";
import { hasDecorators, hasJsx } from "../../code/compile.ts";
import { type Edit, keepingLines } from "../../code/edits.ts";
import { type Import, importsOf, isPartOfRuntime } from "../../code/imports.ts";
import { type Code, kindOf, parseCode, replace } from "../../code/parse.ts";
import type { Settings } from "../../code/project.ts";
import { lineOf } from "../../format/text.ts";
import { inLanguageOf } from "../../pack/language.ts";
import { refuseOwnName } from "../../pack/rewrite.ts";
import type { Bundled } from "./bundled.ts";
import { type Link, linksOf } from "./rewrite/main_imports.ts";
import { type Context, prepareMain } from "./rewrite/module.ts";

export interface MainScript {
  code: Code;
  hasMoved: boolean;
  links: Link[];
  /** The line that an import has in the source. */
  lineOf(link: Link): number;
  /** They take out the imports that only give types. */
  erasures: Edit[];
  /** Types that stand in for imported ones which the script exports again. */
  declarations: string[];
}

export async function mainScriptOf(
  module: Bundled,
  out: string,
  settings: Settings,
  context: Context & { isExternal(specifier: string): boolean },
): Promise<MainScript> {
  refuseOwnName(parseCode(module));
  const source = parseCode({
    file: module.file,
    text: await prepareMain(module, kindOf(module.file), context),
  });
  // The result runs where no tsconfig.json says what these mean.
  const needsSettings = hasJsx(source) ||
    settings.useDefineForClassFields === false ||
    (!!settings.experimentalDecorators && hasDecorators(source));
  const { code, hasMoved } = await inLanguageOf(
    out,
    source,
    settings,
    needsSettings,
  );

  // Only the bundle's `node:fs` knows the files that are carried.
  const readsCarried = Object.keys(module.carried).length > 0;
  function isBuiltIn({ kind, specifier }: Import): boolean {
    if (specifier === undefined || kind === "resolve") return false;
    if (/^(node:)?fs\b/.test(specifier) && isPartOfRuntime(specifier)) {
      return readsCarried;
    }
    return kind === "require" && !isPartOfRuntime(specifier) ||
      !(isPartOfRuntime(specifier) || context.isExternal(specifier));
  }
  const imports = importsOf(code, settings).filter(isBuiltIn);
  const exportedTypes = imports.flatMap(({ bindings }) => bindings).filter((
    { valueUses, typeUses },
  ) =>
    valueUses.length === 0 &&
    typeUses.some(({ parent }) => ts.isExportSpecifier(parent))
  );
  const typed = importsOf(source, settings);

  return {
    code,
    hasMoved,
    links: linksOf(code, imports.filter(({ isType }) => !isType)),
    lineOf({ found }) {
      const same = typed.find(({ specifier, kind }) =>
        specifier === found.specifier && kind === found.kind
      );
      return lineOf(code.text, found.node.getStart()) * Number(!hasMoved) ||
        lineOf(source.text, same?.node.getStart() ?? 0);
    },
    erasures: imports.filter(({ isType }) => isType).map(({ node }) =>
      keepingLines(
        code.text,
        replace(
          node,
          code.text[node.end - 1] === ";" && code.text[node.pos - 1] !== ";" &&
            node.pos > 0
            ? ";"
            : "",
        ),
      )
    ),
    declarations: exportedTypes.map(({ local }) =>
      `type ${local.text} = unknown;`
    ),
  };
}
