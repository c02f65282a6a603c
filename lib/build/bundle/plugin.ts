// Tells esbuild where each import leads, and hands it each module prepared.

import { dirname, extname, fromFileUrl, join, toFileUrl } from "@std/path";
import type * as esbuild from "esbuild";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { isPartOfRuntime } from "../../code/imports.ts";
import { kindOf } from "../../code/parse.ts";
import { findAbove, readJson, readText } from "../../code/project.ts";
import { entryPointOf } from "../../code/specifier.ts";
import { messageOf, quote } from "../../error.ts";
import type { Parts } from "../../link/parts.ts";
import { splitBare } from "../../shipped/hooks/specifier.ts";
import {
  type DenoGraph,
  kindOfMedia,
  ONLY_DENO,
  type Resolution,
} from "../deno.ts";
import { type Bundled, newBundled } from "./bundled.ts";
import { type Context, prepareModule } from "./rewrite/module.ts";
import { NO_ADDONS } from "./rewrite/requires.ts";
import { mainModule, VIRTUAL, virtual, virtualModule } from "./virtual.ts";

export interface Project extends Context {
  /** The main script's real path, and the names that it exports. */
  main: string;
  exported: string[];
  /** The path that the stand-in for it seems to have, and its text. */
  entry: string;
  standIn: string;
  parts: Parts;
  isExternal(specifier: string): boolean;
  /** Whether a deno.json governs the script, or it imports what only Deno resolves. */
  isDeno(): boolean;
  /** Asks Deno, at the first call. */
  deno(): DenoGraph | undefined;
  /** Makes a temporary folder, at the first call. */
  scratch(): string;
}

/** What a build of the bundle has met. */
export interface Met {
  /** Each script, by its path or URL. */
  modules: Map<string, Bundled>;
  /** The entry points of Inlay that were imported. */
  inlay: Set<string>;
  /** Packages that are imported on demand, and are not installed. */
  absent: Set<string>;
}

/**
 * Deno gives all of `module.exports` as a default import. So does esbuild, but
 * only to a file that ends in `.mjs`. In a Deno project, each ES module seems to.
 */
export const AS_MJS = ".inlay.mjs";

const SCRIPT = /^(\.[cm]?[jt]sx?|)$/i;

type Resolved = esbuild.OnResolveResult | undefined;

/** The bundle's map must lead to the code that runs, and not through a module's own map to what it was compiled from. */
const NO_SOURCE_MAP = "\n//# source" + "MappingURL=none:";

