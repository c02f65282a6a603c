// Chooses what goes into a whole build.

import { basename, dirname, join } from "@std/path";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { pathsBeside } from "../../../code/paths.ts";
import { shellWord } from "../../../error.ts";
import { isWithin } from "../../../platform/within.ts";
import type { Bunfig } from "../../../project/bunfig.ts";
import type { Project } from "../../../project/mod.ts";
import { MANIFESTS, readJson, slashed } from "../../../project/read.ts";
import { projectFolderOf } from "../../../project/workspace.ts";
import { warn } from "../../findings.ts";
import { isNoticeFile, type Package, packageIn } from "../../licences.ts";
import type { OverrideSetting } from "../../overrides.ts";
import { Graph } from "../graph/graph.ts";
import { declaredIn, PackageLayout, type Placed } from "./packages.ts";
import { publishRulesOf } from "./publish.ts";
import {
  isNeverOwn,
  isOutput,
  type Selection,
  selectionOf,
} from "./selection.ts";
import { Tree } from "./tree.ts";
import { fileAt, type Item, walk } from "./walk.ts";

export interface Gathered {
  /** The folder that the tree stands for, and the project's, if there is one. */
  root: string;
  project?: string;
  tree: Tree;
  graph: Graph;
  layout: PackageLayout;
  packages: Package[];
  /** The real path of each of the author's files, in the project and in linked packages. */
  own: string[];
  notes: string[];
}

/** Files that tell a runtime how to load the modules beside and below them. */
const SETTINGS = [
  ...MANIFESTS,
  "tsconfig.json",
  "jsconfig.json",
  "bunfig.toml",
];

const NO_PROJECT =
  "Only the modules that this script imports go in, because it has no package.json or deno.json. (One in your home folder does not count.) To add files, pass --include GLOB.";

export async function gather(
  source: Project,
  globs: { include: string[]; exclude: string[] },
  setting: OverrideSetting & { bunfig: Bunfig },
): Promise<Gathered> {
  const { main } = source;
  const project = projectFolderOf(main);
  const base = project ?? dirname(main);
  const selection = selectionOf(base, globs);
  const notes = project ? [] : [NO_PROJECT];
  const isOut = isOutput(setting.out);
  const offered = [
    ...project ? walk(project, isNeverOwn, publishRulesOf(project)) : [],
    ...selection.included,
  ]
    .filter(({ path }) =>
      !isOut(path) && !selection.isExcluded(slashed(base, path))
    );

  const graph = new Graph(source, setting);
  await graph.follow(
    setting.bunfig,
    project
      ? offered.filter(({ isFolder }) => !isFolder).map(({ path }) => path)
      : undefined,
  );
  const imported = [...graph.needed].filter((each) => !/^https?:/.test(each));
  const root = commonFolder(base, [
    ...imported,
    ...selection.included.map(({ path }) => path),
  ]);
  const layout = layoutOf(root, project, graph, selection, notes);

  const tree = new Tree();
  const own = new Set<string>();
  const links: [place: string, target: string][] = [];
  function add(
    item: Item,
    place: string,
    part: string,
    isOwn: boolean,
  ): void {
    if (item.link) links.push([place, item.link]);
    else tree.add(place, item, part, isOwn);
  }
  /** For a file that nothing imports, in a folder that somebody works in. */
  function isWelcome(item: Item, name: string): boolean {
    const why = graph.needed.has(item.path)
      ? undefined
      : selection.objection(item, name);
    if (why) {
      notes.push(
        `Left out ${name}, which ${why}. To take it, pass --include ${
          shellWord(name)
        }.`,
      );
    }
    return !why;
  }

  const forDevelopment = graph.forDevelopment.filter((folder) =>
    existsSync(folder) && !imported.some((path) => isWithin(folder, path))
  );
  const chosen = offered.filter((item) => {
    const name = slashed(base, item.path);
    const isDevelopment = forDevelopment.some((folder) =>
      isWithin(folder, item.path)
    );
    return (!isDevelopment || selection.isIncluded(name)) &&
      isWelcome(item, name);
  });
  const needed = [...imported, ...project ? settingsAbove(imported, root) : []]
    .map(fileAt);
  for (const item of [...chosen, ...needed]) {
    const place = slashed(root, item.path);
    add(item, place, place.replace(/\/.*/, "/"), true);
    if (!item.isFolder && !item.link) own.add(item.path);
  }
  for (const item of needed) {
    const name = slashed(base, item.path);
    if (selection.objection(item, name) === "may hold secrets") {
      notes.push(
        `Warning: ${name} may hold secrets, but is imported, so anyone with the script can read it.`,
      );
    }
  }

  const packages: Package[] = [];
  for (const placed of layout.placed.values()) {
    const { name, folder, place, isPublished } = placed;
    packages.push(packageIn(folder));
    for (const item of walk(folder, skipsIn(placed))) {
      const inner = slashed(folder, item.path);
      const [path, usual] = [
        `${place}/${inner}`,
        `node_modules/${name}/${inner}`,
      ];
      const isEssential = inner === "package.json" || isNoticeFile(inner);
      selection.isIncluded(usual);
      if (tree.files.has(path) || isOut(item.path)) continue;
      if (selection.isExcluded(path, usual) && !isEssential) continue;
      if (!isPublished && !isWelcome(item, usual)) continue;
      add(item, path, packages.at(-1)!.label, false);
      if (!isPublished && !item.isFolder && !item.link) own.add(item.path);
    }
    tree.checkSize();
  }
  tree.checkSize();

  const mentionsBin = [...graph.scripts.values()].some(({ module }) =>
    /\.bin\b/.test(module.text)
  );
  for (
    const [place, target] of [...links, ...mentionsBin ? programsIn(root) : []]
  ) {
    const end = layout.placeOf(target) ?? slashed(root, target);
    if (tree.files.has(end) || tree.folders.has(end)) {
      tree.links.set(place, end);
    } else if (!place.includes(".bin/")) {
      notes.push(
        `Left out ${place}, a link to something that is not in the build.`,
      );
    }
  }
  for (const [place, end] of layout.links) tree.links.set(place, end);
  warnOfMissing(graph, tree, root, base, forDevelopment);
  return {
    root,
    project,
    tree,
    graph,
    layout,
    packages,
    own: [...own].sort(),
    notes: [...new Set(notes), ...selection.unmatched()],
  };
}

