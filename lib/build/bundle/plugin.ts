// Tells esbuild where each import leads, and hands it each module prepared.

import { dirname, extname, fromFileUrl, relative, toFileUrl } from "@std/path";
import type * as esbuild from "esbuild";
import { withLf } from "../../code/edits.ts";
import { isPartOfRuntime } from "../../code/imports.ts";
import { kindOf } from "../../code/parse.ts";
import { readText } from "../../code/project.ts";
import { entryPointOf } from "../../code/specifier.ts";
import { messageOf, quote } from "../../error.ts";
import type { Parts } from "../../pack/parts.ts";
import type { Module } from "../findings.ts";
import { type Context, prepareModule } from "./rewrite/module.ts";
import { NO_ADDONS } from "./rewrite/requires.ts";
import type { DenoGraph } from "../deno.ts";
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
  /** Whether a deno.json governs the script. */
  isDeno: boolean;
  /** Asks Deno, at the first call. */
  deno(): DenoGraph | undefined;
  hasAskedDeno(): boolean;
}

const ONLY_DENO = /^(npm|jsr|https?):/;
const SCRIPT = /^(\.[cm]?[jt]sx?|)$/i;
const LOADERS: Record<string, esbuild.Loader> = {
  TypeScript: "ts",
  Mts: "ts",
  TSX: "tsx",
  JSX: "jsx",
  Json: "json",
};

export function newModule(
  location: string,
  text: string,
  { placeOf }: Pick<Context, "placeOf">,
): Module {
  const isRemote = /^https?:/.test(location);
  return {
    ...placeOf(location),
    file: isRemote ? location : relative(".", location),
    url: isRemote ? new URL(location) : toFileUrl(location),
    // A shebang works only as the first bytes, and not above a CR.
    text: withLf(text.replace(/^\ufeff/, "")),
    notes: [],
    carried: {},
    builtIn: [],
  };
}

/** Adds each script that it loads to `modules`, by its path or URL. */
export function projectPlugin(
  project: Project,
  modules: Map<string, Module>,
): esbuild.Plugin {
  const failure = (text: string) => ({ errors: [{ text }] });
  const asVirtual = (path: string) => ({ path, namespace: "virtual" });

  function builtIn(
    specifier: string,
    isRequired: boolean,
  ): esbuild.OnResolveResult | undefined {
    const entryPoint = entryPointOf(specifier);
    if (entryPoint) {
      const isThere = Object.hasOwn(project.parts.shared.exports, entryPoint);
      return isThere
        ? asVirtual(virtual("inlay", entryPoint))
        : failure(`Inlay has no ${quote(specifier)}`);
    }
    if (project.isExternal(specifier)) {
      return asVirtual(
        virtual(isRequired ? "required" : "external", specifier),
      );
    }
    if (isPartOfRuntime(specifier) && !specifier.startsWith("data:")) {
      return asVirtual(virtual("builtin", specifier));
    }
  }

  async function onResolve(
    build: esbuild.PluginBuild,
    args: esbuild.OnResolveArgs,
  ): Promise<esbuild.OnResolveResult | undefined> {
    const { path, importer, kind, namespace, pluginData: isNested } = args;
    if (isNested) return undefined;
    if (path === project.entry) return { path };
    if (VIRTUAL.test(path)) return asVirtual(path);
    const own = builtIn(path, kind === "require-call");
    if (own) return own;

    const isRemote = namespace === "remote";
    const isForDeno = project.isDeno || project.hasAskedDeno() ||
      ONLY_DENO.test(path);
    if (!isForDeno || (path.startsWith(".") && !isRemote)) return undefined;
    const deno = project.deno();
    if (!deno && ONLY_DENO.test(path)) {
      return failure(`${quote(path)} needs Deno to resolve it; install that`);
    }

    const from = importer === project.entry ? project.main : importer;
    const found = deno?.resolve(
      path,
      isRemote ? from : toFileUrl(from).href,
      from,
    );
    if (!found) return undefined;
    if ("error" in found) return failure(found.error);
    // An import map may give Inlay or a built-in module another name.
    const mapped = "url" in found
      ? builtIn(found.url, false)
      : entryPointOf(found.specifier) && builtIn(found.specifier, false);
    if (mapped) return mapped;
    if ("url" in found) {
      if (found.url.startsWith("data:")) return undefined;
      return found.url.startsWith("file:")
        ? { path: fromFileUrl(found.url) }
        : { path: found.url, namespace: "remote" };
    }
    const resolveDir = found.from ?? dirname(project.main);
    const result = await build.resolve(found.specifier, {
      kind,
      resolveDir,
      pluginData: true,
    });
    return result.errors.length > 0 ? undefined : { path: result.path };
  }

  async function onLoad(
    { path, namespace, with: { type } }: esbuild.OnLoadArgs,
  ): Promise<esbuild.OnLoadResult | undefined> {
    const resolveDir = dirname(project.main);
    if (namespace === "virtual") {
      return {
        contents: virtualModule(path, project.entry, project.parts),
        resolveDir,
      };
    }
    if (path === project.entry) {
      return { contents: project.standIn, resolveDir };
    }

    if (namespace === "remote") {
      const { text, mediaType = "" } = project.deno()!.remote(path);
      const loader = type === "text"
        ? "text"
        : type === "bytes"
        ? "binary"
        : LOADERS[mediaType] ?? "js";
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
    const module = newModule(location, text, project);
    modules.set(location, module);
    try {
      return {
        contents: await prepareModule(module, loader, project) ?? text,
        loader,
      };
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
