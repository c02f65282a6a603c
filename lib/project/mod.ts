// The facts about a user's project, for `pack` and both builds. Each has one
// owner in this folder, which asks the tool that defines it, or its library.

import { resolve } from "@std/path";
import { bunCacheOf } from "./bun_cache.ts";
import { type DenoConfig, denoConfigOf } from "./deno_config.ts";
import { type DenoGraphs, denoGraphsOf } from "./deno_graph.ts";
import { isRemote, locationOf, memoized } from "./read.ts";
import { type Resolver, resolverOf } from "./resolve.ts";
import { type ProjectSettings, settingsIn } from "./settings.ts";
import { installerOf, projectFolderOf } from "./workspace.ts";

export interface Project extends Resolver, ProjectSettings {
  /** The main script's real path. */
  main: string;
  /** Undefined if the script lies in no project. */
  folder?: string;
  /** Undefined if Deno would run it with no deno.json. */
  denoConfig?: DenoConfig;
  deno: DenoGraphs;
}

/** Without `asksRuntimes`, no program is started, and only what lies on the disk is found. */
export function openProject(
  script: string,
  { asksRuntimes = true } = {},
): Project {
  const main = locationOf(script);
  const denoConfig = isRemote(main) ? undefined : denoConfigOf(main);
  const settings = settingsIn(denoConfig);
  const deno = denoGraphsOf(main, asksRuntimes);
  const resolver = resolverOf(
    main,
    denoConfig,
    settings,
    deno,
    bunCacheOf(main, asksRuntimes),
  );
  const folder = memoized(() =>
    installerOf(main, resolve(script)) ?? projectFolderOf(main)
  );
  return {
    main,
    // Finding the home folder needs a permission that only a build has.
    get folder() {
      return folder(main);
    },
    denoConfig,
    deno,
    ...settings,
    ...resolver,
  };
}

/** Whether a deno.json governs the script, or it imports what only Deno resolves. */
export function isDenoProject({ denoConfig, deno }: Project): boolean {
  return !!denoConfig || deno.hasResolved();
}
