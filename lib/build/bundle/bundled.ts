// A module on its way into a bundle, and what it is called there. No id tells where the project was.

import { dirname } from "@std/path";
import { lineOf } from "../../format/text.ts";
import type { Taken } from "../../link/link.ts";
import { isWithin } from "../../platform/within.ts";
import type { Project } from "../../project/mod.ts";
import { findAbove, isRemote, memoized, slashed } from "../../project/read.ts";
import type { OverrideSetting } from "../entries/mod.ts";
import { type Module, newModule } from "../findings.ts";
import { type Package, packageAt, packageIn } from "../licences.ts";

export interface Identity {
  /** A URL, `node_modules/VERSION/node_modules/NAME/PATH`, or the path from the main script's folder. */
  id: string;
  package?: Package;
  /** The package of a module that is the author's, but lies in another project. */
  linked?: Package;
}

/** What preparing any module needs. */
export interface Context extends OverrideSetting {
  project: Project;
  identify(location: string): Identity;
}

export interface Bundled extends Module, Identity {
  /** Where it depends on being files. */
  warnings: { line: number; predicate: string }[];
  /** The text of each package.json that it reads, by id. */
  carried: Record<string, string>;
  /** Its section, on the lines that it had. */
  section?: string;
  /** If compiling moved its code: for each line, from 0, the source's. */
  sourceLines?: number[];
  inlay: Taken[];
  takesDefaultOf: string[];
}

export function newBundled(
  { project, identify }: Context,
  location: string,
  text: string,
): Bundled {
  return {
    ...newModule(project, location, text),
    ...identify(location),
    warnings: [],
    carried: {},
    inlay: [],
    takesDefaultOf: [],
  };
}

export function addWarning(
  module: Bundled,
  offset: number,
  predicate: string,
): void {
  module.warnings.push({ line: lineOf(module.text, offset), predicate });
}

export function identifier({ main, packageOf }: Project): Context["identify"] {
  const describe = memoized(packageIn);
  return memoized((location) => {
    if (isRemote(location)) {
      return { id: location, package: packageAt(location) };
    }
    const folder = packageOf(location)?.folder;
    if (!folder) {
      const manifest = findAbove(location, ["package.json"]);
      const linked = manifest && !isWithin(dirname(manifest), main)
        ? describe(dirname(manifest))
        : undefined;
      return {
        id: slashed(dirname(main), location),
        linked: linked?.licence || linked?.notices[0] ? linked : undefined,
      };
    }
    const holder = describe(folder);
    const [name, version] = holder.label.split(" ");
    // Two versions of one package may both be there.
    return {
      id: `node_modules/${version}/node_modules/${name}/${
        slashed(folder, location)
      }`,
      package: holder,
    };
  });
}
