// The manifests of the working folder, and the runtime that they are for.

import { dirname, resolve } from "@std/path";
import { existsSync } from "node:fs";
import { InlayError } from "../error.ts";
import { bun, deno } from "../platform/runtime.ts";
import { DENO_CONFIGS, isRemote, slashed } from "../project/read.ts";
import type { Runtime } from "../project/runtimes.ts";
import { EXPORTS, HOME } from "./library.ts";
import { Manifest } from "./manifest.ts";
import { isOnPath, nodeRuns, usualRuntime } from "./runtime.ts";

/** The files by which each runtime's package manager shows that it is in use. */
const SIGNS: [Runtime, string[]][] = [
  ["deno", [...DENO_CONFIGS, "deno.lock"]],
  ["bun", ["bun.lock", "bun.lockb", "bunfig.toml"]],
  ["node", ["package-lock.json", "pnpm-lock.yaml", "yarn.lock"]],
];

/** `script` is undefined where there is none yet. */
export function runtimeHere(manifests: Manifest[], script?: string): Runtime {
  const starts = manifests.map(({ value }) => String(value.scripts?.start));
  const [shown] =
    SIGNS.find(([runtime]) =>
      starts.some((task) => task.startsWith(`${runtime} `))
    ) ??
      SIGNS.find(([, files]) => files.some(existsSync)) ?? [];
  const isForNode = existsSync("package.json") && !deno && !bun;
  const runtime = shown ?? (isForNode ? "node" : usualRuntime());
  if (runtime !== "node" || !script || nodeRuns(script)) return runtime;
  return isOnPath("bun") ? "bun" : usualRuntime();
}

export function existingManifests(): Manifest[] {
  return [DENO_CONFIGS.find(existsSync), "package.json"]
    .filter((file) => file !== undefined && existsSync(file))
    .map((file) => new Manifest(file!));
}

/** The one that a runtime needs, unless it is among these. Deno reads a package.json too. */
export function missingManifest(
  manifests: Manifest[],
  runtime: Runtime,
  isNew: boolean,
): Manifest[] {
  if (runtime === "deno") {
    return manifests.length > 0
      ? []
      : [new Manifest("deno.json", { exclude: ["dist", HOME] })];
  }
  // A type would change what the folder's own scripts mean.
  const initial = { private: true, ...isNew && { type: "module" } };
  return manifests.some(isPackageJson)
    ? []
    : [new Manifest("package.json", initial)];
}

export function isPackageJson({ file }: Manifest): boolean {
  return file === "package.json";
}

/** The file that says what `"inlay"` means: the manifest, or the import map that it names. */
export function mapOf(manifest: Manifest): Manifest {
  const { importMap, imports, scopes } = manifest.value;
  if (
    isPackageJson(manifest) || typeof importMap !== "string" || imports ||
    scopes
  ) return manifest;
  if (
    !isRemote(importMap) &&
    !slashed(resolve(), resolve(importMap)).startsWith("..")
  ) {
    return new Manifest(slashed(resolve(), resolve(importMap)));
  }
  const { file } = manifest;
  const message =
    `Cannot add Inlay to the import map of ${file}, which lies outside this folder; move its imports into ${file}`;
  throw new InlayError("INVALID_CONTENT", message, { file });
}

/** Whether a project has its Inlay from elsewhere already. */
export function hasOtherInlay({ value }: Manifest): boolean {
  const { inlay } = {
    ...value.imports,
    ...value.devDependencies,
    ...value.dependencies,
  };
  return inlay !== undefined && !String(inlay).includes(HOME);
}

export function addImports(map: Manifest): void {
  if (isPackageJson(map)) {
    if (!map.value.devDependencies?.inlay) {
      map.add("dependencies", "inlay", `file:${HOME}`);
    }
    return;
  }
  for (const [subpath, { default: file }] of Object.entries(EXPORTS)) {
    const path = slashed(dirname(resolve(map.file)), resolve(HOME, file));
    map.add(
      "imports",
      subpath.replace(".", "inlay"),
      path.replace(/^(?!\.)/, "./"),
    );
  }
}
