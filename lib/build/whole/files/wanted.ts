// The packages that the project asks for itself. The rest are those packages' dependencies.

import { basename, join } from "@std/path";
import { isWithin } from "../../../platform/within.ts";
import type { Project } from "../../../project/mod.ts";
import {
  declaredIn,
  type Dependency,
  installedPackageOf,
} from "../../../project/node_resolve.ts";
import { readJson } from "../../../project/read.ts";

export interface Wanted {
  /** Each with the folder or module that reaches it. */
  dependencies: [from: string, Dependency][];
  /** Development dependencies that an installed command might load, and that stay out. */
  passedOver: string[];
  notes: string[];
}

/** `named` are the packages that `--include` names. */
export function wantedBy(
  project: Project,
  base: string,
  named: string[],
): Wanted {
  const file = join(base, "package.json");
  const manifest = project.folder ? readJson(file) : {};
  const command = installedPackageOf(project.main);
  const isCommand = command && command.folder !== base &&
    isWithin(base, command.folder);

  // An installed command finds its plugins by itself, and those are often for development too.
  const others = isCommand ? Object.keys(manifest.devDependencies ?? {}) : [];
  const isPlugin = (name: string) => {
    const folder = project.findPackage(name, base)?.folder;
    const peers = folder &&
      readJson(join(folder, "package.json")).peerDependencies;
    return name.includes(basename(command!.name)) || !!peers?.[command!.name];
  };
  const names = [
    ...declaredIn(manifest, { peers: false }),
    ...others.filter(isPlugin),
    ...named,
  ];

  const wanted: Wanted = {
    dependencies: [],
    passedOver: others.filter((name) => !names.includes(name)),
    notes: [],
  };
  for (const name of names.filter((each) => each !== "inlay")) {
    const dependency = project.findPackage(name, base);
    if (dependency) wanted.dependencies.push([file, dependency]);
    else if (
      manifest.dependencies?.[name] && !manifest.optionalDependencies?.[name]
    ) {
      wanted.notes.push(
        `Warning: package.json depends on ${name}, which is not installed, and so is not in the build.`,
      );
    }
  }
  if (isCommand) {
    wanted.dependencies.push([file, { ...command, foundAt: command.folder }]);
  }
  return wanted;
}
