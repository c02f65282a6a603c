// The project's settings, restated for a tree that lies somewhere else.

import { dirname } from "@std/path";
import { relative } from "node:path/posix";
import { stringify } from "smol-toml";
import type { Bunfig } from "../../../project/bunfig.ts";
import type { Project } from "../../../project/mod.ts";
import { DENO_CONFIGS, findAbove, readJson } from "../../../project/read.ts";
import {
  type Aliases,
  type Plan,
  SIDE,
  type Start,
} from "../../../shipped/whole/plan.ts";
import type { Tree } from "../files/tree.ts";
import { settingsFor } from "../graph/module.ts";

/** Undefined if Bun finds all that it needs in the tree. `placeOf` finds a module that bunfig.toml names. */
export function flagsForBun(
  tree: Tree,
  project: Project,
  { imports }: Plan,
  { needsSettings, bunfig, placeOf }: {
    needsSettings: boolean;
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
  if (needsSettings || (Object.keys(imports).length > 0 && !hasOwnAliases)) {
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

export function unstableFor({ denoConfig }: Project): Start["unstable"] {
  const names = denoConfig?.unstable ?? [];
  // The hooks see to these, and the rest are for other commands.
  const needed = names.filter((name) =>
    !/^(sloppy-imports|bare-node-builtins|byonm|detect-cjs|lockfile-v5|fmt-.*)$/
      .test(name)
  );
  return needed.length > 0 ? needed : undefined;
}

/**
 * A Deno that the program starts on a sibling script has no hooks, and nor has
 * one that runs the result of `inlay unpack`. It reads deno.json, which
 * therefore must lead to the tree's copies and not to the web.
 */
export function keepDenoOffline(
  tree: Tree,
  folder: string,
  { imports, scopes }: Plan,
): void {
  const paths = DENO_CONFIGS.map((name) => folder ? `${folder}/${name}` : name);
  const path = paths.find((each) => tree.files.has(each)) ?? paths[0];
  const from = (target: string) =>
    `./${relative(`/${folder}`, `/${target}`)}${
      target.endsWith("/") ? "/" : ""
    }`;
  const mapped = (aliases: Aliases) =>
    Object.fromEntries(
      Object.entries(aliases).map(([key, target]) => [key, from(target)]),
    );

  const { workspace: _, links: __, importMap: ___, vendor: ____, ...config } =
    tree.jsonAt(path);
  const text = JSON.stringify(
    {
      ...config,
      imports: { ...config.imports, ...mapped(imports) },
      scopes: Object.fromEntries(
        Object.entries(scopes).map((
          [module, aliases],
        ) => [from(module), mapped(aliases)]),
      ),
      nodeModulesDir: "manual",
      lock: false,
    },
    null,
    2,
  );
  tree.put(path, text + "\n");
}
