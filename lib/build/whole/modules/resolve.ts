// Where an import in one of the author's modules leads, on the author's machine.

import { dirname, fromFileUrl, join, resolve, toFileUrl } from "@std/path";
import { existsSync, realpathSync, statSync } from "node:fs";
import { exports } from "resolve.exports";
import { pathAliasesOf } from "../../../code/aliases.ts";
import { DENO_CONFIGS, findAbove, readJson } from "../../../code/project.ts";
import { quote } from "../../../error.ts";
import { isWithin } from "../../../platform/within.ts";
import { guessesFor } from "../../../shipped/hooks/guess.ts";
import { splitBare } from "../../../shipped/hooks/specifier.ts";
import { askDeno, type DenoGraph, ONLY_DENO } from "../../deno.ts";

/** A package, as a module reaches it. */
export interface Dependency {
  name: string;
  /** Its real folder, and where a runtime finds it, which may be a link. */
  folder: string;
  foundAt?: string;
}

export interface Target {
  /** A real path, or a URL on the web. */
  module?: string;
  package?: Dependency;
  /** Whether only the project's settings lead there. */
  isAlias?: boolean;
  /** Why there is none. */
  fault?: string;
}

export interface Resolver {
  resolve(specifier: string, importer: string): Target[];
  /** As a runtime finds it from a folder. */
  findPackage(name: string, from: string): Dependency | undefined;
  remoteText(url: string): { text: string; mediaType?: string };
}

const IN_NODE_MODULES =
  /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)(?=[\\/])/;

function existingFile(path: string): string | undefined {
  const file = guessesFor(path).find((each) =>
    existsSync(each) && statSync(each).isFile()
  );
  return file && realpathSync(file);
}

