// Where a bundle may break how modules import each other.

import { topLevelAwaitIn } from "../../../code/format.ts";
import { groupBy, kindOf, parseLeniently } from "../../../code/parse.ts";
import { quote } from "../../../error.ts";
import { bunfigIn } from "../../../project/bunfig.ts";
import { isDenoProject, type Project } from "../../../project/mod.ts";
import { addWarning, type Bundled } from "../bundled.ts";

/** One import that the bundler followed. Both ends are paths or URLs. */
export interface ImportEdge {
  from: string;
  to: string;
  specifier: string;
  kind: string;
  isToCommonJs: boolean;
}

const RUNTIMES = [["bun", "Bun"], ["deno", "Deno"]] as const;

export function warnOfEdges(
  edges: ImportEdge[],
  modules: Map<string, Bundled>,
  project: Project,
): void {
  for (const { from, to, specifier, kind, isToCommonJs } of edges) {
    const importer = modules.get(from);
    if (!importer) continue;
    const warn = (predicate: string) => {
      const literal = new RegExp(`["']${specifier.replace(/\W/g, "\\$&")}["']`);
      addWarning(
        importer,
        Math.max(0, importer.text.search(literal)),
        predicate,
      );
    };
    const isRequire = kind === "require-call";
    for (const [runtime, name] of specifier[0] === "." ? [] : RUNTIMES) {
      const { location } = project.resolve(specifier, from, {
        runtime,
        isRequire,
      });
      if (
        location === project.resolve(specifier, from, { isRequire }).location
      ) continue;
      warn(`imports ${quote(specifier)}, for which ${name} takes another file`);
      break;
    }

    const isOwnDefault = !isDenoProject(project) && !importer.package &&
      importer.takesDefaultOf.includes(specifier);
    const { text = "" } = modules.get(to) ?? {};
    // A module that replaces `module.exports` has seen to it that both are the same.
    const differs = () =>
      /\bdefault\b/.test(text.split("__esModule").slice(1).join()) &&
      !/^module\.exports = (exports\b|Object\.assign)/m.test(text);
    if (isOwnDefault && isToCommonJs && differs()) {
      warn(
        `imports the default of ${
          quote(specifier)
        }, which is another value on Bun`,
      );
    }
  }
}

/** A module waits for each top-level `await` that it imports, however indirectly. */
export function warnOfCycles(
  edges: ImportEdge[],
  modules: Map<string, Bundled>,
): void {
  const edgesFrom = groupBy(
    edges.filter(({ kind }) => kind === "import-statement"),
    ({ from }) => from,
  );
  const next = (location: string) =>
    edgesFrom.get(location)?.map(({ to }) => to) ?? [];
  const inCycles: string[] = [];
  const states = new Map<string, "open" | "done">();
  function visit(location: string): void {
    if (states.get(location) === "open") inCycles.push(location);
    if (states.has(location)) return;
    states.set(location, "open");
    next(location).forEach(visit);
    states.set(location, "done");
  }
  [...modules.keys()].sort().forEach(visit);

  const reachedFrom = (starts: string[]) => {
    const reached = new Set(starts);
    for (const each of reached) next(each).forEach((to) => reached.add(to));
    return reached;
  };
  for (const location of reachedFrom(inCycles)) {
    const module = modules.get(location);
    const wait = module?.text.includes("await") &&
      topLevelAwaitIn(parseLeniently(module, kindOf(location)));
    if (!wait) continue;
    const where = reachedFrom(next(location)).has(location)
      ? "in a cycle of imports"
      : "that a cycle of imports waits for";
    addWarning(module!, wait.getStart(), `has a top-level await ${where}`);
  }
}

/** Bun runs and defines what this file says, and a built script has none. */
export function bunfigWarnings({ folder }: Project): string[] {
  const { settings, preloads } = bunfigIn(folder);
  const changesCode = preloads.length > 0 ||
    Object.keys(settings).some((key) =>
      /^(jsx\w*|define|loader|macros)$/.test(key)
    );
  return changesCode ? ["bunfig.toml changes how Bun loads the code"] : [];
}
