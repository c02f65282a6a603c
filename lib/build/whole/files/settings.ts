// The files that tell a runtime how to load the modules beside and below them.
// One that is not published goes in with only what a run needs.

import { basename, dirname, join } from "@std/path";
import { existsSync } from "node:fs";
import { stringify } from "smol-toml";
import { isWithin } from "../../../platform/within.ts";
import { bunfigIn } from "../../../project/bunfig.ts";
import { foldersHolding, readJson } from "../../../project/read.ts";

const DENO_KEYS =
  "name version exports imports scopes importMap compilerOptions unstable workspace nodeModulesDir";

const KEYS: Record<string, string> = {
  "package.json":
    "name version type main module exports imports bin workspaces",
  "deno.json": DENO_KEYS,
  "deno.jsonc": DENO_KEYS,
  "tsconfig.json": "compilerOptions",
  "jsconfig.json": "compilerOptions",
  "bunfig.toml": "",
};

/** The settings files from each module's folder up to the folder that `topOf` gives for it. */
export function settingsAbove(
  modules: string[],
  topOf: (path: string) => string,
): string[] {
  const folders = new Set(modules.flatMap((path) => {
    const top = topOf(path);
    return foldersHolding(path).filter((folder) => isWithin(top, folder));
  }));
  return [...folders].flatMap((folder) =>
    Object.keys(KEYS).map((name) => join(folder, name))
  )
    .filter(existsSync);
}

/** What a run needs of a settings file, as that file's text. */
export function reducedText(file: string): string {
  if (basename(file) === "bunfig.toml") {
    const { preloads: preload, settings } = bunfigIn(dirname(file));
    return stringify({ preload, ...settings });
  }
  const all = readJson(file);
  const kept = KEYS[basename(file)].split(" ").map((key) => [key, all[key]]);
  // A version may be a URL with a password. Deno needs only the names.
  const names = Object.keys({ ...all.dependencies, ...all.devDependencies });
  if (names.length > 0) {
    kept.push([
      "dependencies",
      Object.fromEntries(names.map((name) => [name, "*"])),
    ]);
  }
  return JSON.stringify(Object.fromEntries(kept), null, 2) + "\n";
}
