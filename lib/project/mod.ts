// The facts about a user's project, for `pack` and both builds. Each has one
// owner in this folder, which asks the tool that defines it, or its library.

import { type DenoConfig, denoConfigOf } from "./deno_config.ts";
import { type DenoGraphs, denoGraphsOf } from "./deno_graph.ts";
import { isRemote, locationOf } from "./read.ts";
import { type Resolver, resolverOf } from "./resolve.ts";
import { type ProjectSettings, settingsIn } from "./settings.ts";

export interface Project extends Resolver, ProjectSettings {
  /** The main script's real path. */
  main: string;
  /** Undefined if Deno would run it with no deno.json. */
  denoConfig?: DenoConfig;
  deno: DenoGraphs;
}

/** Without `asksDeno`, no program is started, and only what lies on the disk is found. */
export function openProject(script: string, { asksDeno = true } = {}): Project {
  const main = locationOf(script);
  const denoConfig = isRemote(main) ? undefined : denoConfigOf(main);
  const settings = settingsIn(denoConfig);
  const deno = denoGraphsOf(main, asksDeno);
  const resolver = resolverOf(main, denoConfig, settings, deno);
  return { main, denoConfig, deno, ...settings, ...resolver };
}

/** Whether a deno.json governs the script, or it imports what only Deno resolves. */
export function isDenoProject({ denoConfig, deno }: Project): boolean {
  return !!denoConfig || deno.hasResolved();
}
