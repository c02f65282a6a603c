// Follows the imports of the author's own modules, up to the packages that they reach.

import { basename, extname, join } from "@std/path";
import { statSync } from "node:fs";
import { namesTaken } from "../../../code/imports.ts";
import { kindOf, SCRIPT } from "../../../code/parse.ts";
import { InlayError, printable, quote } from "../../../error.ts";
import type { Taken } from "../../../link/link.ts";
import { unpack } from "../../../pack/mod.ts";
import { isWithin } from "../../../platform/within.ts";
import type { Bunfig } from "../../../project/bunfig.ts";
import { ONLY_DENO } from "../../../project/deno_graph.ts";
import type { Project } from "../../../project/mod.ts";
import { declaredIn, type Dependency } from "../../../project/node_resolve.ts";
import { isRemote, readJson, readText } from "../../../project/read.ts";
import { isPartOfRuntime, type Resolution } from "../../../project/resolve.ts";
import { splitBare } from "../../../shipped/hooks/specifier.ts";
import { type Module, newModule, placeIn, warn } from "../../findings.ts";
import { type OverrideSetting, prepareEntries } from "../../entries/mod.ts";
import {
  analyse,
  type Analysis,
  computesNames,
  pathsInPage,
  pathsNamedBy,
  withInlayByName,
} from "./module.ts";
import { linksOn, memberNamed } from "./ways.ts";

export interface Vertex extends Analysis {
  module: Module;
  /** Whether the build has changed its text. */
  isChanged: boolean;
  /** Where each specifier leads that only the project's settings explain. */
  aliases: Map<string, Resolution>;
  inlay: Taken[];
  /** What it imports from the web or a registry, and the build does not hold. */
  unshipped: string[];
}

/**
 * - `imported`: the main script needs it, so a fault in it stops the build.
 * - `named`: it may be run, as a worker is, so what it imports goes in.
 * - `carried`: it is only made ready to run, in case something does.
 */
type Standing = "imported" | "named" | "carried";

const LOOKS_LIKE_TEST = /[._](test|spec|bench)\.[cm]?[jt]sx?$/;
export const DECLARATIONS = /\.d\.[cm]?ts$/;

export class Graph {
  /** By real path, or by URL. */
  readonly scripts = new Map<string, Vertex>();
  /** Every file that is imported, scripts too. */
  readonly needed = new Set<string>();
  readonly dependencies: [importer: string, Dependency][] = [];
  /** The files of installed packages that are imported. */
  readonly entered = new Set<string>();
  /** The links that imports pass through, each with its real target. */
  readonly links = new Map<string, string>();
  /** The folders of other packages that Deno finds by name, as it does the members of a workspace. */
  readonly members = new Set<string>();
  /** The modules on the web that the import map names, if a module may compute those names. */
  readonly mapped = new Map<string, string>();
  /** The real path of each module that bunfig.toml names, by its specifier. */
  readonly forBun = new Map<string, string>();
  /** Folders of overrides that are not for the release. */
  readonly forDevelopment: string[] = [];
  /** The project, and the linked packages. */
  readonly #workedIn = new Set<string>();
  readonly #named = new Set<string>();

  constructor(
    readonly project: Project,
    readonly setting: Required<OverrideSetting> & {
      /** Whether `--exclude` names a package. */
      isExcluded(name: string): boolean;
    },
  ) {}

  /** In a project, only the files that are `offered` are taken for being named. */
  async follow(bunfig: Bunfig, offered?: string[]): Promise<void> {
    const { main, folder, resolve } = this.project;
    await this.#add(main, "imported");
    for (const specifier of [...bunfig.preloads, ...bunfig.plugins]) {
      const conditions = { runtime: "bun" } as const;
      const target = [specifier, `./${specifier}`].map((each) =>
        resolve(each, bunfig.file, conditions)
      )
        .find(({ location }) =>
          location
        ) ?? {};
      await this.#reach(bunfig.file, target, "named");
      if (target.location) this.forBun.set(specifier, target.location);
    }
    if (folder) this.#workedIn.add(folder);
    for (const each of this.#workedIn) await this.#addLinkedTo(each);
    if ([...this.scripts.values()].some(computesNames)) {
      await this.#addImportMap();
    }
    for (const named of this.#named) {
      const isFolder = statSync(named).isDirectory();
      if (isFolder && isWithin(named, main)) continue;
      const isOffered = offered && isWithin(folder!, named);
      const paths = isOffered
        ? offered.filter((path) => isWithin(named, path))
        : [named].filter((path) => !isFolder && this.setting.admits(path));
      for (const path of paths.filter((each) => SCRIPT.test(each))) {
        // A test in such a folder imports development dependencies, so it is only carried.
        if (!isFolder || !LOOKS_LIKE_TEST.test(path)) {
          await this.#add(path, "named");
        }
      }
    }
  }

  /** Any name in the import map may be the one that a module computes. */
  async #addImportMap(): Promise<void> {
    const { main, denoConfig, resolveMapped } = this.project;
    for (
      const [name, mapped] of Object.entries(denoConfig?.importsFor(main) ?? {})
    ) {
      const target = ONLY_DENO.test(mapped) && !name.endsWith("/")
        ? resolveMapped(mapped)
        : {};
      // Under its own name, a package is found with all its subpaths.
      if (target.package && splitBare(name)) {
        target.package = { name, folder: target.package.folder };
      } else if (target.location) this.mapped.set(name, target.location);
      await this.#reach(main, target, "named");
    }
  }

