// Node's rules for finding a file, with the extensions that Bun and TypeScript add.

import { join, resolve } from "@std/path";
import enhancedResolve from "enhanced-resolve";
import * as fs from "node:fs";
import { isAbsolute } from "../platform/disk.ts";
import { EXTENSIONS, guessesFor } from "../shipped/hooks/guess.ts";
import { findAbove, isFile, type Json, memoized, readJson } from "./read.ts";

/** Who is asking, where a package's `exports` tell them apart. */
export interface Conditions {
  runtime?: "deno" | "bun";
  isRequire?: boolean;
  /** Whether the module cannot run without it, so that it is worth installing. */
  isCertain?: boolean;
}

/** A package, as a module reaches it. */
export interface Dependency {
  name: string;
  /** Its real folder, and where a runtime finds it, which may be a link. */
  folder: string;
  foundAt?: string;
}

const IN_NODE_MODULES =
  /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)(?=[\\/])/;

/** The package in a `node_modules` that holds a file. */
export function installedPackageOf(path: string): Dependency | undefined {
  const [folder, name] = IN_NODE_MODULES.exec(path) ?? [];
  return folder ? { name: name.replace("\\", "/"), folder } : undefined;
}

/** The nearest package of a name, from a folder. */
export function findInstalled(
  name: string,
  from: string,
): Dependency | undefined {
  const foundAt = findAbove(join(from, "module"), [`node_modules/${name}`]);
  return foundAt && fs.statSync(foundAt).isDirectory()
    ? { name, folder: fs.realpathSync(foundAt), foundAt }
    : undefined;
}

const manifestAt = memoized((file: string) =>
  fs.existsSync(file) ? readJson(file) : undefined
);

/** The resolver takes a failure for a folder with no package.json. */
function readManifest(file: string): Json {
  const manifest = manifestAt(file);
  if (manifest) return manifest;
  throw MISSING;
}

const MISSING = Object.assign(new Error("There is no such file"), {
  code: "ENOENT",
});

const resolverFor = memoized((conditions: string) => {
  const resolver = enhancedResolve.ResolverFactory.createResolver({
    // @ts-expect-error: its types ask for calls that it never makes
    fileSystem: { ...fs, readJsonSync: readManifest },
    useSyncFileSystemCalls: true,
    conditionNames: conditions.split(" "),
    mainFields: ["main", "module"],
    // A package that ships its TypeScript too means its JavaScript.
    extensions: conditions.endsWith(" packaged")
      ? [".js", ...EXTENSIONS]
      : EXTENSIONS,
    symlinks: false,
  });
  return memoized((from: string) =>
    memoized((request: string) => {
      let file: string | undefined;
      resolver.resolve({}, from, request, {}, (_, __, result) => {
        file = result?.path || undefined;
      });
      return file;
    })
  );
});

/** The file that a specifier means from a folder, with the links on its way not yet followed. */
export function resolveFile(
  specifier: string,
  from: string,
  { runtime, isRequire }: Conditions,
): string | undefined {
  const isPath = specifier[0] === "." || isAbsolute(specifier);
  const conditions = [runtime, "node", isRequire ? "require" : "import"];
  if (!isPath || installedPackageOf(join(from, "module"))) {
    conditions.push("packaged");
  }
  const request = specifier.replace(/(?!^)#/g, "\0#");
  const file = resolverFor(conditions.join(" ").trim())(from)(request);
  // TypeScript lets `./a.js` name `a.ts`.
  return file ??
    (isPath ? guessesFor(resolve(from, specifier)).find(isFile) : undefined);
}

/** The names of the packages that a manifest depends on, but for those of development. */
export function declaredIn(
  manifest: Json,
  { peers }: { peers: boolean },
): string[] {
  const {
    dependencies,
    optionalDependencies,
    peerDependencies,
    peerDependenciesMeta,
  } = manifest;
  const bundled = [manifest.bundleDependencies, manifest.bundledDependencies]
    .filter(Array.isArray).flat();
  const all = {
    ...dependencies,
    ...optionalDependencies,
    ...peers && { ...peerDependencies, ...peerDependenciesMeta },
  };
  return [...Object.keys(all), ...bundled].sort();
}
