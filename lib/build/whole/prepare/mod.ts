// Adds to the tree what it needs to run from anywhere: JavaScript for the author's
// TypeScript, the meaning of aliases, modules from the web, Inlay, and the hooks.

import { applyEdits, type Script } from "../../../code/edits.ts";
import { kindOf, SCRIPT } from "../../../code/parse.ts";
import { sectionSpans } from "../../../code/sections.ts";
import { fromUtf8 } from "../../../format/text.ts";
import type { Taken } from "../../../link/link.ts";
import type { Parts } from "../../../link/parts.ts";
import type { Bunfig } from "../../../project/bunfig.ts";
import type { Format } from "../../../project/format.ts";
import {
  findAbove,
  isRemote,
  readJson,
  readText,
} from "../../../project/read.ts";
import type { Machine } from "../../../shipped/whole/machine.ts";
import {
  compiledPath,
  FOR_BUN,
  HOOKS,
  PLAN,
  type Plan,
  PRELOAD,
  SIDE,
  type Start,
} from "../../../shipped/whole/plan.ts";
import { packageAt } from "../../licences.ts";
import type { Gathered } from "../files/gather.ts";
import { DECLARATIONS, type Vertex } from "../graph/graph.ts";
import { aliasesOf } from "./aliases.ts";
import { flagsForBun } from "./bun.ts";
import { addDenoConfig, unstableFor } from "./deno.ts";
import { addInlay, inlayPath } from "./inlay.ts";
import { checkMachines, isProgram, needsOf, onlyForSome } from "./native.ts";
import { remotePath, withPaths } from "./remote.ts";

/** Deno 2.9 takes this for a re-export, and tries to parse the addon. */
const MEMBER_OF_ADDON = /exports\s*=\s*require\(["'][^"']*\.node["']\)\.\w/;

export interface Prepared {
  start: Omit<Start, "key">;
  /** The main script's sections, which OUT has for its own. */
  section: string;
  notices: string[];
}

export async function prepare(
  gathered: Gathered,
  bunfig: Bunfig,
  machines: Machine[],
  parts: Parts,
): Promise<Prepared> {
  const { tree, graph, layout } = gathered;
  const source = graph.project;
  const scripts = new Map([...graph.scripts, ...await otherScripts(gathered)]);
  const needsSettingsIn = (format: Format) =>
    [...graph.scripts.values()].some((each) =>
      each.needsSettings && each.format === format
    );
  // Bun's plugins can give only ES modules, so for CommonJS it needs a flag that came with 1.5.
  const [needsSettings, needsNewBun] = [
    needsSettingsIn("module"),
    needsSettingsIn("commonjs"),
  ];
  const taken = [
    ...[...scripts.values()].flatMap(({ inlay }) => inlay),
    ...takenByPackages(gathered),
  ];

  function placeOf(location: string): string {
    if (/^inlay(\/|$)/.test(location)) return inlayPath(location);
    if (isRemote(location)) {
      return remotePath(location, source.deno.remote(location)!.kind);
    }
    return layout.placeOf(location);
  }
  const main = placeOf(source.main);
  const usesInlay = taken.length > 0;
  const notices = usesInlay
    ? addInlay(tree, taken, main, parts)
    : [parts.notice];
  for (const url of [...graph.needed].filter(isRemote)) {
    gathered.packages.push(packageAt(url));
    tree.put(
      placeOf(url),
      source.deno.remote(url)!.text,
      packageAt(url).label,
    );
  }

  const plan: Plan = {
    imports: aliasesOf(gathered, placeOf),
    scopes: {},
    compiled: {},
    hasWorkers: false,
    hasForks: false,
    startsItself: [...graph.scripts.values()].some(({ module }) =>
      /\bargv\b|\bexecPath\b/.test(module.text) &&
      /child_process|execa|zx|spawn/.test(module.text)
    ),
    withSettings: [...scripts].filter(([, each]) =>
      each.needsSettings && each.format === "module"
    ).map((
      [location],
    ) => placeOf(location)),
  };
  for (const [location, vertex] of scripts) {
    addScript(gathered, plan, location, vertex, placeOf);
  }

  const { module, format } = graph.scripts.get(source.main)!;
  const spans = sectionSpans(module);
  // With Inlay, they are read from OUT, which the script may change.
  if (usesInlay) tree.put(main, withoutSpans(module, spans));
  addManifests(gathered);
  let denoNeedsHooks = [...graph.scripts.values()].some((each) =>
    each.isBeyondDeno
  );
  for (const [path, { read }] of tree.files) {
    const text = SCRIPT.test(path) && !DECLARATIONS.test(path)
      ? fromUtf8(read())
      : "";
    plan.hasWorkers ||= text.includes("Worker");
    denoNeedsHooks ||= MEMBER_OF_ADDON.test(text);
    plan.hasForks ||= text.includes("fork") &&
      /child_process|cluster/.test(text);
  }

  const hasAliases = Object.keys(plan.imports).length > 0;
  addDenoConfig(gathered, plan, scripts, placeOf);
  // Without this folder, Bun downloads what is missing.
  tree.folders.add("node_modules");
  if (needsSettings) {
    tree.put(FOR_BUN, 'import { hookAll } from "./hooks.mjs"; hookAll("");\n');
  }
  tree.put(PLAN, JSON.stringify(plan));
  // A Deno that starts here finds a project with nothing to download.
  tree.put(`${SIDE}/package.json`, '{"type":"module"}');
  tree.put(HOOKS, parts.whole.hooks);
  const placed = [...layout.placed.values()];
  const platforms = needsOf(placed, tree);
  checkMachines(platforms, machines);
  const start = {
    main,
    isCommonJs: format === "commonjs",
    hasLinks: tree.links.size > 0,
    hasPrograms: [...tree.files].some(([path, file]) => isProgram(path, file)),
    usesInlay,
    needsHooks: hasAliases || Object.keys(plan.compiled).length > 0,
    denoNeedsHooks,
    needsSettings,
    needsNewBun,
    bun: flagsForBun(tree, source, plan, {
      needsNewBun,
      bunfig,
      placeOf: (specifier) =>
        graph.forBun.has(specifier)
          ? placeOf(graph.forBun.get(specifier)!)
          : undefined,
    }),
    unstable: unstableFor(source),
    platforms,
    only: machines.length > 0 ? onlyForSome(placed) : undefined,
  };
  for (
    const [extension, side] of [["mjs", "import.meta.dirname"], [
      "cjs",
      "__dirname",
    ]]
  ) {
    tree.put(
      `${PRELOAD}.${extension}`,
      `${parts.whole.preload}(${side}, ${JSON.stringify(start)});\n`,
    );
  }
  return {
    section: spans.map((span) => module.text.slice(...span) + "\n").join(""),
    notices: [...notices, ...parts.whole.notices],
    start,
  };
}

