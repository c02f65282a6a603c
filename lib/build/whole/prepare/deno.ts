// The config by which Deno loads a tree. It sends every import to a file of the
// tree, so that Deno never needs the network.

import { join } from "@std/path";
import { posix } from "node:path";
import type { Project } from "../../../project/mod.ts";
import {
  DENO_CONFIGS,
  isRemote,
  type Json,
  slashed,
} from "../../../project/read.ts";
import { guessesFor } from "../../../shipped/hooks/guess.ts";
import {
  type Aliases,
  DENO_CONFIG,
  type Plan,
  SIDE,
  type Start,
} from "../../../shipped/whole/plan.ts";
import type { Gathered } from "../files/gather.ts";
import type { Tree } from "../files/tree.ts";
import type { Vertex } from "../graph/graph.ts";
import { settingsFor } from "../graph/module.ts";
import { inlayPath } from "./inlay.ts";

/** Stands for a module that only gives types, which Deno loads though it never runs. */
const EMPTY = `${SIDE}/empty.js`;

/** With these, Deno finds and runs what Bun and Node do. */
const LENIENT = ["sloppy-imports", "detect-cjs"];

export function addDenoConfig(
  { root, tree, graph: { project } }: Gathered,
  plan: Plan,
  scripts: Map<string, Vertex>,
  placeOf: (location: string) => string,
): void {
  const { main, denoConfig } = project;
  const imports = { ...plan.imports };
  const scopes = structuredClone(plan.scopes);
  for (const [location, { unshipped, typeImports }] of scripts) {
    const place = placeOf(location);
    const isMissing = (specifier: string) =>
      specifier[0] !== "." ||
      !guessesFor(posix.join(place, "..", specifier)).some((each) =>
        tree.files.has(each)
      );
    for (const specifier of typeImports.filter(isMissing)) {
      (scopes[place] ??= {})[specifier] = EMPTY;
      tree.put(EMPTY, "");
    }
    for (const specifier of unshipped) {
      imports[specifier] ??= `${SIDE}/absent.js`;
    }
  }

  /** A member needs a config of its own only for settings of its own. */
  const folders = new Set(
    [...scripts.keys()].flatMap((each) =>
      isRemote(each) ? [] : denoConfig?.foldersFor(each) ?? []
    ),
  );
  const members = [...folders].filter((folder) =>
    folder !== root && configIn(tree, slashed(root, folder))
  );
  const top = {
    imports: mapped(imports),
    scopes: Object.fromEntries(
      Object.entries(scopes).map((
        [module, aliases],
      ) => [`./${module}`, mapped(aliases, module)]),
    ),
    compilerOptions: settingsFor(project, main),
    unstable: [...new Set([...denoConfig?.unstable ?? [], ...LENIENT])],
    workspace: members.map((folder) => `./${slashed(root, folder)}`),
    nodeModulesDir: "manual",
    lock: false,
  };
  tree.put(DENO_CONFIG, textOf(top));
  for (const folder of members) {
    const compilerOptions = {
      ...NO_SETTINGS,
      ...settingsFor(project, join(folder, "module.ts")),
    };
    restate(tree, slashed(root, folder), { compilerOptions });
  }

  // A Deno that the program starts on a sibling script finds only a file of the usual name.
  const isFromElsewhere = (path: string) =>
    path.startsWith(SIDE) || path.includes("node_modules/");
  const needsMore = configIn(tree, "")
    ? Object.values(imports).some(isFromElsewhere) ||
      !tree.files.has("package.json") && tree.files.has(inlayPath("inlay"))
    : Object.keys({ ...imports, ...plan.compiled }).length > 0;
  if (needsMore || members.length > 0) restate(tree, "", top);
}

/** A member inherits what it does not say. */
const NO_SETTINGS = {
  experimentalDecorators: false,
  emitDecoratorMetadata: false,
  jsxFactory: "React.createElement",
  jsxFragmentFactory: "React.Fragment",
  verbatimModuleSyntax: false,
};

function configIn({ files }: Tree, folder: string): string | undefined {
  return DENO_CONFIGS.map((name) => posix.join(folder, name)).find((path) =>
    files.has(path)
  );
}

/** Rewrites a folder's deno.json. What does not concern loading, such as its version, stays for the program to read. */
function restate(tree: Tree, folder: string, settings: Json): void {
  const path = configIn(tree, folder) ?? DENO_CONFIGS[0];
  const kept = Object.entries(tree.jsonAt(path)).filter(([key]) =>
    !/^(workspace|links|patch|imports|importMap|scopes|vendor|lock|unstable|nodeModulesDir)$/
      .test(key)
  );
  tree.put(path, textOf({ ...Object.fromEntries(kept), ...settings }));
}

/** An import map's paths are URLs, and start from the config, also where they are keys. */
function mapped(aliases: Aliases, importer = ""): Aliases {
  const urlOf = (path: string) =>
    `./${path.replace(/^\.\//, "").replace(/[%#?]/g, encodeURIComponent)}`;
  return Object.fromEntries(
    Object.entries(aliases).map(([key, path]) => [
      key[0] === "." ? urlOf(posix.join(importer, "..", key)) : key,
      urlOf(path),
    ]),
  );
}

function textOf(config: Json): string {
  return JSON.stringify(config, null, 2) + "\n";
}

/** The features that a run with few permissions must be given as flags. */
export function unstableFor({ denoConfig }: Project): Start["unstable"] {
  // The hooks see to these, and the rest are for other commands.
  const needed = denoConfig?.unstable.filter((name) =>
    !/^(sloppy-imports|bare-node-builtins|byonm|detect-cjs|lockfile-v5|fmt-.*)$/
      .test(name)
  );
  return needed?.length ? needed : undefined;
}
