// What a module is called in a built script. No id tells where the project was.

import { dirname, join, relative, SEPARATOR } from "@std/path";
import { existsSync, readdirSync } from "node:fs";
import { readText } from "../../code/project.ts";

export interface Package {
  /** Its name and version. */
  label: string;
  licence: string;
  /** What its licence and notice files say. */
  notices: string[];
  /** Undefined for one from the web. */
  folder?: string;
}

export interface Place {
  /** A URL, `node_modules/NAME/PATH`, or the path from the main script's folder. */
  id: string;
  package?: Package;
}

const IN_NODE_MODULES =
  /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+(?=[\\/])/;
const FROM_JSR = /^https?:\/\/[^/]+\/(@[^/]+\/[^/]+)\/(\d[^/]*)\//;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|third.?party)/i;

/** `cached` gives the folder of a package that is in no node_modules. */
export function placer(
  main: string,
  cached: (path: string) => string | undefined,
): (location: string) => Place {
  const packages = new Map<string, Package>();
  const slashed = (from: string, to: string) =>
    relative(from, to).replaceAll(SEPARATOR, "/");

  return (location) => {
    if (/^https?:/.test(location)) {
      const [, name, version] = FROM_JSR.exec(location) ?? [];
      const label = name ? `jsr:${name} ${version}` : location;
      if (!packages.has(label)) {
        packages.set(label, { label, licence: "", notices: [] });
      }
      return { id: location, package: packages.get(label) };
    }
    const folder = cached(location) ?? IN_NODE_MODULES.exec(location)?.[0];
    if (!folder || main.startsWith(folder + SEPARATOR)) {
      return { id: slashed(dirname(main), location) };
    }
    if (!packages.has(folder)) packages.set(folder, packageIn(folder));
    const holder = packages.get(folder)!;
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

function packageIn(folder: string): Package {
  const file = join(folder, "package.json");
  const manifest = existsSync(file) ? JSON.parse(readText(file)) : {};
  const {
    name = folder.split(/[\\/]/).at(-1),
    version = "0",
    license,
    licenses,
  } = manifest;
  const kinds = [license ?? licenses ?? []].flat().map((each) =>
    each.type ?? each
  );
  const notices = readdirSync(folder, { withFileTypes: true })
    .filter((item) =>
      !item.isDirectory() && NOTICE_FILE.test(item.name) &&
      !/\.[cm]?js(on)?$/.test(item.name)
    )
    .map(({ name }) => name).sort().map((name) => readText(join(folder, name)));
  return {
    label: `${name} ${version}`,
    licence: kinds.join(" or "),
    notices,
    folder,
  };
}
