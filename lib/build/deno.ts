// Resolves as the user's Deno does, by asking it for its graph of modules.

import { dirname, join, SEPARATOR } from "@std/path";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { readJson } from "../code/project.ts";
import { InlayError, printable } from "../error.ts";
import { denoProgram } from "../platform/process.ts";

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
export type Resolution =
  | { url: string }
  | { name: string; subpath: string; folder?: string }
  | { error: string };

export interface DenoGraph {
  has(url: string): boolean;
  /** Undefined if Deno has nothing to say of this import. */
  resolve(specifier: string, importerUrl: string): Resolution | undefined;
  /** The text of a remote module, from Deno's cache. */
  remote(url: string): { text: string; mediaType?: string };
  /** The folder of the package in Deno's cache that holds a path. */
  packageHolding(path: string): string | undefined;
  /** The folder of the package that a name stands for, in the package that holds a path. */
  dependencyOf(path: string, name: string): string | undefined;
}

export const ONLY_DENO = /^(npm|jsr|https?):/;

const KINDS: Record<string, string> = {
  TypeScript: "ts",
  Mts: "ts",
  TSX: "tsx",
  JSX: "jsx",
  Json: "json",
};

/** A remote module has a media type in place of an extension. */
export function kindOfMedia(mediaType = ""): string {
  return KINDS[mediaType] ?? "js";
}

/** Deno ends a cached file with the headers that it came with. */
const CACHE_METADATA = /\n\/\/ denoCacheMetadata=.*$/;

/** Undefined where no Deno is installed. */
export function askDeno(script: string): DenoGraph | undefined {
  const { error, status, stdout, stderr } = spawnSync(
    denoProgram(),
    ["info", "--json", "--quiet", "--allow-import", script],
    { cwd: dirname(script), encoding: "utf8", maxBuffer: 2 ** 30 },
  );
  if (error) return undefined;
  if (status === 0) return graphOf(JSON.parse(stdout));
  // deno-lint-ignore no-control-regex
  const [why] = stderr.replace(/\x1b\[[\d;]*m/g, "").trim().split(
    "\n\nStack backtrace",
  );
  const message = `Cannot build ${script}: deno info failed. ${why}`;
  throw new InlayError("IO", message.split("\n").map(printable).join("\n"), {
    file: script,
  });
}

function graphOf({ modules, redirects, npmPackages = {} }: Info): DenoGraph {
  const byUrl = new Map(modules.map((module) => [module.specifier, module]));
  const packages = Object.values(npmPackages);
  const holderOf = (path: string) =>
    packages.find(({ localPath }) =>
      localPath && (path + SEPARATOR).startsWith(localPath + SEPARATOR)
    );

  return {
    has: (url) => byUrl.has(url),
    resolve(specifier, importerUrl) {
      const { code } =
        byUrl.get(importerUrl)?.dependencies?.find((each) =>
          each.specifier === specifier
        ) ?? {};
      let url = code?.specifier;
      if (!url) return undefined;
      while (Object.hasOwn(redirects, url)) url = redirects[url];
      const { error, npmPackage } = byUrl.get(url) ?? {};
      if (error) return url.startsWith("file:") ? undefined : { error };
      if (!npmPackage) return { url };
      const { name, localPath: folder } = npmPackages[npmPackage];
      return {
        name,
        folder,
        subpath: url.replace(/^npm:\/?(@[^/]+\/)?[^/]+/, ""),
      };
    },
    remote(url) {
      const { local, mediaType } = byUrl.get(url)!;
      return {
        text: readFileSync(local!, "utf8").replace(CACHE_METADATA, ""),
        mediaType,
      };
    },
    packageHolding: (path) => holderOf(path)?.localPath,
    dependencyOf(path, name) {
      const holder = holderOf(path);
      if (!holder) return undefined;
      const { dependencies } = readJson(
        join(holder.localPath!, "package.json"),
      );
      const [, real = name] =
        /^npm:(@?[^@]+)/.exec(dependencies?.[name] ?? "") ?? [];
      return [
        ...holder.dependencies.map((id) => npmPackages[id]),
        holder,
        ...packages,
      ]
        .find((each) => each?.name === real)?.localPath;
    },
  };
}
