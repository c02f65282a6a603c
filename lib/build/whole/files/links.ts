// The links of a tree: the author's, those between packages, and `node_modules/.bin`.

import { basename, join } from "@std/path";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { foldersOf } from "../../../files/folder.ts";
import type { Graph } from "../graph/graph.ts";
import type { PackageLayout } from "./packages.ts";
import type { Tree } from "./tree.ts";

/** `links` has the real target for each place. Gives a note for each link that would lead nowhere. */
export function addLinks(
  tree: Tree,
  layout: PackageLayout,
  { scripts }: Graph,
  links: Map<string, string>,
): string[] {
  const folders = foldersOf([
    ...tree.files.keys(),
    ...[...tree.folders].map((path) => `${path}/`),
  ]);
  const mentionsBin = [...scripts.values()].some(({ module }) =>
    /\.bin\b/.test(module.text)
  );
  const notes: string[] = [];
  for (
    const [place, target] of [
      ...links,
      ...mentionsBin ? programsIn(layout.root) : [],
    ]
  ) {
    const end = layout.placeOf(target);
    if (tree.files.has(end) || folders.has(end) || end === "") {
      tree.links.set(place, end);
    } else if (!place.includes(".bin/")) {
      notes.push(
        `Left out ${place}, a link to something that is not in the build.`,
      );
    }
  }
  for (const [place, end] of layout.links) tree.links.set(place, end);
  return notes;
}

function programsIn(root: string): [place: string, target: string][] {
  const folder = join(root, "node_modules/.bin");
  const paths = existsSync(folder)
    ? readdirSync(folder).map((name) => join(folder, name))
    : [];
  return paths.filter(existsSync).map((
    path,
  ) => [`node_modules/.bin/${basename(path)}`, realpathSync(path)]);
}
