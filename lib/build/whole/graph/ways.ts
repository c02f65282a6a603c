// What lies on the way from an import to its file.

import { basename, dirname, isAbsolute, join } from "@std/path";
import { lstatSync, realpathSync } from "node:fs";
import { isWithin } from "../../../platform/within.ts";
import type { Project } from "../../../project/mod.ts";
import {
  DENO_CONFIGS,
  findAbove,
  findIn,
  foldersHolding,
  MANIFESTS,
  readJson,
} from "../../../project/read.ts";

/** The links that a path passes through, each with its real target. Those in `node_modules` are made with the packages. */
export function linksOn(path: string): [link: string, target: string][] {
  return [path, ...foldersHolding(path)].filter((each) =>
    lstatSync(each).isSymbolicLink()
  )
    .map((
      each,
    ): [string, string] => [
      join(realpathSync(dirname(each)), basename(each)),
      realpathSync(each),
    ])
    .filter(([link]) =>
      !/[\\/]node_modules([\\/]@[^\\/]+)?([\\/][^\\/]+)?$/.test(link)
    );
}

/** The folder of another package that a specifier names, where Deno finds that with no `node_modules`. */
export function memberNamed(
  { main, packageOf }: Project,
  specifier: string,
  location?: string,
): string | undefined {
  const manifest = location && isAbsolute(location) && !packageOf(location) &&
    findAbove(location, MANIFESTS);
  if (!manifest || isWithin(dirname(manifest), main)) return undefined;
  const { name } = readJson(
    findIn(dirname(manifest), [...DENO_CONFIGS, "package.json"]),
  );
  return name && specifier.includes(name) ? dirname(manifest) : undefined;
}
