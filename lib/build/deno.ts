// Resolves as the user's Deno does, by asking it for its graph of modules.

import { dirname, join, SEPARATOR } from "@std/path";
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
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

/** A module's URL; or a specifier for the bundler, with the folder to start from; or why there is none. */
export type Resolution =
  | { url: string }
  | { specifier: string; from?: string }
  | { error: string };

export interface DenoGraph {
  /** Undefined if Deno has nothing to say of this import. */
  resolve(
    specifier: string,
    importerUrl: string,
    importerPath: string,
  ): Resolution | undefined;
  /** The text of a remote module, from Deno's cache. */
  remote(url: string): { text: string; mediaType?: string };
  /** The folder of the package in Deno's cache that holds a file. */
  packageHolding(path: string): string | undefined;
  close(): void;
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
      localPath && path.startsWith(localPath + SEPARATOR)
    );

  // The bundler reads a package's exports only if it finds it in a node_modules.
  let links: string | undefined;
  function inPackage(target: NpmPackage, subpath: string): Resolution {
    const specifier = target.name + subpath;
    if (!target.localPath) return { specifier };
    links ??= mkdtempSync(join(tmpdir(), "inlay-"));
    const from = join(links, String(packages.indexOf(target)));
    const link = join(from, "node_modules", target.name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(target.localPath, link, "junction");
    return { specifier, from };
  }

  function fromPackage(
    holder: NpmPackage,
    specifier: string,
  ): Resolution | undefined {
    const [, name, subpath] =
      /^((?:@[^/]+\/)?[^./#][^/]*)(.*)/.exec(specifier) ?? [];
    const manifest = JSON.parse(
      readFileSync(join(holder.localPath!, "package.json"), "utf8"),
    );
    const [, real = name] =
      /^npm:(@?[^@]+)/.exec(manifest.dependencies?.[name] ?? "") ?? [];
    const target = [
      holder,
      ...holder.dependencies.map((id) => npmPackages[id]),
      ...packages,
    ]
      .find((each) => each.name === real);
    return target && inPackage(target, subpath);
  }

  return {
    resolve(specifier, importerUrl, importerPath) {
      const holder = holderOf(importerPath);
      if (holder) return fromPackage(holder, specifier);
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
      return inPackage(
        npmPackages[npmPackage],
        url.replace(/^npm:\/?(@[^/]+\/)?[^/]+/, ""),
      );
    },
    remote(url) {
      const { local, mediaType } = byUrl.get(url)!;
      return {
        text: readFileSync(local!, "utf8").replace(CACHE_METADATA, ""),
        mediaType,
      };
    },
    packageHolding: (path) => holderOf(path)?.localPath,
    close: () => links && rmSync(links, { recursive: true }),
  };
}
