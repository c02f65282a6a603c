// What deno.json says. Deno has no command that prints it, so the tests hold
// these rules against what Deno does.

import { dirname, resolve, toFileUrl } from "@std/path";
import {
  DENO_CONFIGS,
  findAbove,
  findIn,
  foldersHolding,
  type Json,
  MANIFESTS,
  memoized,
  readJson,
} from "./read.ts";
import { membersOf, workspaceOf } from "./workspace.ts";

export interface DenoConfig {
  /** The folders whose settings hold for a module: the workspace's root, then the module's member. */
  foldersFor(path: string): string[];
  /** Undefined if none of those folders has any. */
  compilerOptionsFor(path: string): Json | undefined;
  /** The import map's `imports`, with each path as a URL. */
  importsFor(path: string): Record<string, string>;
  /** Only the root can turn these on. */
  unstable: string[];
}

/** Undefined if Deno would run the script with no deno.json. */
export function denoConfigOf(main: string): DenoConfig | undefined {
  const manifest = findAbove(main, MANIFESTS);
  if (!manifest) return undefined;
  const own = dirname(manifest);
  const root = workspaceOf(own) ?? own;
  if (![own, root].some((each) => findIn(each, DENO_CONFIGS))) return undefined;

  const isMember = memoized(membersOf(root));
  const configIn = memoized((folder: string) =>
    readJson(findIn(folder, DENO_CONFIGS))
  );
  const importsIn = memoized((folder: string) => {
    const config = configIn(folder);
    const isApart = config.importMap && !config.imports;
    const file = resolve(folder, isApart ? config.importMap : "deno.json");
    const { imports = {} } = isApart ? readJson(file) : config;
    const absolute = (text: string) =>
      /^\.{0,2}\//.test(text) ? new URL(text, toFileUrl(file)).href : text;
    return Object.entries(imports).map((pair) =>
      pair.map(String).map(absolute)
    );
  });
  function foldersFor(path: string): string[] {
    const member = foldersHolding(path).find(isMember);
    return member ? [root, member] : [root];
  }

  return {
    foldersFor,
    compilerOptionsFor(path) {
      const all = foldersFor(path).flatMap((folder) =>
        configIn(folder).compilerOptions ?? []
      );
      return all.length > 0 ? Object.assign({}, ...all) : undefined;
    },
    importsFor: (path) =>
      Object.fromEntries(foldersFor(path).flatMap(importsIn)),
    unstable: configIn(root).unstable ?? [],
  };
}