/** Any of the author's scripts may be run by a computed path. */
async function otherScripts(
  { own, graph }: Gathered,
): Promise<[string, Vertex][]> {
  const scripts: [string, Vertex][] = [];
  for (const path of own) {
    if (
      !SCRIPT.test(path) || DECLARATIONS.test(path) || graph.scripts.has(path)
    ) continue;
    if (kindOf(path) !== "js" || /["']inlay\b/.test(readText(path))) {
      scripts.push([path, await graph.carried(path)]);
    }
  }
  return scripts;
}

/** Any package that declares Inlay may import it. */
function takenByPackages({ layout, tree }: Gathered): Taken[] {
  return layout.usersOfInlay.flatMap(({ place }) =>
    [...tree.files].filter(([path]) =>
      path.startsWith(`${place}/`) && SCRIPT.test(path)
    )
      .flatMap((
        [, { read }],
      ) => [...fromUtf8(read()).matchAll(/["'](inlay(?:\/\w+)?)["']/g)])
      .map(([, entryPoint]) => ({ specifier: entryPoint, entryPoint }))
  );
}

function addScript(
  { tree }: Gathered,
  plan: Plan,
  location: string,
  { module, code, aliases, javascript, format, isChanged }: Vertex,
  placeOf: (location: string) => string,
): void {
  const place = placeOf(location);
  if (isRemote(location)) {
    const local = (text: string, kind: string) =>
      withPaths(text, kind, place, (specifier) => {
        const alias = aliases.get(specifier);
        const target = alias?.inlay ?? alias?.location ??
          /^inlay(\/\w+)?$/.exec(specifier)?.[0];
        return target && placeOf(target);
      });
    tree.put(place, local(module.text, kindOf(code.tree.fileName)));
    javascript &&= local(javascript, "js");
  } else {
    if (isChanged) tree.put(place, module.text);
    for (const [specifier, target] of aliases) {
      const path = placeOf(target.inlay ?? target.location!);
      if (!tree.files.has(path)) continue;
      if (specifier[0] !== ".") plan.imports[specifier] ??= path;
      if (plan.imports[specifier] !== path) {
        (plan.scopes[place] ??= {})[specifier] = path;
      }
    }
  }
  if (javascript === undefined) return;
  plan.compiled[place] = format;
  tree.put(compiledPath(place), javascript, "JavaScript for Deno and Node");
}

/** No runtime may look above the tree for what kind of module a `.js` is. */
function addManifests({ tree, graph }: Gathered): void {
  const { main } = graph.project;
  const nearest = findAbove(main, ["package.json"]);
  const type = nearest
    ? readJson(nearest).type
    : graph.scripts.get(main)!.format;
  const dependencies = Object.fromEntries(
    [...tree.files.keys(), ...tree.links.keys()].flatMap((path) =>
      /^node_modules\/((?:@[^/]+\/)?[^./][^/]*)/.exec(path)?.[1] ?? []
    ).sort().map((name) => [name, "*"]),
  );
  if (!tree.files.has("package.json")) {
    tree.put("package.json", JSON.stringify({ type, dependencies }));
  }
}

/** Sections in the midst of the code leave their lines empty. */
function withoutSpans({ text }: Script, spans: [number, number][]): string {
  const edits = spans.map(([start, end]) => ({
    start,
    end,
    text: text.slice(end).trim()
      ? text.slice(start, end).replace(/[^\n]+/g, "")
      : "",
  }));
  return applyEdits(text, edits);
}
