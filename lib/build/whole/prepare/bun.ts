// The project's aliases and bunfig.toml, restated for a Bun that runs the tree.

import { dirname } from "@std/path";
import { stringify } from "smol-toml";
import type { Bunfig } from "../../../project/bunfig.ts";
import type { Project } from "../../../project/mod.ts";
import { findAbove, readJson } from "../../../project/read.ts";
import { type Plan, SIDE, type Start } from "../../../shipped/whole/plan.ts";
import type { Tree } from "../files/tree.ts";
import { settingsFor } from "../graph/module.ts";

/** Undefined if Bun finds all that it needs in the tree. `placeOf` finds a module that bunfig.toml names. */
export function flagsForBun(
  tree: Tree,
  project: Project,
  { imports }: Plan,
  { needsNewBun, bunfig, placeOf }: {
    needsNewBun: boolean;
    bunfig: Bunfig;
    placeOf(specifier: string): string | undefined;
  },
): Start["bun"] {
  const { main, denoConfig } = project;
  const flags: NonNullable<Start["bun"]> = bunfig.preloads.flatMap((each) =>
    placeOf(each) ?? []
  ).map((
    path,
  ) => ["--preload", path]);
  const tsconfig = findAbove(main, ["tsconfig.json"]);
  const hasOwnAliases = tsconfig && !readJson(tsconfig).extends &&
    !readJson(tsconfig).references && !denoConfig &&
    dirname(tsconfig) === project.folder && tree.files.has("tsconfig.json");
  if (needsNewBun || (Object.keys(imports).length > 0 && !hasOwnAliases)) {
    const paths = Object.entries(imports).map(([key, path]) =>
      key.endsWith("/") ? [`${key}*`, [`../${path}*`]] : [key, [`../${path}`]]
    );
    const compilerOptions = {
      ...settingsFor(project, main),
      paths: Object.fromEntries(paths),
    };
    tree.put(`${SIDE}/tsconfig.json`, JSON.stringify({ compilerOptions }));
    flags.push(["--tsconfig-override", `${SIDE}/tsconfig.json`]);
  }
  const settings = structuredClone(bunfig.settings);
  if (bunfig.plugins.length > 0) {
    settings.serve.static.plugins = bunfig.plugins.map((each) =>
      placeOf(each) ? `../${placeOf(each)}` : each
    );
  }
  if (Object.keys(settings).length > 0) {
    tree.put(`${SIDE}/bunfig.toml`, stringify(settings));
    flags.push(["--config", `${SIDE}/bunfig.toml`]);
  }
  return flags.length > 0 ? flags : undefined;
}