export function projectPlugin(project: Project, met: Met): esbuild.Plugin {
  const isDeno = project.isDeno();
  const failure = (text: string) => ({ errors: [{ text }] });
  const asVirtual = (path: string) => ({ path, namespace: "virtual" });

  function builtIn(specifier: string, kind: string): Resolved {
    const entryPoint = entryPointOf(specifier);
    if (entryPoint) {
      if (!Object.hasOwn(project.parts.shared.exports, entryPoint)) {
        return failure(`Inlay has no ${quote(specifier)}`);
      }
      met.inlay.add(entryPoint);
      return asVirtual(virtual("inlay", entryPoint));
    }
    if (project.isExternal(specifier)) {
      return asVirtual(
        virtual(kind === "require-call" ? "required" : "external", specifier),
      );
    }
    if (!isPartOfRuntime(specifier) || specifier.startsWith("data:")) {
      return undefined;
    }
    // A call stays as it was typed, for a function whose text is sent to a worker.
    if (kind !== "import-statement") return { path: specifier, external: true };
    return asVirtual(
      virtual(specifier.startsWith("bun:") ? "bun" : "builtin", specifier),
    );
  }

  async function onResolve(
    build: esbuild.PluginBuild,
    args: esbuild.OnResolveArgs,
  ): Promise<Resolved> {
    const { path, kind, namespace, pluginData: isNested } = args;
    if (isNested) return undefined;
    if (path === project.entry) return { path };
    if (VIRTUAL.test(path)) return asVirtual(path);
    const importer = args.importer === project.entry
      ? project.main
      : args.importer.replace(AS_MJS, "");
    const found = byDeno(path, importer, namespace === "remote");
    if (found && "error" in found) return failure(found.error);
    // An import map may give Inlay or a built-in module another name.
    const mapped = found &&
      ("url" in found ? found.url : found.name + found.subpath);
    const own = builtIn(path, kind) ??
      (mapped && (entryPointOf(mapped) || mapped.includes(":"))
        ? builtIn(mapped, kind)
        : undefined);
    if (own || mapped?.startsWith("data:")) return own;
    if (found && "url" in found) {
      return found.url.startsWith("file:")
        ? fileAt(fromFileUrl(found.url), args)
        : {
          path: found.url + (args.with.type ? "" : AS_MJS),
          namespace: "remote",
        };
    }

    const isOnDemand = kind !== "import-statement" && splitBare(path);
    if (!isDeno && !found && !isOnDemand) return undefined;
    const resolveDir = found ? folderThatHas(found) : args.resolveDir;
    const result = await build.resolve(mapped ?? path, {
      kind,
      resolveDir,
      importer,
      with: args.with,
      pluginData: true,
    });
    if (result.errors.length === 0) {
      return isDeno && result.namespace === "file"
        ? fileAt(result.path, args)
        : undefined;
    }
    if (!isOnDemand) return undefined;
    // It fails when it is reached, as it does in the source, whose caller may catch that.
    met.absent.add(path);
    return { path, external: true };
  }

  function byDeno(
    specifier: string,
    importer: string,
    isRemote: boolean,
  ): Resolution | undefined {
    const isForDeno = isDeno || ONLY_DENO.test(specifier);
    const isPlain = (specifier.startsWith(".") && !isRemote) ||
      builtIn(specifier, "");
    if (!isForDeno || isPlain) return undefined;
    const deno = project.deno();
    if (!deno) {
      return ONLY_DENO.test(specifier)
        ? {
          error: `${quote(specifier)} needs Deno to resolve it; install that`,
        }
        : undefined;
    }
    const [name, subpath] = splitBare(specifier) ?? [];
    const folder = name && deno.dependencyOf(importer, name);
    if (!folder) {
      return deno.resolve(
        specifier,
        isRemote ? importer : toFileUrl(importer).href,
      );
    }
    return { name, subpath: subpath!, folder };
  }

  /** The bundler reads a package's exports only if it finds it in a node_modules. */
  function folderThatHas(
    { name, folder }: { name: string; folder?: string },
  ): string {
    if (!folder) return dirname(project.main);
    const from = join(
      project.scratch(),
      folder.replace(/\W/g, "_").slice(-200),
    );
    const link = join(from, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(folder, link, "junction");
    return from;
  }

  function fileAt(
    path: string,
    { with: { type } }: esbuild.OnResolveArgs,
  ): Resolved {
    const manifest = findAbove(path, ["package.json"]);
    const isEs = /\.([jt]sx|ts)$/.test(path) ||
      path.endsWith(".js") &&
        (manifest
          ? readJson(manifest).type === "module"
          : /^(import|export)\b/m.test(readText(path)));
    return { path: isEs && !type ? path + AS_MJS : path };
  }

  async function onLoad(
    args: esbuild.OnLoadArgs,
  ): Promise<esbuild.OnLoadResult | undefined> {
    const { namespace, with: { type } } = args;
    const resolveDir = dirname(project.main);
    if (namespace === "virtual") {
      return {
        contents: virtualModule(args.path, project.entry, project.parts),
        resolveDir,
      };
    }
    if (args.path === project.entry) {
      return { contents: project.standIn, resolveDir };
    }

    const path = args.path.replace(AS_MJS, "");
    if (namespace === "remote") {
      const { text, mediaType } = project.deno()!.remote(path);
      const kind = { text: "text", bytes: "binary" }[type] ??
        kindOfMedia(mediaType);
      const loader = kind as esbuild.Loader;
      return type || loader === "json"
        ? { contents: text, loader }
        : await script(path, text, loader);
    }
    if (namespace !== "file" || type) return undefined;
    if (path === project.main) {
      return { contents: mainModule(project.exported), loader: "js" };
    }
    if (extname(path) === ".node") return failure(`This is ${NO_ADDONS}`);
    if (extname(path) === ".css") {
      return failure('CSS is no module; import it with { type: "text" }');
    }
    if (!SCRIPT.test(extname(path))) return undefined;
    return await script(
      path,
      readText(path),
      extname(path) ? kindOf(path) : "js",
    );
  }

  async function script(
    location: string,
    text: string,
    loader: esbuild.Loader,
  ): Promise<esbuild.OnLoadResult> {
    const module = newBundled(location, text, project.identify(location));
    met.modules.set(location, module);
    try {
      const contents = await prepareModule(module, loader, project);
      return { contents: contents + NO_SOURCE_MAP, loader };
    } catch (error) {
      return { errors: [{ text: messageOf(error), detail: error }] };
    }
  }

  return {
    name: "inlay",
    setup(build) {
      build.onResolve({ filter: /./ }, (args) => onResolve(build, args));
      build.onLoad({ filter: /./ }, onLoad);
    },
  };
}
