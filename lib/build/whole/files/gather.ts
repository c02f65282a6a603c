// Puts into a tree what goes into a whole build: the author's files, and packages.

import { basename, dirname, join } from "@std/path";
import { existsSync } from "node:fs";
import { isWithin } from "../../../platform/within.ts";
import { installedPackageOf } from "../../../project/node_resolve.ts";
import { foldersHolding, isRemote, slashed } from "../../../project/read.ts";
import { isNoticeFile, type Package, packageIn } from "../../licences.ts";
import type { Graph } from "../graph/graph.ts";
import type { Fetcher } from "../native/fetch.ts";
import { leftOutNotes, linkNotes, warnOfMissing } from "./left_out.ts";
import { addLinks } from "./links.ts";
import { PackageLayout, type Placed } from "./packages.ts";
import { nameWarnings } from "./portable.ts";
import { objectionTo, SECRET, type Selection } from "./selection.ts";
import { reducedText, settingsAbove } from "./settings.ts";
import { Tree } from "./tree.ts";
import { undeclaredIn } from "./undeclared.ts";
import { fileAt, type Item, walk } from "./walk.ts";
import { wantedBy } from "./wanted.ts";

export interface Gathered {
  /** The folder that the tree stands for. */
  root: string;
  tree: Tree;
  graph: Graph;
  layout: PackageLayout;
  packages: Package[];
  /** The real path of each of the author's files, in the project and in linked packages. */
  own: string[];
  notes: string[];
}

const NO_PROJECT =
  "Only the modules that this script imports go in, because it has no package.json or deno.json. (One in your home folder does not count.) To add files, pass --include GLOB.";

/** `offered` is what the project publishes, with what `--include` names. */
export function gather(
  graph: Graph,
  selection: Selection,
  offered: Item[],
  fetcher: Fetcher,
): Gathered {
  const { project } = graph;
  const { base, globs } = selection;
  const imported = [...graph.needed].filter((each) => !isRemote(each));
  const linked = new Set(
    graph.dependencies.map(([, each]) => each).filter(project.isLinked).map((
      { folder },
    ) => folder)
      .filter((folder) => !isWithin(folder, project.main)),
  );
  const linkedHolderOf = (path: string) =>
    foldersHolding(path).find((each) => linked.has(each));
  const root = commonFolder(base, [
    ...imported.filter((path) => !linkedHolderOf(path)),
    ...offered.map(({ path }) => path),
    ...graph.members,
  ]);

  const tree = new Tree();
  const layout = new PackageLayout(
    root,
    project,
    (name) => globs.isExcluded(`node_modules/${name}`),
  );
  const wanted = wantedBy(project, base, globs.packages);
  for (
    const [from, dependency] of [...wanted.dependencies, ...graph.dependencies]
  ) {
    layout.connect(
      isRemote(from) ? "" : layout.placeOf(dirname(from)),
      dependency,
    );
  }

  const own = new Set<string>();
  const links = new Map<string, string>();
  function add(item: Item, part?: string): void {
    const place = layout.placeOf(item.path);
    if (item.isLink) return void links.set(place, item.real);
    const isReadable = !part && !layout.holderOf(item.path) &&
      !installedPackageOf(item.path);
    tree.add(
      place,
      item,
      part ?? layout.holderOf(item.path)?.label ?? place.replace(/\/.*/, "/"),
      isReadable,
    );
  }
  /** Where an import passes through a link, the link stays, and its files lie at their real places. */
  function addOwn(item: Item, part?: string): void {
    if (selection.holdsOutput(item) || isForDevelopment(item)) return;
    const isBehindLink = !item.isLink &&
      [item.path, ...foldersHolding(item.path)].some((each) =>
        graph.links.has(each)
      );
    const placed = isBehindLink ? { ...item, path: item.real } : item;
    add(placed, part);
    if (!item.isFolder && !item.isLink) own.add(placed.path);
  }
  const forDevelopment = graph.forDevelopment.filter((folder) =>
    existsSync(folder) && !imported.some((path) => isWithin(folder, path))
  );
  const isForDevelopment = ({ path }: Item) =>
    forDevelopment.some((folder) => isWithin(folder, path)) &&
    !globs.isIncluded(selection.nameOf(path));

  const packages = addPackages(layout, graph, selection, fetcher, {
    add,
    addOwn,
    tree,
  });
  for (
    const item of [
      ...offered,
      ...[...graph.members].flatMap((each) => selection.publishedIn(each)),
    ]
  ) {
    // A linked package that lies in the project goes by its own rule.
    const isOfPackage = layout.holderOf(item.path) &&
      !globs.isIncluded(selection.nameOf(item.path));
    if (!isOfPackage) addOwn(item);
  }
  const notes = [...project.folder ? [] : [NO_PROJECT], ...wanted.notes];
  for (const item of imported.map((path) => fileAt(path, path))) {
    const holder = layout.holderOf(item.path);
    const name = layout.usualNameOf(item.path) ?? selection.nameOf(item.path);
    add(item);
    own.add(item.path);
    selection.chosen.add(name);
    if (
      !holder?.isInstalled && !globs.asksFor(name) &&
      objectionTo(item, [name]) === SECRET
    ) {
      notes.push(
        `Warning: ${name} may hold secrets, but is imported, so anyone with the script can read it.`,
      );
    }
  }
  for (
    const file of project.folder
      ? settingsAbove(imported, (path) => linkedHolderOf(path) ?? root)
      : []
  ) {
    const place = layout.placeOf(file);
    const isExcluded = globs.isExcluded(selection.nameOf(file), place);
    // Bun's file also holds the settings of `bun install`. No module runs without package.json's `type`.
    const isWhole = tree.files.has(place) && basename(file) !== "bunfig.toml";
    if (isWhole || (isExcluded && basename(file) !== "package.json")) continue;
    tree.put(place, reducedText(file), "settings");
    selection.chosen.add(selection.nameOf(file));
  }
  tree.checkSize();

  for (const [link, target] of graph.links) {
    if (isWithin(root, link) || layout.holderOf(link)) {
      links.set(layout.placeOf(link), target);
    }
    if (isWithin(base, link) && !isWithin(base, target)) {
      selection.followed.set(selection.nameOf(link), selection.nameOf(target));
    }
  }
  notes.push(...addLinks(tree, layout, graph, links));
  for (const name of wanted.passedOver.filter((each) => !layout.has(each))) {
    selection.leftOut.set(`node_modules/${name}`, "only development needs");
  }
  warnOfMissing(graph, tree, layout, selection);
  notes.push(
    ...linkNotes(selection.followed),
    ...leftOutNotes(selection.leftOut, selection.chosen),
    ...globs.unmatched(),
    ...nameWarnings(tree),
    ...fetcher.notes,
  );
  return { root, tree, graph, layout, packages, own: [...own].sort(), notes };
}

