// The project's aliases and import map, restated as places in the tree.

import { basename, dirname, fromFileUrl } from "@std/path";
import { isAbsolute } from "../../../platform/disk.ts";
import { slashed } from "../../../project/read.ts";
import type { Plan } from "../../../shipped/whole/plan.ts";
import type { Gathered } from "../files/gather.ts";

export function aliasesOf(
  { root, tree, graph }: Gathered,
  placeOf: (location: string) => string,
): Plan["imports"] {
  const { project } = graph;
  const imports: Plan["imports"] = {};
  for (const prefix of project.aliasPrefixesOf(project.main)) {
    const [target = ""] = project.expandAlias(`${prefix}module`, project.main);
    const path = target.startsWith("file:") ? fromFileUrl(target) : target;
    const place = slashed(root, dirname(path));
    if (
      isAbsolute(path) && basename(path) === "module" && !place.startsWith("..")
    ) {
      imports[prefix] = place ? `${place}/` : "./";
    }
  }
  const importMap = Object.entries(
    project.denoConfig?.importsFor(project.main) ?? {},
  );
  for (
    const [name, target] of importMap.filter(([name]) =>
      !/^file:|\/$/.test(name)
    )
  ) {
    const location = target.startsWith("file:")
      ? fromFileUrl(target)
      : graph.mapped.get(name);
    if (location && tree.files.has(placeOf(location))) {
      imports[name] = placeOf(location);
    }
  }
  return imports;
}
