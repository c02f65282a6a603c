// The project's settings, restated for a tree that lies somewhere else.

import { dirname, join, resolve } from "@std/path";
import { existsSync } from "node:fs";
import { relative } from "node:path/posix";
import { parse, stringify } from "smol-toml";
import {
  DENO_CONFIGS,
  findAbove,
  readJson,
  readText,
} from "../../../code/project.ts";
import { InlayError, messageOf, printable } from "../../../error.ts";
import {
  type Aliases,
  type Plan,
  SIDE,
  type Start,
} from "../../../shipped/whole/plan.ts";
import { projectOf } from "../files/publish.ts";
import type { Tree } from "../tree.ts";
import { settingsFor } from "./module.ts";

/** The project's bunfig.toml, and the real paths of the scripts that it has Bun run first. */
export function bunfigOf(
  main: string,
): { config?: Record<string, unknown>; preloads: string[] } {
  const file = join(projectOf(main) ?? main, "bunfig.toml");
  if (!existsSync(file)) return { preloads: [] };
  try {
    // The last two are for other commands, and may hold a registry's token.
    const { preload = [], install: _, test: __, ...config } = parse(
      readText(file),
    );
    const preloads = [preload].flat().map((each) =>
      resolve(dirname(file), String(each))
    ).filter(existsSync);
    return {
      config: Object.keys(config).length > 0 ? config : undefined,
      preloads,
    };
  } catch (cause) {
    throw new InlayError(
      "INVALID_CONTENT",
      printable(`Cannot read ${file}: ${messageOf(cause)}`),
      { file, cause },
    );
  }
}

/** Undefined if Bun finds all that it needs in the tree. `preloads` are paths in that. */
export function flagsForBun(
  tree: Tree,
  main: string,
  { imports }: Plan,
  { needsSettings, preloads }: { needsSettings: boolean; preloads: string[] },
): Start["bun"] {
  const flags: NonNullable<Start["bun"]> = preloads.map((
    path,
  ) => ["--preload", path]);
  const tsconfig = findAbove(main, ["tsconfig.json"]);
  const hasOwnAliases = tsconfig && !readJson(tsconfig).extends &&
    !findAbove(main, DENO_CONFIGS) &&
    dirname(tsconfig) === projectOf(main);
  if (needsSettings || (Object.keys(imports).length > 0 && !hasOwnAliases)) {
    const paths = Object.entries(imports).map(([key, path]) =>
      key.endsWith("/") ? [`${key}*`, [`../${path}*`]] : [key, [`../${path}`]]
    );
    const compilerOptions = {
      ...settingsFor(main),
      paths: Object.fromEntries(paths),
    };
    tree.put(`${SIDE}/tsconfig.json`, JSON.stringify({ compilerOptions }));
    flags.push(["--tsconfig-override", `${SIDE}/tsconfig.json`]);
  }
  const { config } = bunfigOf(main);
  if (config) {
    tree.put(`${SIDE}/bunfig.toml`, stringify(config));
    flags.push(["--config", `${SIDE}/bunfig.toml`]);
  }
  return flags.length > 0 ? flags : undefined;
}

export function unstableFor(main: string): Start["unstable"] {
  const file = findAbove(main, DENO_CONFIGS);
  const names: string[] = file && readJson(file).unstable || [];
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