/** Adds each package that is placed, and places those that it needs. */
function addPackages(
  layout: PackageLayout,
  { project, entered }: Graph,
  selection: Selection,
  fetcher: Fetcher,
  { add, addOwn, tree }:
    & Record<"add" | "addOwn", (item: Item, part: string) => void>
    & { tree: Tree },
): Package[] {
  const packages: Package[] = [];
  for (const placed of layout.placed.values()) {
    const { name, folder, isInstalled, label } = placed;
    packages.push(packageIn(folder));
    const items = isInstalled
      ? installedIn(placed, selection)
      : selection.publishedIn(folder, `node_modules/${name}`);
    for (const item of items) (isInstalled ? add : addOwn)(item, label);
    const manifest = join(folder, "package.json");
    if (!tree.files.has(layout.placeOf(manifest)) && existsSync(manifest)) {
      tree.put(layout.placeOf(manifest), reducedText(manifest), label);
    }
    tree.checkSize();

    const declared = layout.followDeclared(placed);
    for (const dependency of fetcher.packagesFor(folder)) {
      layout.connect(placed.place, dependency, placed);
    }
    for (
      const dependency of undeclaredIn(
        project,
        folder,
        items,
        [...entered],
        (each) => declared.includes(each),
      )
    ) {
      layout.connect(placed.place, dependency, placed);
    }
  }
  layout.addHoisted();
  return packages;
}

/** An installed package goes in whole, but for what `--exclude` names. */
function installedIn(
  { name, folder, place }: Placed,
  { globs }: Selection,
): Item[] {
  function skips(path: string): boolean {
    const inner = slashed(folder, path);
    const usual = `node_modules/${name}/${inner}`;
    globs.isIncluded(usual);
    // A package's own `node_modules` holds other packages. One further in is part of it.
    if (inner === "node_modules") return true;
    const isEssential = inner === "package.json" || isNoticeFile(inner);
    return globs.isExcluded(`${place}/${inner}`, usual) && !isEssential;
  }
  return [...walk(folder, { home: folder, skips })];
}

function commonFolder(folder: string, paths: string[]): string {
  while (
    !paths.every((path) => isWithin(folder, path)) && folder !== dirname(folder)
  ) folder = dirname(folder);
  return folder;
}
