// Tells esbuild where each import leads, and hands it each module prepared.

import { dirname, extname } from "@std/path";
import type * as esbuild from "esbuild";
import { readFileSync } from "node:fs";
import { formatOfCode } from "../../code/format.ts";
import { kindOf, parseLeniently, SCRIPT } from "../../code/parse.ts";
import { messageOf, quote } from "../../error.ts";
import type { Parts } from "../../link/parts.ts";
import { isWithin } from "../../platform/within.ts";
import { declaredFormatOf } from "../../project/format.ts";
import { isDenoProject } from "../../project/mod.ts";
import { isRemote, memoized, readText, slashed } from "../../project/read.ts";
import { isPartOfRuntime } from "../../project/resolve.ts";
import { workspaceOf } from "../../project/workspace.ts";
import { splitBare } from "../../shipped/hooks/specifier.ts";
import { type Bundled, type Context, newBundled } from "./bundled.ts";
import { needingFiles } from "./refusal.ts";
import { prepareModule } from "./rewrite/module.ts";
import { NO_ADDONS } from "./rewrite/requires.ts";
import { mainModule, VIRTUAL, virtual, virtualModule } from "./virtual.ts";

/** What a bundle is made from. */
export interface Job extends Context {
  parts: Parts;
  /** The names that the main script exports. */
  exported: string[];
  /** The text of the entry point, which stands in for the main script. */
  standIn: string;
  isExternal(specifier: string): boolean;
}

/** What a build of the bundle has met. */
export interface Met {
  /** Each script, by its path or URL. */
  modules: Map<string, Bundled>;
  /** The path or URL of each file, by the name that esbuild has for it. */
  locations: Map<string, string>;
  /** The entry points of Inlay that were imported. */
  inlay: Set<string>;
  /** Packages that are imported on demand, and are not installed. */
  absent: Set<string>;
  /** Paths that are imported on demand, and lead nowhere. As files, the code may never get there. */
  deadEnds: Set<string>;
}

export const ENTRY = "entry.mjs";

/**
 * Node and Deno give all of `module.exports` as a default import. esbuild does
 * so only in a file whose name ends in `.mjs`, so such modules get this ending.
 */
export const AS_MJS = ".inlay.mjs";

/** By an import's `type`, or else by the file's extension. */
const DATA_LOADERS: Record<string, esbuild.Loader> = {
  json: "json",
  text: "text",
  bytes: "binary",
  ".json": "json",
  ".txt": "text",
};

const REFUSALS: Record<string, string> = {
  ".node": `This is ${NO_ADDONS}`,
  ".css": 'CSS is no module; import it with { type: "text" }',
};

/** The bundle's map must lead to the code that runs, and not through a module's own map to what it was compiled from. */
const NO_SOURCE_MAP = "\n//# source" + "MappingURL=none:";

