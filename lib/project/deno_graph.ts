// Resolves as the user's Deno does, by asking it for its graph of modules.

import { dirname, isAbsolute, join, SEPARATOR, toFileUrl } from "@std/path";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { InlayError, printable, quote } from "../error.ts";
import { denoProgram } from "../platform/process.ts";
import type { Dependency } from "./node_resolve.ts";
import { readJson } from "./read.ts";

interface Module {
  specifier: string;
  local?: string;
  mediaType?: string;
  error?: string;
  npmPackage?: string;
  dependencies?: {
    specifier: string;
    code?: { specifier?: string; error?: string };
  }[];
}

interface NpmPackage {
  name: string;
  version: string;
  dependencies: string[];
  localPath?: string;
}

/** What `deno info --json` prints. */
interface Info {
  modules: Module[];
  redirects: Record<string, string>;
  npmPackages?: Record<string, NpmPackage>;
}

/** A module's URL; or a package from npm, and the path within it; or why there is none. */
type Answer =
  | { url: string }
  | { name: string; subpath: string; folder?: string }
  | { fault: string };

export interface DenoGraphs {
  /** Undefined if Deno has nothing to say of this import. */
  resolve(specifier: string, importer: string): Answer | undefined;
  /** A module on the web, from Deno's cache, with its kind as an extension. */
  remote(url: string): { text: string; kind: string } | undefined;
  /** The package in Deno's cache that holds a path. */
  packageHolding(path: string): Dependency | undefined;
  /** The package that a name stands for, in the package that holds a path. */
  dependencyOf(path: string, name: string): Dependency | undefined;
  /** Whether Deno has resolved any import so far. */
  hasResolved(): boolean;
}

export const ONLY_DENO = /^(npm|jsr|https?):/;

/** A remote module has a media type in place of an extension. */
const KINDS: Record<string, string> = {
  TypeScript: "ts",
  Mts: "ts",
  TSX: "tsx",
  JSX: "jsx",
  Json: "json",
};

/** Deno ends a cached file with the headers that it came with. */
const CACHE_METADATA = /\n\/\/ denoCacheMetadata=.*$/;

/** Undefined where no Deno is installed. */
function askDeno(script: string, cwd: string): Info | undefined {
  const { error, status, stdout, stderr } = spawnSync(
    denoProgram(),
    ["info", "--json", "--quiet", "--allow-import", script],
    { cwd, encoding: "utf8", maxBuffer: 2 ** 30 },
  );
  if (error) return undefined;
  if (status === 0) return JSON.parse(stdout);
  // deno-lint-ignore no-control-regex
  const [why] = stderr.replace(/\x1b\[[\d;]*m/g, "").trim().split(
    "\n\nStack backtrace",
  );
  const message = `Cannot build ${script}: deno info failed. ${why}`;
  throw new InlayError("IO", message.split("\n").map(printable).join("\n"), {
    file: script,
  });
}

export function denoGraphsOf(main: string, mayAsk: boolean): DenoGraphs {
  const modules = new Map<string, Module>();
  const redirects: Info["redirects"] = {};
  const packages: Record<string, NpmPackage> = {};
  const asked = new Set<string>();
  const urlOf = (location: string) =>
    isAbsolute(location) ? toFileUrl(location).href : location;

  /** A worker or a plugin is in no graph that starts at the main script, so Deno is asked again. */
  function moduleAt(location: string): Module | undefined {
    if (mayAsk && !modules.has(urlOf(location)) && !asked.has(location)) {
      asked.add(location);
      const info = askDeno(
        location,
        dirname(isAbsolute(location) ? location : main),
      );
      mayAsk = !!info;
      for (const each of info?.modules ?? []) {
        if (!modules.has(each.specifier)) modules.set(each.specifier, each);
      }
      Object.assign(redirects, info?.redirects);
      for (const [id, each] of Object.entries(info?.npmPackages ?? {})) {
        const { localPath: path } = each;
        const localPath = path && existsSync(path)
          ? realpathSync(path)
          : undefined;
        packages[id] = { ...each, localPath };
      }
    }
    return modules.get(redirected(urlOf(location)));
  }
  function redirected(url: string): string {
    return Object.hasOwn(redirects, url) ? redirected(redirects[url]) : url;
  }
  const holderOf = (path: string) =>
    Object.values(packages).find(({ localPath }) =>
      localPath && (path + SEPARATOR).startsWith(localPath + SEPARATOR)
    );

  return {
    resolve(specifier, importer) {
      moduleAt(main);
      const { code } =
        moduleAt(importer)?.dependencies?.find((each) =>
          each.specifier === specifier
        ) ?? {};
      if (modules.size === 0 && ONLY_DENO.test(specifier)) {
        return {
          fault: `${quote(specifier)} needs Deno to resolve it; install that`,
        };
      }
      if (!code?.specifier) return undefined;
      const url = redirected(code.specifier);
      const { error, npmPackage } = modules.get(url) ?? {};
      if (error) return url.startsWith("file:") ? undefined : { fault: error };
      if (!npmPackage) return { url };
      return {
        name: packages[npmPackage].name,
        folder: packages[npmPackage].localPath,
        subpath: url.replace(/^npm:\/?(@[^/]+\/)?[^/]+/, ""),
      };
    },
    remote(url) {
      const { local, mediaType = "" } = moduleAt(url) ?? {};
      if (!local) return undefined;
      const text = readFileSync(local, "utf8").replace(CACHE_METADATA, "");
      return { text, kind: KINDS[mediaType] ?? "js" };
    },
    packageHolding(path) {
      const holder = holderOf(path);
      return holder && { name: holder.name, folder: holder.localPath! };
    },
    dependencyOf(path, name) {
      const holder = holderOf(path);
      if (!holder) return undefined;
      const { dependencies } = readJson(
        join(holder.localPath!, "package.json"),
      );
      const [, real = name] =
        /^npm:(@?[^@]+)/.exec(dependencies?.[name] ?? "") ?? [];
      const folder = [
        ...holder.dependencies.map((id) => packages[id]),
        holder,
        ...Object.values(packages),
      ].find((each) => each?.name === real)?.localPath;
      return folder ? { name, folder } : undefined;
    },
    hasResolved: () => asked.has(main) && modules.size > 0,
  };
}
