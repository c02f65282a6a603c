// A module on its way into a bundle, and what it is called there. No id tells where the project was.

import { dirname, relative, SEPARATOR } from "@std/path";
import { findAbove } from "../../code/project.ts";
import { lineOf } from "../../format/text.ts";
import { type Module, newModule } from "../findings.ts";
import { type Package, packageAt, packageIn } from "../licences.ts";

export interface Identity {
  /** A URL, `node_modules/VERSION/node_modules/NAME/PATH`, or the path from the main script's folder. */
  id: string;
  package?: Package;
  /** The package of a module that is the author's, but lies in another project. */
  linked?: Package;
}

export interface Bundled extends Module, Identity {
  /** Where it depends on being files. */
  warnings: { line: number; predicate: string }[];
  /** The text of each package.json that it reads, by id. */
  carried: Record<string, string>;
  /** Its section, on the lines that it had. */
  section?: string;
  /** What it takes from each entry point of Inlay. Undefined stands for all of it. */
  inlay: [entryPoint: string, names?: string[]][];
  takesDefaultOf: string[];
  /** The offset of a top-level `await`. */
  waitsAt?: number;
}

export function newBundled(
  location: string,
  text: string,
  identity: Identity,
): Bundled {
  return {
    ...newModule(location, text),
    ...identity,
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

const IN_NODE_MODULES =
  /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+(?=[\\/])/;

/** `cached` gives the folder of a package that is in no node_modules. */
export function identifier(
  main: string,
  cached: (path: string) => string | undefined,
): (location: string) => Identity {
  const packages = new Map<string, Package>();
  const slashed = (from: string, to: string) =>
    relative(from, to).replaceAll(SEPARATOR, "/");
  const isApart = (folder: string) => !main.startsWith(folder + SEPARATOR);
  function packageOf(folder: string): Package {
    if (!packages.has(folder)) packages.set(folder, packageIn(folder));
    return packages.get(folder)!;
  }

  return (location) => {
    if (/^https?:/.test(location)) {
      return { id: location, package: packageAt(location) };
    }
    const folder = cached(location) ?? IN_NODE_MODULES.exec(location)?.[0];
    if (!folder || !isApart(folder)) {
      const manifest = findAbove(location, ["package.json"]);
      const linked = manifest && isApart(dirname(manifest))
        ? packageOf(dirname(manifest))
        : undefined;
      return {
        id: slashed(dirname(main), location),
        linked: linked?.licence || linked?.notices[0] ? linked : undefined,
      };
    }
    const holder = packageOf(folder);
    const [name, version] = holder.label.split(" ");
    // Two versions of one package may both be there.
    return {
      id: `node_modules/${version}/node_modules/${name}/${
        slashed(folder, location)
      }`,
      package: holder,
    };
  };
}