export function projectPlugin(job: Job, met: Met): esbuild.Plugin {
  const { project, parts } = job;
  const { main } = project;
  const isDeno = isDenoProject(project);
  const top = project.folder ?? dirname(main);
  const workspace = workspaceOf(top) ?? top;
  const failure = (text: string) => ({ errors: [{ text }] });
  const refusal = (text: string) => ({
    errors: [{ text, detail: needingFiles({}) }],
  });
  const asVirtual = (path: string) => ({ path, namespace: "virtual" });

  function importsAsNodeDoes(location: string): boolean {
    if (isRemote(location)) return true;
    if (declaredFormatOf(location) === "module") return true;
    if (!isDeno || project.packageOf(location)) return false;
    const script = { file: location, text: readText(location), project };
    return formatOfCode(parseLeniently(script, kindOf(location))) === "module";
  }

  /** esbuild writes this into the bundle, so it may not tell where a cache of packages was. */
  const nameOf = memoized((location: string) => {
    const { id, package: holder } = job.identify(location);
    const isElsewhere = holder && !isWithin(workspace, location);
    let name = `./${isElsewhere ? id : slashed(dirname(main), location)}`;
    // One version of a package may be installed twice.
    while (met.locations.has(name)) name = `./${name}`;
    met.locations.set(name, location);
    const isScript = isRemote(location) || SCRIPT.test(location);
    return isScript && importsAsNodeDoes(location) ? name + AS_MJS : name;
  });

  function onResolve(
    args: esbuild.OnResolveArgs,
  ): esbuild.OnResolveResult | undefined {
    const { path: specifier, kind, pluginData: importer = main } = args;
    if (
      specifier === ENTRY &&
      (kind === "entry-point" || args.namespace === "virtual")
    ) {
      return { path: ENTRY, namespace: "module" };
    }
    if (VIRTUAL.test(specifier)) return asVirtual(specifier);
    const isRequire = kind.startsWith("require");
    if (job.isExternal(specifier) && !project.inlayOf(specifier, importer)) {
      return asVirtual(virtual(isRequire ? "required" : "external", specifier));
    }

    const { location, inlay, fault } = project.resolve(specifier, importer, {
      isRequire,
      isCertain: kind === "import-statement",
    });
    if (fault) return failure(fault);
    if (inlay) {
      if (!Object.hasOwn(parts.shared.exports, inlay)) {
        return failure(`Inlay has no ${quote(specifier)}`);
      }
      met.inlay.add(inlay);
      return asVirtual(virtual("inlay", inlay));
    }
    if (!location && kind !== "import-statement" && splitBare(specifier)) {
      // The import fails when it is reached, as in the source, whose caller may catch that.
      met.absent.add(specifier);
      return isRequire
        ? { path: specifier, external: true }
        : asVirtual(virtual("external", specifier));
    }
    if (!location && kind !== "import-statement") met.deadEnds.add(specifier);
    // esbuild words the error, and reads a data: URL.
    if (!location || location.startsWith("data:")) return undefined;
    if (job.isExternal(location)) {
      return asVirtual(virtual("external", location));
    }
    if (isPartOfRuntime(location)) {
      // A call stays as it was typed, for a function whose text is sent to a worker.
      if (kind !== "import-statement") {
        return { path: location, external: true };
      }
      return asVirtual(
        virtual(location.startsWith("bun:") ? "bun" : "builtin", location),
      );
    }
    // A query makes another instance of a module.
    const suffix = /^\.[^?]*(\?.*)/.exec(specifier)?.[1];
    return {
      path: nameOf(location),
      namespace: "module",
      suffix,
      pluginData: location,
    };
  }

  async function onLoad(
    args: esbuild.OnLoadArgs,
  ): Promise<esbuild.OnLoadResult> {
    const { namespace, path, pluginData: location, with: { type } } = args;
    if (namespace === "virtual") {
      return { contents: virtualModule(path, ENTRY, parts) };
    }
    if (path === ENTRY) return { contents: job.standIn };
    if (location === main && !type) {
      return { contents: mainModule(job.exported) };
    }

    const remote = isRemote(location)
      ? project.deno.remote(location)
      : undefined;
    const extension = remote
      ? `.${remote.kind}`
      : extname(location).toLowerCase() || ".js";
    const loader = DATA_LOADERS[type ?? extension];
    if (loader) {
      const read = loader === "json" ? readText : readFileSync;
      return { contents: remote?.text ?? read(location), loader };
    }
    if (type) {
      return refusal(`A bundle cannot import with the type ${quote(type)}`);
    }
    if (!SCRIPT.test(extension)) {
      return refusal(
        REFUSALS[extension] ?? `A bundle cannot import a ${extension} file`,
      );
    }

    const module = newBundled(
      job,
      location,
      remote?.text ?? readText(location),
    );
    met.modules.set(location, module);
    const { contents, kind } = await prepareModule(
      module,
      kindOf(extension),
      job,
    );
    return {
      contents: contents + NO_SOURCE_MAP,
      loader: kind as esbuild.Loader,
      pluginData: location,
    };
  }

  /** Keeps an error whole on its way through esbuild. */
  function guarded<Args, Result>(
    work: (args: Args) => Result | Promise<Result>,
  ) {
    return async (args: Args) => {
      try {
        return await work(args);
      } catch (error) {
        return { errors: [{ text: messageOf(error), detail: error }] };
      }
    };
  }

  return {
    name: "inlay",
    setup(build) {
      build.onResolve({ filter: /./ }, guarded(onResolve));
      build.onLoad({ filter: /./, namespace: "module" }, guarded(onLoad));
      build.onLoad({ filter: /./, namespace: "virtual" }, guarded(onLoad));
    },
  };
}

/** The path, URL or virtual id behind a name in esbuild's list of inputs. The stand-in counts as the main script. */
export function inputLocation(input: string, { locations }: Met): string {
  const name = input.replace(/ with \{.*\}$/, "").replace(
    /^(module|virtual):/,
    "",
  ).replace(AS_MJS, "");
  return locations.get(name) ?? locations.get(name.replace(/\?.*/, "")) ?? name;
}
