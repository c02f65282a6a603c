// Adds to the tree what it needs to run from anywhere: JavaScript for the author's
// TypeScript, the meaning of aliases, modules from the web, Inlay, and the hooks.

import { pathAliasesOf } from "../../../code/aliases.ts";
import { applyEdits, type Script } from "../../../code/edits.ts";
import { kindOf } from "../../../code/parse.ts";
import { findAbove, readJson, readText } from "../../../code/project.ts";
import { sectionSpans } from "../../../code/sections.ts";
import { fromUtf8 } from "../../../format/text.ts";
import type { Parts } from "../../../link/parts.ts";
import {
  compiledPath,
  HOOKS,
  PLAN,
  type Plan,
  SIDE,
  type Start,
} from "../../../shipped/whole/plan.ts";
import { kindOfMedia } from "../../deno.ts";
import { packageAt } from "../../licences.ts";
import type { Gathered } from "../files/gather.ts";
import { platformsOf } from "../files/platforms.ts";
import { slashed } from "../files/walk.ts";
import { addInlay, inlayPath } from "../inlay.ts";
import type { Vertex } from "./graph.ts";
import { SCRIPT } from "./module.ts";
import { remotePath, withPaths } from "./remote.ts";
import { flagsForBun, keepDenoOffline, unstableFor } from "./settings.ts";

export interface Prepared {
  start: Omit<Start, "key">;
  /** The main script's sections, which OUT has for its own. */
  section: string;
  notices: string[];
}

export async function prepare(
  gathered: Gathered,
  preloads: string[],
  parts: Parts,
): Promise<Prepared> {
  const { root, project, tree, graph, layout } = gathered;
  const needsSettings = [...graph.scripts.values()].some((each) =>
    each.needsSettings
  );
  await carryOthers(gathered);

  function placeOf(location: string): string {
    if (/^inlay(\/|$)/.test(location)) return inlayPath(location);
    if (!/^https?:/.test(location)) {
      return layout.placeOf(location) ?? slashed(root, location);
    }
    return remotePath(
      location,
      kindOfMedia(graph.resolver.remoteText(location).mediaType),
    );
  }
  const main = placeOf(graph.main);
  const usesInlay = graph.inlay.length > 0;
  const notices = usesInlay
    ? addInlay(tree, graph.inlay, main, parts)
    : [parts.notice];
  for (const url of [...graph.needed].filter((each) => /^https?:/.test(each))) {
    gathered.packages.push(packageAt(url));
    tree.put(
      placeOf(url),
      graph.resolver.remoteText(url).text,
      packageAt(url).label,
    );
  }

  const plan: Plan = {
    imports: {},
    scopes: {},
    compiled: {},
    hasWorkers: false,
    hasForks: false,
  };
  for (const [prefix, folder] of pathAliasesOf(graph.main).prefixes) {
    const place = slashed(root, folder);
    if (!place.startsWith("..")) {
      plan.imports[prefix] = place ? `${place}/` : "./";
    }
  }
  for (const [location, vertex] of graph.scripts) {
    addScript(gathered, plan, location, vertex, placeOf);
  }

  const { module, format } = graph.scripts.get(graph.main)!;
  const spans = sectionSpans(module);
  // With Inlay, they are read from OUT, which the script may change.
  if (usesInlay) tree.put(main, withoutSpans(module, spans));
  addManifests(gathered);
  for (const [path, { read }] of tree.files) {
    const text = SCRIPT.test(path) && !/\.d\.[cm]?ts$/.test(path)
      ? fromUtf8(read())
      : "";
    plan.hasWorkers ||= text.includes("Worker");
    plan.hasForks ||= text.includes("fork") &&
      /child_process|cluster/.test(text);
  }

  const hasAliases = Object.keys(plan.imports).length > 0;
  const isFromElsewhere = (path: string) =>
    path.startsWith(SIDE) || path.includes("node_modules/");
  if (
    Object.values(plan.imports).some(isFromElsewhere) ||
    (usesInlay && !tree.files.has("package.json"))
  ) {
    keepDenoOffline(tree, slashed(root, project ?? root), plan);
  }
  tree.put(PLAN, JSON.stringify(plan));
  // A Deno that starts here finds a project with nothing to download.
  tree.put(`${SIDE}/package.json`, '{"type":"module"}');
  tree.put(HOOKS, parts.whole.hooks);
  return {
    section: spans.map((span) => module.text.slice(...span) + "\n").join(""),
    notices: [...notices, ...parts.whole.notices],
    start: {
      main,
      isCommonJs: format === "commonjs",
      hasLinks: tree.links.size > 0,
      usesInlay,
      needsHooks: hasAliases || Object.keys(plan.compiled).length > 0,
      bun: flagsForBun(tree, graph.main, plan, {
        needsSettings,
        preloads: preloads.map(placeOf),
      }),
      unstable: unstableFor(graph.main),
      platforms: platformsOf([...layout.placed.values()], tree),
    },
  };
}

/** Any of the author's scripts may be run by a computed path, and any package that declares Inlay may import it. */
async function carryOthers(
  { own, graph, layout, tree }: Gathered,
): Promise<void> {
  for (const path of own.filter((each) => SCRIPT.test(each))) {
    if (kindOf(path) !== "js" || /["']inlay\b/.test(readText(path))) {
      await graph.carry(path);
    }
  }
  for (const { place } of layout.usersOfInlay) {
    for (const [path, { read }] of tree.files) {
      if (!path.startsWith(`${place}/`) || !SCRIPT.test(path)) continue;
      for (
        const [, entryPoint] of fromUtf8(read()).matchAll(
          /["'](inlay(?:\/\w+)?)["']/g,
        )
      ) graph.inlay.push([entryPoint]);
    }
  }
}

function addScript(
  { tree }: Gathered,
  plan: Plan,
  location: string,
  { module, code, aliases, javascript, format, isChanged }: Vertex,
  placeOf: (location: string) => string,
): void {
  const place = placeOf(location);
  if (/^https?:/.test(location)) {
    const local = (text: string, kind: string) =>
      withPaths(text, kind, place, (specifier) => {
        const target = aliases.get(specifier)?.module ??
          /^inlay(\/\w+)?$/.exec(specifier)?.[0];
        return target && placeOf(target);
      });
    tree.put(place, local(module.text, kindOf(code.tree.fileName)));
    javascript &&= local(javascript, "js");
  } else {
    if (isChanged) tree.put(place, module.text);
    for (const [specifier, target] of aliases) {
      const path = placeOf(target.module!);
      if (!tree.files.has(path)) continue;
      plan.imports[specifier] ??= path;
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
  const nearest = findAbove(graph.main, ["package.json"]);
  const { format } = graph.scripts.get(graph.main)!;
  const type = nearest ? readJson(nearest).type : format;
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