  /** A linked package may publish less than its entry point imports, so that is followed too. */
  async #addLinkedTo(folder: string): Promise<void> {
    const { project } = this;
    const file = join(folder, "package.json");
    for (const name of declaredIn(readJson(file), { peers: false })) {
      const dependency = name !== "inlay" && project.findPackage(name, folder);
      if (!dependency || !project.isLinked(dependency)) continue;
      await this.#reach(file, {
        ...project.resolve(name, file),
        package: dependency,
      }, "named");
    }
  }

  /** A script that nothing is seen to import, made ready in case something does. */
  async carried(path: string): Promise<Vertex> {
    return await this.#read(path, kindOf(path), readText(path), "carried");
  }

  async #add(location: string, standing: Standing): Promise<void> {
    if (this.scripts.has(location) || DECLARATIONS.test(location)) return;
    this.needed.add(location);
    const remote = isRemote(location)
      ? this.project.deno.remote(location)
      : undefined;
    const extension = remote ? `.${remote.kind}` : extname(location);
    if (extension === ".html") return await this.#addPage(location);
    if (extension && !SCRIPT.test(extension)) return;
    await this.#read(
      location,
      kindOf(extension),
      remote?.text ?? readText(location),
      standing,
    );
  }

  async #read(
    location: string,
    kind: string,
    source: string,
    standing: Standing,
  ): Promise<Vertex> {
    const module = newModule(this.project, location, source);
    const { text } = module;
    // A packed main script gives up its own copy of Inlay, which knows nothing of OUT.
    if (location === this.project.main) module.text = unpack(module);
    if (standing !== "carried") {
      this.forDevelopment.push(
        ...await prepareEntries(module, kind, this.setting),
      );
    }
    module.text = withInlayByName(module, kind);
    const analysis = analyse(
      module,
      kind,
      standing === "imported",
    );
    const vertex = {
      ...analysis,
      module,
      isChanged: module.text !== text,
      aliases: new Map(),
      inlay: [],
      unshipped: [],
    };
    if (standing !== "carried") {
      this.scripts.set(location, vertex);
      const named = isRemote(location) ? [] : pathsNamedBy(analysis, location);
      for (const path of named) this.#named.add(path);
    }
    for (const each of analysis.imports) {
      await this.#take(vertex, each, standing);
    }
    return vertex;
  }

  async #take(
    { module, aliases, inlay, unshipped }: Vertex,
    { found, offset, isData }: Analysis["imports"][number],
    standing: Standing,
  ): Promise<void> {
    const { specifier, kind } = found;
    if (specifier === undefined || isPartOfRuntime(specifier)) return;
    const { project, location: importer } = module;
    // Asking Deno may download what the release will not hold.
    const isSkipped = standing === "carried" && ONLY_DENO.test(specifier);
    if (isSkipped) return void unshipped.push(specifier);

    // The runtimes' conditions may lead to different files, and all of those go in.
    const isRequire = kind === "require";
    const isCertain = standing === "imported" &&
      (kind === "statement" || kind === "export");
    const runtimes = specifier[0] === "."
      ? [undefined]
      : ["deno", "bun", undefined] as const;
    const answers = runtimes.map((runtime) =>
      project.resolve(specifier, importer, { runtime, isRequire, isCertain })
    );
    const targets = answers.filter((each) =>
      each.location || each.package || each.inlay
    );
    const [first] = targets;
    if (first?.isAlias && first.location) aliases.set(specifier, first);
    if (first?.inlay) {
      inlay.push({
        specifier: first.inlay,
        entryPoint: first.inlay,
        names: namesTaken(found),
      });
      if (specifier !== first.inlay) aliases.set(specifier, first);
    }
    if (standing === "carried") return;
    if (!first && ONLY_DENO.test(specifier)) unshipped.push(specifier);

    if (!first && isCertain) {
      const fault = answers[0].fault ??
        `Could not resolve ${quote(specifier)}; install it, or fix the path`;
      const message = `Cannot build, so nothing was written: ${
        placeIn(module, offset)
      }: ${fault}`;
      throw new InlayError("INVALID_CONTENT", printable(message), {
        file: module.file,
      });
    }
    for (const target of targets) {
      const { reachedBy = "", location = "" } = target;
      if (
        reachedBy !== location &&
        reachedBy.toLowerCase() === location.toLowerCase()
      ) {
        warn(
          module,
          offset,
          `imports ${quote(specifier)}, but the file is ${
            basename(location)
          }. On Linux, letter case counts; correct the import.`,
        );
      }
      const member = target.isAlias &&
        memberNamed(project, specifier, target.location);
      if (member) this.members.add(member);
      await this.#reach(
        importer,
        target,
        isData ? "data" : isCertain ? "imported" : "named",
      );
    }
  }

  async #reach(
    importer: string,
    target: Resolution,
    standing: Standing | "data",
  ): Promise<void> {
    const { location, reachedBy, package: dependency, inlay } = target;
    if (inlay) return;
    if (dependency) {
      if (this.setting.isExcluded(dependency.name)) return;
      this.dependencies.push([importer, dependency]);
      if (!this.project.isLinked(dependency)) {
        return void this.entered.add(location ?? dependency.folder);
      }
      this.#workedIn.add(dependency.folder);
    }
    if (!location || isPartOfRuntime(location)) return;
    if (reachedBy && reachedBy !== location) {
      for (const [link, end] of linksOn(reachedBy)) {
        this.links.set(link, end);
      }
    }
    if (standing === "data") this.needed.add(location);
    else await this.#add(location, dependency ? "named" : standing);
  }

  async #addPage(page: string): Promise<void> {
    for (const path of pathsInPage(readText(page), page)) {
      if (this.needed.has(path) || !this.setting.admits(path)) continue;
      await this.#add(path, "named");
    }
  }
}
