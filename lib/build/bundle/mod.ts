// From a project to one file.

import { encodeBase64 } from "@std/encoding/base64";
import { realpathSync } from "node:fs";
import type { Script } from "../../code/edits.ts";
import { namesTaken } from "../../code/imports.ts";
import { checkParses } from "../../code/javascript.ts";
import { kindOf } from "../../code/parse.ts";
import {
  DENO_CONFIGS,
  findAbove,
  type Settings,
  settingsOf,
} from "../../code/project.ts";
import { entryPointOf } from "../../code/specifier.ts";
import { fromUtf8, toBytes } from "../../format/text.ts";
import { insertLines } from "../../pack/block.ts";
import { checkEntries } from "../../pack/language.ts";
import { link } from "../../pack/link.ts";
import { unpack } from "../../pack/mod.ts";
import type { Parts } from "../../pack/parts.ts";
import { writeBlock } from "./block.ts";
import { type Bundle, bundle } from "./bundle.ts";
import { chainReusing } from "../compress.ts";
import type { Module } from "../findings.ts";
import { type MainScript, mainScriptOf } from "./main_script.ts";
import { commentsToKeep } from "./notices.ts";
import { forQuickStart, hintFor } from "../quick_start.ts";
import { contentsOf } from "./contents.ts";
import { askDeno, type DenoGraph } from "../deno.ts";
import { placer } from "./places.ts";
import { newModule, type Project } from "./plugin.ts";
import { virtual } from "./virtual.ts";
import { exportsOf } from "./rewrite/main_exports.ts";
import { standInFor, withCalls } from "./rewrite/main_imports.ts";

export interface BuildOptions {
  /** The name that the result will have, and what is there now. */
  out: string;
  previous?: Uint8Array;
  externals: string[];
  keepsOverrides: boolean;
  parts: Parts;
}

export interface Built {
  text: string;
  hasMoved: boolean;
  contents: [what: string, size: number][];
  /** The main script, and every module that went in. */
  modules: Module[];
}

export async function build(
  script: Script,
  options: BuildOptions,
): Promise<Built> {
  const path = realpathSync(script.file);
  let asked: { graph?: DenoGraph } | undefined;
  try {
    return await buildIn(script, options, {
      main: path,
      entry: `${path}.inlay.mjs`,
      parts: options.parts,
      keepsOverrides: options.keepsOverrides,
      chain: await chainReusing(options.previous),
      placeOf: placer(path, (file) => asked?.graph?.packageHolding(file)),
      isExternal: (specifier) =>
        options.externals.some((each) =>
          specifier === each || specifier.startsWith(`${each}/`)
        ),
      isDeno: findAbove(path, DENO_CONFIGS) !== undefined,
      deno: () => (asked ??= { graph: askDeno(path) }).graph,
      hasAskedDeno: () => asked?.graph !== undefined,
    });
  } finally {
    asked?.graph?.close();
  }
}

async function buildIn(
  script: Script,
  { out, previous, parts }: BuildOptions,
  project: Omit<Project, "standIn" | "exported">,
): Promise<Built> {
  const { file } = script;
  const settings: Settings = settingsOf(project.main);
  const module = { ...newModule(project.main, unpack(script), project), file };
  const main = await mainScriptOf(module, out, settings, project);
  const exports = exportsOf(main.code);
  const isCarrying = Object.keys(module.carried).length > 0;

  const direct = isCarrying ? undefined : inlayAlone(main, parts);
  const bundled = direct ? undefined : await bundle({
    ...project,
    exported: [...exports.locals.keys()],
    standIn: standInFor(main.links, main.lineOf, virtual("start")),
  }, settings);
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

  const used = direct ?? bundled!.inlay;
  const inlay = used.size > 0
    ? link(parts, used, previous && fromUtf8(previous))
    : undefined;
  if (inlay || bundled) {
    const compressed = (text: string) =>
      encodeBase64(project.chain.encodings.get("br")!.encode!(toBytes(text)));
    text = insertLines(
      contents,
      writeBlock({
        program: `"use strict";${hintFor(text)}return ${
          bundled
            ? launcherOf(bundled, modules, inlay?.call, parts, compressed)
            : inlay!.call
        }`,
        packages: bundled?.packages ?? [],
        notices: inlay?.notices ?? [parts.notice],
        comments: commentsToKeep(modules.slice(1)),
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
    hasMoved: main.hasMoved,
    contents: contentsOf(
      contents,
      inlay?.call.length ?? 0,
      bundled,
      project.placeOf,
    ),
    modules,
  };
}

/** What a script takes from Inlay, if it needs nothing else, and so no bundle. */
function inlayAlone(
  { links }: MainScript,
  { shared }: Parts,
): Map<string, Set<string>> | undefined {
  const used = new Map<string, Set<string>>();
  for (const { found, id } of links) {
    const offered = Object.keys(shared.exports[entryPointOf(id) ?? ""] ?? {});
    const names = namesTaken(found) ?? offered;
    // The bundler words the faults, and puts the effect of `inlay/record` in its turn.
    const isPlain = found.kind === "statement" && offered.length > 0 &&
      names.every((name) => offered.includes(name));
    if (!isPlain) return undefined;
    used.set(id, new Set([...used.get(id) ?? [], ...names]));
  }
  return used;
}

function launcherOf(
  bundled: Bundle,
  modules: Module[],
  inlay: string | undefined,
  parts: Parts,
  compressed: (text: string) => string,
): string {
  const withSections = modules.filter(({ section }) => section !== undefined);
  const program = bundled.program({
    sections: withSections.map(({ id }) => id),
    carried: Object.assign({}, ...modules.map(({ carried }) => carried)),
  });
  const sections = withSections.map(({ section }) => compressed(section!));
  return `${parts.start}(arguments[0],${inlay ?? 0},"${compressed(program)}",${
    JSON.stringify(sections)
  })`;
}
