// Which module an import means, on the author's machine.

import { dirname, fromFileUrl, isAbsolute, join, toFileUrl } from "@std/path";
import { existsSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { isWithin } from "../platform/within.ts";
import { splitBare } from "../shipped/hooks/specifier.ts";
import type { BunCache } from "./bun_cache.ts";
import type { DenoConfig } from "./deno_config.ts";
import { type DenoGraphs, ONLY_DENO } from "./deno_graph.ts";
import { inlayAt, inlayByName } from "./inlay.ts";
import {
  type Conditions,
  type Dependency,
  findInstalled,
  installedPackageOf,
  resolveFile,
} from "./node_resolve.ts";
import { findAbove, isRemote, memoized, readJson, readText } from "./read.ts";
import type { ProjectSettings } from "./settings.ts";

export interface Resolution {
  /** A real path, or a URL. Undefined for Inlay, and for a package that lacks the file. */
  location?: string;
  /** The path before its links were followed. */
  reachedBy?: string;
  /** The package that the import leads into. */
  package?: Dependency;
  /** The entry point of Inlay that it means. */
  inlay?: string;
  /** Whether only the project's settings lead there. */
  isAlias?: boolean;
  /** Why Deno or Bun could not resolve it. */
  fault?: string;
}

export interface Resolver {
  /** `importer` is a real path, or a URL. Empty if the import leads nowhere. */
  resolve(
    specifier: string,
    importer: string,
    conditions?: Conditions,
  ): Resolution;
  /** The entry point of Inlay that an import means. This downloads no other package. */
  inlayOf(specifier: string, importer: string): string | undefined;
  /** What a target of the import map leads to, though no module imports it. */
  resolveMapped(target: string): Resolution;
  /** As a runtime finds it from a folder. */
  findPackage(name: string, from: string): Dependency | undefined;
  /** Whether somebody works in a package's folder, as in a member of a workspace. Any other was installed. */
  isLinked(dependency: Dependency): boolean;
  /** The installed package that holds a file, unless the main script is in it too. */
  packageOf(path: string): Dependency | undefined;
}

export function isPartOfRuntime(specifier: string): boolean {
  return /^(node:|bun:|data:|bun$)/.test(specifier) || isBuiltin(specifier);
}

const IS_PATH = /^(\.\.?([\\/]|$)|[\\/]|file:|[a-z]:[\\/])/i;

export function resolverOf(
  main: string,
  config: DenoConfig | undefined,
  { expandAlias }: ProjectSettings,
  deno: DenoGraphs,
  bun: BunCache,
): Resolver {
  const holderOf = (path: string) =>
    deno.packageHolding(path) ?? bun.packageHolding(path) ??
      installedPackageOf(path);
  const packageOf = memoized((path: string) => {
    const holder = holderOf(path);
    return holder && !isWithin(holder.folder, main) ? holder : undefined;
  });
  const versions = memoized((script: string) => {
    const { dependencies, devDependencies } = readJson(
      findAbove(script, ["package.json"]),
    );
    return { ...devDependencies, ...dependencies };
  });
  // The system's own call also gives the letter case that the file has.
  const realPathOf = memoized((path: string) => realpathSync.native(path));
  const inlayIn = memoized((url: string) =>
    inlayAt(url, (url) => {
      if (isRemote(url)) return deno.remote(url)?.text;
      return existsSync(fromFileUrl(url))
        ? readText(fromFileUrl(url))
        : undefined;
    })
  );

  function findPackage(name: string, from: string): Dependency | undefined {
    // A package in a runtime's cache has no node_modules.
    const isCached = !installedPackageOf(join(from, "module"));
    return isCached &&
        (deno.dependencyOf(from, name) ?? bun.dependencyOf(from, name)) ||
      findInstalled(name, from);
  }

  function atFile(reachedBy: string | undefined): Resolution {
    if (!reachedBy) return {};
    const location = realPathOf(reachedBy);
    const inlay = inlayIn(toFileUrl(location).href);
    return inlay
      ? { inlay }
      : { location, reachedBy, package: packageOf(location) };
  }

  function byPath(
    specifier: string,
    importer: string,
    conditions: Conditions,
  ): Resolution {
    const url = new URL(specifier, toFileUrl(importer));
    // Node and Deno read a specifier as a URL, and Bun and `require` as a path.
    const file = resolveFile(specifier, dirname(importer), conditions) ??
      (url.protocol === "file:" && !/%(?![\da-f]{2})/i.test(url.pathname)
        ? resolveFile(fromFileUrl(url), dirname(importer), conditions)
        : undefined);
    return file ? atFile(file) : { inlay: inlayIn(url.href) };
  }

  function inPackage(
    dependency: Dependency,
    subpath: string,
    conditions: Conditions,
  ): Resolution {
    const { folder } = dependency;
    const { name, exports } = readJson(join(folder, "package.json"));
    // A package can import its own exports by its name, wherever it lies.
    const specifier = exports ? name + subpath : `.${subpath || "/"}`;
    return {
      ...atFile(resolveFile(specifier, folder, conditions)),
      package: dependency,
    };
  }

  function byName(
    specifier: string,
    importer: string,
    conditions: Conditions,
  ): Resolution {
    const [name, subpath] = splitBare(specifier) ?? [];
    const dependency = name && findPackage(name, dirname(importer));
    if (dependency && !dependency.foundAt) {
      return inPackage(dependency, subpath!, conditions);
    }
    const found = atFile(resolveFile(specifier, dirname(importer), conditions));
    if (dependency) return { ...found, package: dependency };
    // `#name` may lead to a package, which a runtime finds by its own name.
    const installed = found.reachedBy && installedPackageOf(found.reachedBy);
    return installed && !isWithin(installed.folder, importer)
      ? { ...found, package: findPackage(installed.name, dirname(importer)) }
      : found;
  }

  function byAlias(
    specifier: string,
    importer: string,
    conditions: Conditions,
  ): Resolution | undefined {
    for (
      const target of packageOf(importer)
        ? []
        : expandAlias(specifier, importer)
    ) {
      const found = IS_PATH.test(target)
        ? byPath(target, importer, conditions)
        : { inlay: inlayByName(target) ?? inlayIn(target) };
      if (found.location || found.inlay) return { ...found, isAlias: true };
    }
  }

  function byDeno(
    specifier: string,
    importer: string,
    conditions: Conditions,
  ): Resolution | undefined {
    const answer = deno.resolve(specifier, importer);
    if (!answer || "fault" in answer) return answer;
    const inlay = inlayByName(
      "url" in answer ? answer.url : answer.name + answer.subpath,
    );
    if (inlay) return { inlay };
    let found: Resolution;
    if ("name" in answer) {
      const { name, subpath, folder } = answer;
      const dependency = folder
        ? { name, folder }
        : findPackage(name, dirname(main));
      if (!dependency) return undefined;
      found = inPackage(dependency, subpath, conditions);
    } else if (answer.url.startsWith("file:")) {
      found = byPath(answer.url, main, conditions);
      if (!found.location && !found.inlay) return undefined;
    } else {
      const inlay = inlayIn(answer.url);
      found = inlay ? { inlay } : { location: answer.url };
    }
    // Where the other runtimes find the same package by themselves, it needs no alias.
    const usual = !isAbsolute(importer)
      ? {}
      : byName(specifier, importer, conditions);
    const isUsual = usual.package && splitBare(specifier) &&
      isWithin(
        usual.package.folder,
        found.location ?? found.package?.folder ?? "",
      );
    return isUsual ? usual : { ...found, isAlias: true };
  }

  function byBun(
    specifier: string,
    importer: string,
    conditions: Conditions,
  ): Resolution | undefined {
    const [name, subpath] = splitBare(specifier) ?? [];
    if (!name || config || packageOf(importer)) return undefined;
    const answer = bun.install(name, importer, conditions.isCertain);
    if (!answer || "fault" in answer) return answer;
    return {
      ...inPackage(answer, subpath!, conditions),
      isAlias: name !== answer.name,
    };
  }

  function inlayOf(specifier: string, importer: string): string | undefined {
    if (isRemote(specifier)) return inlayIn(specifier);
    if (isRemote(importer)) return inlayByName(specifier);
    if (IS_PATH.test(specifier)) return byPath(specifier, importer, {}).inlay;
    const aliased = byAlias(specifier, importer, {});
    return aliased ? aliased.inlay : inlayByName(specifier);
  }

  function isForDeno(specifier: string, importer: string): boolean {
    if (isRemote(importer) || ONLY_DENO.test(specifier)) return true;
    if (!config || packageOf(importer)) return false;
    // An import map can send a path elsewhere too.
    return !IS_PATH.test(specifier) ||
      Object.keys(config.importsFor(importer)).some((key) => IS_PATH.test(key));
  }

  function resolve(
    specifier: string,
    importer: string,
    conditions: Conditions = {},
  ): Resolution {
    if (isPartOfRuntime(specifier)) return { location: specifier };
    const inlay = !IS_PATH.test(specifier) && inlayOf(specifier, importer);
    if (inlay) return { inlay };
    const found = isForDeno(specifier, importer) &&
      byDeno(specifier, importer, conditions);
    if (found || isRemote(importer)) return found || {};
    if (!IS_PATH.test(specifier)) {
      const usual = byAlias(specifier, importer, conditions) ??
        byName(specifier, importer, conditions);
      return usual.location || usual.package
        ? usual
        : byBun(specifier, importer, conditions) ?? usual;
    }
    // An absolute path would still lead to the author's disk.
    return {
      ...byPath(specifier, importer, conditions),
      isAlias: specifier[0] !== ".",
    };
  }

  function isLinked({ name, folder }: Dependency): boolean {
    const file = join(folder, "package.json");
    const holder = holderOf(file);
    // Bun, pnpm and Yarn install a local folder by copying it, whatever it publishes.
    return holder?.folder !== folder ||
      /^(file|link):(?!.*\.(tgz|tar(\.gz)?)$)/.test(versions(main)[name]);
  }

  function resolveMapped(target: string): Resolution {
    const importer = `data:application/javascript,import${
      encodeURIComponent(JSON.stringify(target))
    }`;
    return inlayByName(target)
      ? {}
      : byDeno(target, importer, { runtime: "deno" }) ?? {};
  }

  return { resolve, resolveMapped, inlayOf, isLinked, findPackage, packageOf };
}
