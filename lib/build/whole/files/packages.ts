// Gives each package a place in the tree, where a runtime finds it as it did on
// the author's machine. One that lies in the project keeps its place there.

import { dirname, join } from "@std/path";
import { existsSync, realpathSync } from "node:fs";
import { posix } from "node:path";
import { foldersOf } from "../../../files/folder.ts";
import { isWithin } from "../../../platform/within.ts";
import { declaredIn, type Dependency } from "../../../project/node_resolve.ts";
import { readJson, slashed } from "../../../project/read.ts";
import type { Resolver } from "../../../project/resolve.ts";
import { SIDE } from "../../../shipped/whole/plan.ts";
import { packageIn } from "../../licences.ts";

export interface Placed {
  name: string;
  /** Its real folder, and its folder in the tree. */
  folder: string;
  place: string;
  /** Its name and version. */
  label: string;
  /** False for a folder that somebody works in. */
  isInstalled: boolean;
  /** Whether the project itself names it as optional. */
  isOptional: boolean;
  /** The package that declares it first. */
  parent?: Placed;
}

export class PackageLayout {
  /** By real folder. */
  readonly placed = new Map<string, Placed>();
  /** The place that each link in the tree leads to. */
  readonly links = new Map<string, string>();
  /** The packages that need Inlay, which the build supplies. */
  readonly usersOfInlay: Placed[] = [];
  /** The real folder of what stands at each place. */
  readonly #folderAt = new Map<string, string>();

  constructor(
    readonly root: string,
    readonly resolver: Resolver,
    readonly isExcluded: (name: string) => boolean,
  ) {}

  /** Has a package found from a folder of the tree. */
  connect(
    from: string,
    dependency: Dependency,
    parent?: Placed,
  ): void {
    const { name, folder, foundAt } = dependency;
    if (folder === this.root) {
      return this.#link(`node_modules/${name}`, folder, "");
    }
    if (this.isExcluded(name)) return;
    const isMirrored = foundAt && isWithin(this.root, foundAt) &&
      !this.#isBehindLink(foundAt, name);
    const slot = isMirrored
      ? slashed(this.root, foundAt)
      : this.#slotFor(from, name, folder);
    if (!this.placed.has(folder)) {
      const isInstalled = !this.resolver.isLinked(dependency);
      const place = this.#placeFor(folder, slot, isInstalled);
      const { label } = packageIn(folder);
      const isOptional = !parent &&
        !!readJson(join(this.root, from, "package.json")).optionalDependencies
          ?.[name];
      this.placed.set(folder, {
        name,
        folder,
        place,
        label,
        isInstalled,
        isOptional,
        parent,
      });
      this.#folderAt.set(place, folder);
    }
    this.#link(slot, folder, this.placed.get(folder)!.place);
  }

  /** Places what a package declares, and gives those names. A linked package's peers go in only if it imports them. */
  followDeclared(placed: Placed): string[] {
    const manifest = readJson(join(placed.folder, "package.json"));
    const names = declaredIn(manifest, { peers: placed.isInstalled });
    if (declaredIn(manifest, { peers: true }).includes("inlay")) {
      this.usersOfInlay.push(placed);
    }
    for (const name of names.filter((each) => each !== "inlay")) {
      const dependency = this.resolver.findPackage(name, placed.folder);
      if (dependency) this.connect(placed.place, dependency, placed);
    }
    return names;
  }

  has(name: string): boolean {
    return [...this.placed.values()].some((each) => each.name === name);
  }

  /** The package that a path is, or lies in. */
  holderOf(path: string): Placed | undefined {
    const parent = dirname(path);
    return this.placed.get(path) ??
      (parent === path || path === this.root
        ? undefined
        : this.holderOf(parent));
  }

  /** The place in the tree of any path. */
  placeOf(path: string): string {
    const holder = this.holderOf(path);
    return holder
      ? posix.join(holder.place, slashed(holder.folder, path))
      : slashed(this.root, path);
  }

  /** What globs and the report call a file of a package. */
  usualNameOf(path: string): string | undefined {
    const holder = this.holderOf(path);
    return holder &&
      `node_modules/${holder.name}/${slashed(holder.folder, path)}`;
  }

  /** pnpm and Bun let packages find each other in one hidden folder, declared or not. */
  addHoisted(): void {
    for (const { name, folder, place } of this.placed.values()) {
      const store = /^(.*node_modules\/\.[^/]+)\//.exec(place)?.[1];
      const slot = `${store}/node_modules/${name}`;
      if (store && realIfThere(join(this.root, slot)) === folder) {
        this.#link(slot, folder, place);
      }
    }
  }

  #link(slot: string, folder: string, place: string): void {
    this.#folderAt.set(slot, folder);
    if (slot !== place) this.links.set(slot, place);
  }

  /** As when `node_modules` itself is a link, which the tree does not have. */
  #isBehindLink(foundAt: string, name: string): boolean {
    const holder = foundAt.slice(0, -name.length - 1);
    return realpathSync(holder) !== holder;
  }

  /** The nearest place that leads to this package already, else the highest that would. */
  #slotFor(from: string, name: string, folder: string): string {
    const slots = ["", ...foldersOf([`${from}/`])].reverse()
      .filter((each) => !each.endsWith("node_modules"))
      .map((each) => `${each && `${each}/`}node_modules/${name}`);
    const nearest = slots.find((slot) =>
      this.#folderAt.has(slot) || realIfThere(join(this.root, slot))
    );
    if (!nearest) return slots.at(-1)!;
    const found = this.#folderAt.get(nearest) ??
      realIfThere(join(this.root, nearest));
    if (found === folder) return nearest;
    let slot = slots[0];
    // Only `npm:` lets one module import two versions.
    while ((this.#folderAt.get(slot) ?? folder) !== folder) slot += "_";
    return slot;
  }

  #placeFor(folder: string, slot: string, isInstalled: boolean): string {
    if (isWithin(this.root, folder)) return slashed(this.root, folder);
    if (isInstalled) return slot;
    // Runtimes treat TypeScript in node_modules as a mistake.
    let place = `${SIDE}/linked/${slot.replace(/.*node_modules\//, "")}`;
    while (this.#folderAt.has(place)) place += "_";
    return place;
  }
}

function realIfThere(path: string): string | undefined {
  return existsSync(path) ? realpathSync(path) : undefined;
}