export function newResolver(main: string): Resolver {
  const graphs: DenoGraph[] = [];
  const isDeno = findAbove(main, DENO_CONFIGS) !== undefined;
  let hasNoDeno = false;

  /** A worker or a plugin is in no graph that starts at the main script. */
  function graphWith(url: string, location: string): DenoGraph | undefined {
    const known = graphs.find((graph) => graph.has(url));
    if (known || hasNoDeno) return known;
    const graph = askDeno(location);
    if (graph) graphs.push(graph);
    hasNoDeno = !graph;
    return graph;
  }

  function findPackage(name: string, from: string): Dependency | undefined {
    // A package in Deno's cache has no node_modules.
    for (const graph of IN_NODE_MODULES.test(from + "/") ? [] : graphs) {
      const folder = graph.dependencyOf(from, name);
      if (folder && existsSync(folder)) {
        return { name, folder: realpathSync(folder) };
      }
    }
    for (let at = from, last = ""; at !== last; last = at, at = dirname(at)) {
      const foundAt = join(at, "node_modules", name);
      if (existsSync(foundAt) && statSync(foundAt).isDirectory()) {
        return { name, folder: realpathSync(foundAt), foundAt };
      }
    }
  }

  function byName(specifier: string, importer: string): Dependency | undefined {
    const [name] = splitBare(specifier) ?? [];
    return name && !/^https?:/.test(importer)
      ? findPackage(name, dirname(importer))
      : undefined;
  }

  /** A file, as a module of the author's or as part of its package. */
  function atFile(file: string, isAlias: boolean): Target {
    const [folder, name] = IN_NODE_MODULES.exec(file) ?? [];
    if (!folder || isWithin(folder, main)) return { module: file, isAlias };
    return {
      module: file,
      isAlias,
      package: { name: name.replace("\\", "/"), folder },
    };
  }

  function byDeno(specifier: string, importer: string): Target | undefined {
    const url = /^https?:/.test(importer) ? importer : toFileUrl(importer).href;
    const found = graphWith(url, importer)?.resolve(specifier, url);
    if (!found) {
      return hasNoDeno && ONLY_DENO.test(specifier)
        ? {
          fault: `${quote(specifier)} needs Deno to resolve it; install that`,
        }
        : undefined;
    }
    if ("error" in found) return { fault: found.error };
    const installed = byName(specifier, importer);
    if ("url" in found) {
      if (/^https?:/.test(found.url)) {
        return { module: found.url, isAlias: true };
      }
      if (!found.url.startsWith("file:")) return {};
      const file = existingFile(fromFileUrl(found.url));
      if (file && installed && isWithin(installed.folder, file)) {
        return { package: installed };
      }
      return file ? atFile(file, true) : undefined;
    }
    const { name, subpath, folder: given } = found;
    const folder = given
      ? realpathSync(given)
      : findPackage(name, dirname(main))?.folder;
    if (!folder) return undefined;
    if (
      installed?.folder === folder && specifier === installed.name + subpath
    ) return { package: installed };
    return {
      package: { name, folder },
      module: entryOf(folder, subpath),
      isAlias: true,
    };
  }

  function resolveImport(specifier: string, importer: string): Target[] {
    const isRemote = /^https?:/.test(importer);
    if (/^(\.\.?(\/|$)|\/|file:)/.test(specifier) && !isRemote) {
      const path = specifier.startsWith("file:")
        ? fromFileUrl(specifier)
        : resolve(dirname(importer), specifier);
      const file = existingFile(path) ??
        existingFile(fromFileUrl(new URL(specifier, toFileUrl(importer))));
      // An absolute path would still lead to the author's disk.
      return file ? [atFile(file, specifier[0] !== ".")] : [];
    }
    const isForDeno = isDeno || isRemote || ONLY_DENO.test(specifier);
    const found = isForDeno && byDeno(specifier, importer);
    if (found) return [found];
    if (isRemote) return [];

    const aliased = pathAliasesOf(importer).pathsFor(specifier).map(
      existingFile,
    ).find(Boolean);
    if (aliased) return [atFile(aliased, true)];
    const installed = byName(specifier, importer);
    return installed
      ? [{ package: installed }]
      : byManifest(specifier, importer);
  }

  /** `#name`, or the package's own name. Each runtime has its conditions, so every branch is taken. */
  function byManifest(specifier: string, importer: string): Target[] {
    const file = findAbove(importer, ["package.json"]);
    const { name, exports = {}, imports = {} } = file ? readJson(file) : {};
    const [own, subpath] = splitBare(specifier) ?? [];
    if (specifier[0] !== "#" && (!own || own !== name)) return [];
    const isMap = Object.keys(exports)[0]?.[0] === ".";
    const table = own ? (isMap ? exports : { ".": exports }) : imports;
    return branchesFor(own ? "." + subpath : specifier, table).flatMap((
      target,
    ) => resolveImport(target, file!));
  }

  return {
    resolve: resolveImport,
    findPackage,
    remoteText: (url) => graphs.find((graph) => graph.has(url))!.remote(url),
  };
}

function branchesFor(key: string, table: Record<string, unknown>): string[] {
  const leaves = (value: unknown): string[] =>
    typeof value === "string"
      ? [value]
      : Object.entries(value ?? {}).flatMap(([condition, each]) =>
        condition === "types" ? [] : leaves(each)
      );
  return Object.entries(table).flatMap(([pattern, value]) => {
    const [head, tail] = pattern.split("*");
    if (tail === undefined) return pattern === key ? leaves(value) : [];
    if (!key.startsWith(head) || !key.endsWith(tail)) return [];
    const star = key.slice(head.length, key.length - tail.length);
    return leaves(value).map((leaf) => leaf.replaceAll("*", star));
  });
}

/** The file that Deno takes for an `npm:` specifier. */
function entryOf(folder: string, subpath: string): string | undefined {
  const manifest = readJson(join(folder, "package.json"));
  const [target] = exports(manifest, "." + subpath, { conditions: ["deno"] }) ??
    [subpath || manifest.main || "index"];
  return existingFile(join(folder, target)) ?? existingFile(folder);
}
