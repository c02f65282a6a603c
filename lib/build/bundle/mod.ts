// The plain build: from a project to one file that runs from memory.

import { encodeBase64 } from "@std/encoding/base64";
import { join } from "@std/path";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import type { Script } from "../../code/edits.ts";
import { namesTaken } from "../../code/imports.ts";
import { checkParses } from "../../code/javascript.ts";
import { kindOf } from "../../code/parse.ts";
import { DENO_CONFIGS, findAbove, settingsOf } from "../../code/project.ts";
import { entryPointOf } from "../../code/specifier.ts";
import { quote } from "../../error.ts";
import { fromUtf8, toBytes } from "../../format/text.ts";
import { insertLines } from "../../link/block.ts";
import { link, usedOf } from "../../link/link.ts";
import type { Parts } from "../../link/parts.ts";
import { checkEntries, COMPILED } from "../../pack/language.ts";
import { unpack } from "../../pack/mod.ts";
import type { Manifest } from "../../shipped/bundle/host.ts";
import { chainReusing } from "../compress.ts";
import { askDeno, type DenoGraph } from "../deno.ts";
import type { BuildOptions, Built } from "../findings.ts";
import { termsOf } from "../licences.ts";
import { forQuickStart, hintFor, isLarge } from "../quick_start.ts";
import { writeBlock } from "./block.ts";
import { type Bundle, bundle } from "./bundle.ts";
import { type Bundled, identifier, newBundled } from "./bundled.ts";
import { contentsOf } from "./contents.ts";
import { bunfigWarnings } from "./warnings/edges.ts";
import { type MainScript, mainScriptOf } from "./main_script.ts";
import { commentsToKeep } from "./notices.ts";
import type { Project } from "./plugin.ts";
import { exportsOf } from "./rewrite/main_exports.ts";
import { standInFor, withCalls } from "./rewrite/main_imports.ts";
import { HOST } from "./rewrite/module.ts";
import { INLAY, virtual } from "./virtual.ts";

export async function build(
  script: Script,
  options: BuildOptions & { externals: string[] },
): Promise<Built> {
  const path = realpathSync(script.file);
  const hasConfig = findAbove(path, DENO_CONFIGS) !== undefined;
  let asked: { graph?: DenoGraph } | undefined;
  let scratch: string | undefined;
  try {
    return await buildIn(script, options, {
      ...options,
      main: path,
      entry: `${path}.entry.mjs`,
      chain: await chainReusing(options.previous),
      identify: identifier(path, (file) => asked?.graph?.packageHolding(file)),
      isExternal: (specifier) =>
        options.externals.some((each) =>
          specifier === each || specifier.startsWith(`${each}/`)
        ),
      isDeno: () => hasConfig || asked?.graph !== undefined,
      deno: () => (asked ??= { graph: askDeno(path) }).graph,
      scratch: () => scratch ??= mkdtempSync(join(tmpdir(), "inlay-")),
    });
  } finally {
    if (scratch) rmSync(scratch, { recursive: true });
  }
}

async function buildIn(
  script: Script,
  { out, previous, parts }: BuildOptions,
  project: Omit<Project, "standIn" | "exported">,
): Promise<Built> {
  const { file } = script;
  const settings = settingsOf(project.main);
  const module = {
    ...newBundled(project.main, unpack(script), project.identify(project.main)),
    file,
  };
  const main = await mainScriptOf(module, out, settings, project);
  const exports = exportsOf(main.code);
  const isCarrying = Object.keys(module.carried).length > 0;

  const isAlone = !isCarrying && needsOnlyInlay(main, parts);
  const bundled = isAlone ? undefined : await bundle(
    {
      ...project,
      exported: [...exports.locals.keys()],
      standIn: standInFor(main.links, main.lineOf, virtual("start")),
    },
    module,
    settings,
  );
  const modules = [module, ...bundled?.modules ?? []];
  const isInCycle = !!bundled?.isInCycle;

  const code = withCalls(main.code, main.links, {
    isLive: (local) => isInCycle || !!bundled?.changing.has(local),
    mustStart: isCarrying ||
      main.links.some(({ found }) => found.kind === "require"),
    more: [...main.erasures, ...isInCycle ? exports.edits : []],
  });
  const contents = {
    file,
    text: forQuickStart({ file, text: code }, project.chain),
  };
  let { text } = contents;

  const taken = modules.flatMap(({ inlay }) => inlay);
  // One that an import map has renamed is not seen to be Inlay, so all of it is taken.
  const unseen = [...bundled?.inlay ?? []].filter((each) =>
    !taken.some(([name]) => name === each)
  );
  const used = isAlone
    ? directlyUsed(main, parts)
    : usedOf(parts, [...taken, ...unseen.map((each): [string] => [each])]);
  const inlay = used.size > 0
    ? link(parts, used, {
      previous: previous && fromUtf8(previous),
      compresses: !isLarge(text),
    })
    : undefined;
  if (inlay || bundled) {
    const compressed = (text: string) =>
      encodeBase64(project.chain.encoding("br")!.encode!(toBytes(text)));
    const launcher = bundled
      ? launcherOf(bundled, modules, inlay?.call, parts, compressed)
      : inlay!.call;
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
        exports: isInCycle ? exports.locals : new Map(),
        declarations: main.declarations,
      }),
    );
  }

  checkEntries(contents, text);
  checkParses({ file, text }, {}, kindOf(out));
  return {
    text,
    contents: contentsOf(
      contents,
      inlay?.call.length ?? 0,
      bundled,
      project.identify,
    ),
    modules,
    notes: [
      ...[...bundled?.absent ?? []].sort().map((name) =>
        `${
          quote(name)
        } is not installed, so importing it fails in the result too.`
      ),
      ...main.hasMoved ? [COMPILED] : [],
    ],
    warnings: [
      ...new Set([
        ...bunfigWarnings(project.main),
        ...inOrderOfUse(modules),
        ...bundled?.warnings ?? [],
      ]),
    ],
  };
}

/** The author's own come first, and then the first of each package. */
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

/** Such a script needs no bundle. A fault in an import is left to the bundler to word. */
function needsOnlyInlay({ links }: MainScript, { shared }: Parts): boolean {
  return links.every(({ found, id }) => {
    const entryPoint = entryPointOf(id) ?? "";
    const offered = Object.keys(shared.exports[entryPoint] ?? {});
    return found.kind === "statement" && offered.length > 0 &&
      (namesTaken(found) ?? []).every((name) => offered.includes(name));
  });
}

function directlyUsed(
  { links }: MainScript,
  parts: Parts,
): Map<string, Set<string>> {
  return usedOf(parts, links.map(({ id, found }) => [id, namesTaken(found)]));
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