function layoutOf(
  root: string,
  project: string | undefined,
  graph: Graph,
  selection: Selection,
  notes: string[],
): PackageLayout {
  const { project: resolver, project: { main } } = graph;
  const layout = new PackageLayout(
    root,
    resolver,
    (name) => selection.isExcluded(`node_modules/${name}`),
  );
  const base = project ?? dirname(main);
  const file = join(base, "package.json");
  const manifest = project && existsSync(file) ? readJson(file) : {};
  for (
    const name of [...declaredIn(manifest), ...selection.packages].filter((
      each,
    ) => each !== "inlay")
  ) {
    const dependency = resolver.findPackage(name, base);
    if (dependency) layout.connect(slashed(root, base), dependency);
    else if (
      manifest.dependencies?.[name] && !manifest.optionalDependencies?.[name]
    ) {
      notes.push(
        `Warning: package.json depends on ${name}, which is not installed, and so is not in the build.`,
      );
    }
  }
  for (const [importer, dependency] of graph.dependencies) {
    layout.connect(
      /^https?:/.test(importer) ? "" : slashed(root, dirname(importer)),
      dependency,
    );
  }
  layout.followDeclared();
  return layout;
}

/** A package's own `node_modules` holds other packages. One further in is part of it. */
function skipsIn(
  { folder, isPublished }: Placed,
): (path: string, name: string) => boolean {
  return isPublished
    ? (path, name) => name === "node_modules" && dirname(path) === folder
    : isNeverOwn;
}

function commonFolder(folder: string, paths: string[]): string {
  while (
    !paths.every((path) => isWithin(folder, path)) && folder !== dirname(folder)
  ) folder = dirname(folder);
  return folder;
}

function settingsAbove(modules: string[], root: string): string[] {
  const folders = new Set(modules.map((path) => dirname(path)));
  for (const folder of folders) {
    if (folder !== root) folders.add(dirname(folder));
  }
  return [...folders].flatMap((folder) =>
    SETTINGS.map((name) => join(folder, name))
  ).filter(existsSync);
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

/** A file that Git ignores, such as a bundler's output, is easily forgotten. */
function warnOfMissing(
  { scripts }: Graph,
  tree: Tree,
  root: string,
  base: string,
  forDevelopment: string[],
): void {
  const paths = [...tree.files.keys(), ...tree.folders, ...tree.links.keys()];
  for (const { code, module } of scripts.values()) {
    for (const { node, path } of pathsBeside(code)) {
      if (
        !existsSync(path) || isWithin(path, root) ||
        forDevelopment.includes(path)
      ) continue;
      const place = slashed(root, path);
      if (
        paths.some((each) =>
          each === place || each.startsWith(place + "/") ||
          (tree.links.has(each) && place.startsWith(each + "/"))
        )
      ) continue;
      const name = slashed(base, path);
      warn(
        module,
        node.getStart(),
        `uses ${name}, which is not in the build. To take it, pass --include ${
          shellWord(name)
        }.`,
      );
    }
  }
}
