// What is out of a bundler's depth in how modules import each other.

import { dirname, join } from "@std/path";
import { existsSync } from "node:fs";
import { exports, imports, type Package } from "resolve.exports";
import { findAbove, readJson, readText } from "../../../code/project.ts";
import { quote } from "../../../error.ts";
import { splitBare } from "../../../shipped/hooks/specifier.ts";
import { addWarning, type Bundled } from "../bundled.ts";

/** One import that the bundler followed. Both ends are paths or URLs. */
export interface ImportEdge {
  from: string;
  to: string;
  specifier: string;
  kind: string;
  isToCommonJs: boolean;
}

/** With `isDeno`, the bundle follows Deno where the runtimes differ. */
export function warnOfEdges(
  edges: ImportEdge[],
  modules: Map<string, Bundled>,
  isDeno: boolean,
): void {
  for (const edge of edges) {
    const { from, to, specifier, isToCommonJs } = edge;
    const importer = modules.get(from);
    if (!importer) continue;
    const offset = Math.max(
      0,
      importer.text.search(
        new RegExp(`["']${specifier.replace(/\W/g, "\\$&")}["']`),
      ),
    );
    const runtime = runtimeThatDiffers(edge);
    if (runtime) {
      addWarning(
        importer,
        offset,
        `imports ${quote(specifier)}, for which ${runtime} takes another file`,
      );
    }

    const isOwnDefault = !isDeno && !importer.package &&
      importer.takesDefaultOf.includes(specifier);
    const { text = "" } = modules.get(to) ?? {};
    // One that replaces `module.exports` has seen to it that both are the same.
    const differs = /__esModule[^]*\bdefault\b/.test(text) &&
      !/^module\.exports = (exports\b|Object\.assign)/m.test(text);
    if (isOwnDefault && isToCommonJs && differs) {
      addWarning(
        importer,
        offset,
        `imports the default of ${
          quote(specifier)
        }, which is another value on Bun`,
      );
    }
  }

  const next = new Map<string, string[]>();
  for (const { from, to, kind } of edges) {
    if (kind === "import-statement") {
      next.set(from, [...next.get(from) ?? [], to]);
    }
  }
  for (const [location, module] of modules) {
    if (module.waitsAt === undefined) continue;
    const reached = new Set(next.get(location));
    for (const each of reached) {
      next.get(each)?.forEach((to) => reached.add(to));
    }
    if (reached.has(location)) {
      addWarning(
        module,
        module.waitsAt,
        "has a top-level await in a cycle of imports",
      );
    }
  }
}

function runtimeThatDiffers(
  { from, to, specifier, kind }: ImportEdge,
): string | undefined {
  const [name, subpath] = splitBare(specifier) ?? [];
  if ((!name && specifier[0] !== "#") || /^https?:/.test(to)) return undefined;
  const manifest = name ? manifestNamed(name, to) : manifestAbove(from);
  function targetFor(...conditions: string[]): string | undefined {
    try {
      const options = { conditions, require: kind === "require-call" };
      return (name
        ? exports(manifest, "." + subpath, options)
        : imports(manifest, specifier, options))?.[0];
    } catch {
      // It lacks that path, on this runtime.
    }
  }
  return ["Bun", "Deno"].find((runtime) =>
    targetFor(runtime.toLowerCase()) !== targetFor()
  );
}

function manifestAbove(path: string): Package {
  const file = findAbove(path, ["package.json"]);
  return (file ? readJson(file) : {}) as Package;
}

/** A folder in a package may have a package.json that only tells its kind of module. */
function manifestNamed(name: string, path: string): Package {
  const file = findAbove(path, ["package.json"]);
  const manifest = manifestAbove(path);
  return !file || manifest.name ? manifest : manifestNamed(name, dirname(file));
}

/** Bun runs and defines what this file says, and a built script has none. */
export function bunfigWarnings(main: string): string[] {
  const file = join(
    dirname(findAbove(main, ["package.json"]) ?? main),
    "bunfig.toml",
  );
  const [top, ...tables] = existsSync(file)
    ? readText(file).split(/^(?=\[)/m)
    : [""];
  const changesCode = /^\s*(preload|jsx\w*)\s*=/m.test(top) ||
    [top, ...tables].some((table) => /^\[(define|loader|macros)\]/.test(table));
  return changesCode ? ["bunfig.toml changes how Bun loads the code"] : [];
}
