// The main script in the language of the output, and what it imports.

import ts from "typescript";
import { hasDecorators, hasJsx } from "../../code/compile/compile.ts";
import { type Edit, keepingLines } from "../../code/edits.ts";
import { commonJsPrelude, formatOfCode } from "../../code/format.ts";
import { type Import, importsOf, isImportMeta } from "../../code/imports.ts";
import {
  type Code,
  findAll,
  groupBy,
  kindOf,
  lineAt,
  parseCode,
  replace,
  wrapped,
} from "../../code/parse.ts";
import { CALL, functionOf } from "../../link/block.ts";
import { inLanguageOf } from "../../pack/language.ts";
import { refuseOwnName } from "../../pack/rewrite.ts";
import { isPartOfRuntime } from "../../project/resolve.ts";
import type { Bundled, Context } from "./bundled.ts";
import type { Job } from "./plugin.ts";
import { type Link, linksOf } from "./rewrite/main_imports.ts";
import { prepareMain } from "./rewrite/module.ts";
import { OWN_REQUIRE } from "./rewrite/requires.ts";

/** Node has `import.meta.main` only from 22.18 on. */
const SET_MAIN =
  `function ${CALL}Main(meta) { try { meta.main ??= globalThis.process.getBuiltinModule("module").createRequire(meta.url).resolve(globalThis.process.argv[1]) === meta.filename; } catch { meta.main = false; } }`;

export interface MainScript {
  code: Code;
  hasMoved: boolean;
  isCommonJs: boolean;
  links: Link[];
  /** The line that an import has in the source. */
  lineOf(link: Link): number;
  /** They add the prelude, and take out the imports that only give types. */
  edits: Edit[];
  /** Statements for the marked lines, which the code needs. */
  declarations: string[];
}

export async function mainScriptOf(
  module: Bundled,
  out: string,
  context: Context & Pick<Job, "isExternal" | "parts">,
): Promise<MainScript> {
  const settings = context.project.settingsOf(module.location);
  refuseOwnName(parseCode(module));
  const source = parseCode({
    ...module,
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
  const keyOf = ({ kind, specifier }: Import) => `${kind} ${specifier}`;
  const typed = groupBy(importsOf(source, settings), keyOf);
  const format = formatOfCode(source);
  const prelude = commonJsPrelude(code, format);
  const asksIfMain = prelude.join().includes("import.meta.main") ||
    (code.identifiers("main").length > 0 &&
      findAll(code.tree, isImportMeta).length > 0);
  if (asksIfMain) prelude.unshift(`${CALL}Main(import.meta);`);
  // A computed import stays the runtime's own, and on Bun must not download.
  const computed = importsOf(code).filter(({ specifier, kind }) =>
    specifier === undefined || kind === "resolve"
  ).map(({ argument }) => argument).concat(
    code.identifiers(OWN_REQUIRE).flatMap(({ parent }) =>
      ts.isCallExpression(parent) && parent.expression.getText() === OWN_REQUIRE
        ? parent.arguments.slice(0, 1)
        : []
    ),
  );
  const start = code.tree.statements[0]?.getStart() ?? 0;

  return {
    code,
    hasMoved,
    isCommonJs: format === "commonjs",
    links: linksOf(code, imports.filter(({ isType }) => !isType)),
    lineOf({ found }) {
      if (!hasMoved) return lineAt(code, found.node);
      const [same] = typed.get(keyOf(found)) ?? [];
      return same ? lineAt(source, same.node) : 1;
    },
    edits: [
      { start, end: start, text: prelude.map((each) => `${each} `).join("") },
      ...computed.flatMap((argument) => wrapped(argument, `${CALL}Local`)),
      ...imports.filter(({ isType }) => isType).map(({ node }) =>
        erasure(code, node)
      ),
    ],
    declarations: [
      ...asksIfMain ? [SET_MAIN] : [],
      ...computed.length > 0
        ? [
          `function ${CALL}Local(id) { return ${
            functionOf(`return ${context.parts.localOnly}`)
          }()(id, import.meta.url); }`,
        ]
        : [],
      // They stand in for imported types that the script exports again.
      ...exportedTypes.map(({ local }) => `type ${local.text} = unknown;`),
    ],
  };
}

/** The statement above may have no semicolon, and must not run on. */
function erasure({ text }: Code, node: ts.Node): Edit {
  const endsAbove = node.pos > 0 && text[node.end - 1] === ";" &&
    text[node.pos - 1] !== ";";
  return keepingLines(text, replace(node, endsAbove ? ";" : ""));
}
