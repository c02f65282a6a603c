// Follows the imports of the author's own modules, up to the packages that they reach.

import { extname } from "@std/path";
import { statSync } from "node:fs";
import { isPartOfRuntime, namesTaken } from "../../../code/imports.ts";
import { kindOf } from "../../../code/parse.ts";
import { readText } from "../../../code/project.ts";
import { entryPointOf } from "../../../code/specifier.ts";
import { InlayError, printable, quote } from "../../../error.ts";
import { unpack } from "../../../pack/mod.ts";
import { kindOfMedia } from "../../deno.ts";
import { type Module, newModule, placeIn } from "../../findings.ts";
import { buildInOverrides, type OverrideSetting } from "../../overrides.ts";
import {
  analyse,
  type Analysis,
  pathsInPage,
  pathsNamedBy,
  SCRIPT,
} from "./module.ts";
import type { Dependency, Resolver, Target } from "./resolve.ts";
import { isWithin } from "../../../platform/within.ts";

export interface Vertex extends Analysis {
  module: Module;
  /** Whether the build has changed its text. */
  isChanged: boolean;
  /** Where each specifier leads that only the project's settings explain. */
  aliases: Map<string, Target>;
}

/**
 * - `imported`: the main script needs it, so a fault in it stops the build.
 * - `named`: it may be run, as a worker is, so what it imports goes in.
 * - `carried`: it is only made ready to run, in case something does.
 */
type Standing = "imported" | "named" | "carried";

export class Graph {
  /** By real path, or by URL. */
  readonly scripts = new Map<string, Vertex>();
  /** Every file that is imported, scripts too. */
  readonly needed = new Set<string>();
  readonly dependencies: [importer: string, Dependency][] = [];
  /** What is taken from each entry point of Inlay. Undefined stands for all of it. */
  readonly inlay: [entryPoint: string, names?: string[]][] = [];
  /** Folders of overrides that are not for the release. */
  readonly forDevelopment: string[] = [];
  readonly #named: string[] = [];

  constructor(
    readonly main: string,
    readonly resolver: Resolver,
    readonly setting: OverrideSetting,
  ) {}

  /** In a project, only the files that are `offered` are taken for being named. */
  async follow(preloads: string[], offered?: string[]): Promise<void> {
    for (const path of [this.main, ...preloads]) {
      await this.#add(path, "imported");
    }
    for (const named of this.#named) {
      const isFolder = statSync(named).isDirectory();
      if (isFolder && isWithin(named, this.main)) continue;
      const paths = offered?.filter((path) => isWithin(named, path)) ?? [named];
      for (
        const path of paths.filter((each) => SCRIPT.test(each) && !isTest(each))
      ) await this.#add(path, "named");
    }
  }

  /** Makes a script ready that nothing is seen to import. */
  async carry(path: string): Promise<void> {
    if (!isTest(path)) await this.#add(path, "carried");
  }

  async #add(location: string, standing: Standing): Promise<void> {
    if (this.scripts.has(location) || /\.d\.[cm]?ts$/.test(location)) return;
    const isRemote = /^https?:/.test(location);
    if (standing !== "carried") this.needed.add(location);
    if (extname(location) === ".html" && !isRemote) {
      return await this.#addPage(location);
    }
    const remote = isRemote ? this.resolver.remoteText(location) : undefined;
    const kind = remote ? kindOfMedia(remote.mediaType) : kindOf(location);
    const isScript = remote
      ? kind !== "json"
      : SCRIPT.test(location) || !extname(location);
    if (!isScript) return;

    const module = newModule(location, remote?.text ?? readText(location));
    const { text } = module;
    // It must use the Inlay that knows of OUT.
    if (location === this.main) module.text = unpack(module);
    if (standing !== "carried") {
      this.forDevelopment.push(
        ...await buildInOverrides(module, kind, this.setting),
      );
    }
    const analysis = analyse(
      module,
      isRemote ? this.main : location,
      kind,
      standing === "imported",
    );
    const vertex = {
      ...analysis,
      module,
      isChanged: module.text !== text,
      aliases: new Map(),
    };
    this.scripts.set(location, vertex);
    if (!isRemote && standing !== "carried") {
      this.#named.push(...pathsNamedBy(analysis, location));
    }
    for (const each of analysis.imports) {
      await this.#take(vertex, location, each, standing);
    }
  }

  async #take(
    { module, aliases }: Vertex,
    importer: string,
    { found, offset, isData }: Analysis["imports"][number],
    standing: Standing,
  ): Promise<void> {
    const { specifier, kind } = found;
    if (specifier === undefined || isPartOfRuntime(specifier)) return;
    const entryPoint = entryPointOf(specifier);
    if (entryPoint) {
      this.inlay.push([entryPoint, namesTaken(found)]);
      if (specifier !== entryPoint) {
        aliases.set(specifier, { module: entryPoint });
      }
      return;
    }
    // Asking Deno may download what the release will not hold.
    if (standing === "carried" && /^(npm|jsr|https?):/.test(specifier)) return;

    const targets = this.resolver.resolve(specifier, importer);
    const fault = targets.length > 0
      ? targets[0].fault
      : `Could not resolve ${quote(specifier)}; install it, or fix the path`;
    const isCertain = standing === "imported" &&
      (kind === "statement" || kind === "export");
    if (fault && isCertain) {
      const message = `Cannot build, so nothing was written: ${
        placeIn(module, offset)
      }: ${fault}`;
      throw new InlayError("INVALID_CONTENT", printable(message), {
        file: module.file,
      });
    }
    for (const target of targets) {
      if (target.isAlias && target.module) aliases.set(specifier, target);
      if (standing === "carried") continue;
      if (target.package) this.dependencies.push([importer, target.package]);
      else if (target.module && isData) this.needed.add(target.module);
      else if (target.module) {
        await this.#add(target.module, isCertain ? "imported" : "named");
      }
    }
  }

  async #addPage(page: string): Promise<void> {
    for (const path of pathsInPage(readText(page), page)) {
      if (!this.needed.has(path)) await this.#add(path, "named");
    }
  }
}

/** These import development dependencies. */
function isTest(path: string): boolean {
  return /[._](test|spec|bench)\.[cm]?[jt]sx?$/.test(path);
}
