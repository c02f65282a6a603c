// The plain build: from a project to one file that runs from memory.

import { encodeBase64 } from "@std/encoding/base64";
import { checkParses } from "../../code/compile/javascript.ts";
import { entryPointOf, namesTaken } from "../../code/imports.ts";
import { kindOf } from "../../code/parse.ts";
import { sectionSpans } from "../../code/sections.ts";
import { quote } from "../../error.ts";
import { fromUtf8, toBytes } from "../../format/text.ts";
import { insertLines } from "../../link/block.ts";
import { link, type Taken, usedOf } from "../../link/link.ts";
import type { Parts } from "../../link/parts.ts";
import { checkEntries, COMPILED } from "../../pack/language.ts";
import { unpack } from "../../pack/mod.ts";
import { openProject } from "../../project/mod.ts";
import { readText } from "../../project/read.ts";
import type { Manifest } from "../../shipped/bundle/host.ts";
import { chainReusing } from "../compress.ts";
import type { BuildOptions, Built } from "../findings.ts";
import { withHeader } from "../header.ts";
import { termsOf } from "../licences.ts";
import { forQuickStart, hintFor, isLarge } from "../quick_start.ts";
import { writeBlock } from "./block.ts";
import { type Bundle, bundle } from "./bundle.ts";
import { type Bundled, identifier, newBundled } from "./bundled.ts";
import { contentsOf } from "./contents.ts";
import { type MainScript, mainScriptOf } from "./main_script.ts";
import { commentsToKeep } from "./notices.ts";
import { needingFiles } from "./refusal.ts";
import { exportsOf } from "./rewrite/main_exports.ts";
import { standInFor, withCalls } from "./rewrite/main_imports.ts";
import { HOST } from "./rewrite/module.ts";
import { INLAY, virtual } from "./virtual.ts";
import { bunfigWarnings } from "./warnings/edges.ts";

export async function build(
  file: string,
  options: BuildOptions & { externals: string[] },
): Promise<Built> {
  const { out, previous, parts, externals } = options;
  const project = openProject(file);
  const context = {
    ...options,
    project,
    chain: await chainReusing(previous),
    identify: identifier(project),
    isExternal: (specifier: string) =>
      externals.some((each) =>
        specifier === each || specifier.startsWith(`${each}/`)
      ),
  };
  const module = {
    ...newBundled(
      context,
      project.main,
      unpack({ file, text: readText(project.main) }),
    ),
    file,
  };
  const main = await mainScriptOf(module, out, context);
  const exports = exportsOf(main.code);
  const isCarrying = Object.keys(module.carried).length > 0;

  const direct = inlayLinksOf(main, parts);
  const isAlone = !isCarrying && direct.length === main.links.length;
  const bundled = isAlone ? undefined : await bundle(
    {
      ...context,
      exported: [...exports.locals.keys()],
      standIn: standInFor(main.links, main.lineOf, virtual("start")),
    },
    module,
  );
  const modules = [module, ...bundled?.modules ?? []];
  const isInCycle = !!bundled?.isInCycle;

  const code = withCalls(main.code, main.links, {
    isLive: (local) => isInCycle || !!bundled?.changing.has(local),
    mustStart: isCarrying ||
      main.links.some(({ found }) => found.kind === "require"),
    more: [...main.edits, ...isInCycle ? exports.edits : []],
  });
  const contents = {
    file,
    text: forQuickStart({ file, text: code }, context.chain),
  };
  let { text } = contents;

  const taken = modules.flatMap(({ inlay }) => inlay);
  // Where Deno found Inlay under another name, any of it may be used.
  const unseen = [...bundled?.inlay ?? []]
    .filter((each) => !taken.some(({ entryPoint }) => entryPoint === each))
    .map((entryPoint) => ({ specifier: entryPoint, entryPoint }));
  const used = usedOf(parts, isAlone ? direct : [...taken, ...unseen]);
  const inlay = used.size > 0
    ? link(parts, used, {
      previous: previous && fromUtf8(previous),
      compresses: !isLarge(text),
    })
    : undefined;
  if (inlay || bundled || main.declarations.length > 0) {
    const compressed = (text: string) =>
      encodeBase64(context.chain.encoding("br")!.encode!(toBytes(text)));
    const launcher = bundled
      ? launcherOf(bundled, modules, inlay?.call, parts, compressed)
      : inlay?.call;
    text = insertLines(
      contents,
      writeBlock({
        program: `"use strict";${hintFor(text)}return ${launcher}`,
        terms: termsOf(
          bundled?.packages ?? [],
          inlay?.notices ?? [parts.notice],
          commentsToKeep(modules.slice(1)),
        ),
        externals: bundled?.externals ?? [],
        hasSection: sectionSpans(contents).some(([, end]) =>
          !text.slice(end).trim()
        ),
        exports: isInCycle ? exports.locals : new Map(),
        declarations: main.declarations,
      }),
    );
  }

  if (options.runtimes) text = withHeader(text, options.runtimes, out);
  checkEntries(contents, text);
  try {
    checkParses({ file, text }, {}, kindOf(out), "module");
  } catch (error) {
    // CommonJS allows syntax that a module forbids.
    throw main.isCommonJs ? needingFiles(error as Error) : error;
  }
  return {
    text,
    contents: contentsOf(
      contents,
      inlay?.call.length ?? 0,
      bundled,
      context.identify,
    ),
    modules,
    notes: [
      ...[...bundled?.absent ?? []].sort().map((name) =>
        `${
          quote(name)
        } is not installed, so importing it fails in the result too.`
      ),
      ...(bundled?.mistakes ?? []).map((each) => `Warning: ${each}`),
      ...main.hasMoved ? [COMPILED] : [],
    ],
    warnings: [
      ...new Set([
        ...bunfigWarnings(project),
        ...inOrderOfUse(modules),
        ...bundled?.warnings ?? [],
      ]),
    ],
  };
}

/** The warnings of the author's own modules come first, then the first warning of each package. */
function inOrderOfUse(modules: Bundled[]): string[] {
  const all = modules.flatMap(({ file, package: holder, warnings }) =>
    warnings.map(({ line, predicate }) => ({
      label: holder?.label,
      text: `${file}:${line} ${predicate}`,
    }))
  );
  const firsts = all.filter(({ label }, i) => label !== all[i - 1]?.label);
  return [...all.filter(({ label }) => !label), ...firsts, ...all].map((
    { text },
  ) => text);
}

/** The imports that Inlay answers with no bundle. A fault in an import is left to the bundler to word. */
function inlayLinksOf({ code, links }: MainScript, { shared }: Parts): Taken[] {
  return links.flatMap(({ found, id }) => {
    const entryPoint = entryPointOf(code, found) ?? "";
    const offered = Object.keys(shared.exports[entryPoint] ?? {});
    const names = namesTaken(found);
    const isDirect = found.kind === "statement" && id === found.specifier &&
      offered.length > 0 &&
      (names ?? []).every((name) => offered.includes(name));
    return isDirect ? { specifier: id, entryPoint, names } : [];
  });
}

function launcherOf(
  bundled: Bundle,
  modules: Bundled[],
  inlay: string | undefined,
  parts: Parts,
  compressed: (text: string) => string,
): string {
  const withSections = modules.filter(({ section }) => section !== undefined);
  const manifest: Manifest = {
    sections: withSections.map(({ id }) => id),
    carried: Object.assign({}, ...modules.map(({ carried }) => carried)),
  };
  // Importing `inlay/record` has an effect, so it is loaded when it is used.
  const entryPoints = [...bundled.inlay].filter((each) =>
    each !== "inlay/record"
  ).sort();
  const program = `"use strict";return async function($inlayLaunch){
const ${HOST}=${parts.host}($inlayLaunch,${JSON.stringify(manifest)});
const require=${HOST}.scope("").require;
const ${INLAY}={${
    entryPoints.map((each) => `"${each}":await $inlayLaunch.inlay("${each}")`)
  }};
await (async function(){\n${bundled.code}\n})();
return ${HOST}.offer.modules}`;
  const sections = withSections.map(({ section }) => compressed(section!));
  return `${parts.start}(arguments[0],${inlay ?? 0},"${compressed(program)}",${
    JSON.stringify(sections)
  })`;
}
