// A module's entries, made ready to ship. Where the build cannot tell what the
// release should hold, or sees that it will fail, it says so.

import { OPTION, overridesIn } from "../../code/loads/overrides.ts";
import { parseLeniently } from "../../code/parse.ts";
import { isRemote } from "../../project/read.ts";
import type { Module } from "../findings.ts";
import { advise } from "./advice.ts";
import { warnOfFaults } from "./faults.ts";
import { noteLeftOut } from "./left_out.ts";
import { buildIn, type OverrideSetting } from "./overrides.ts";
import { viewsOf } from "./views.ts";

export type { OverrideSetting };

/**
 * Builds the module's overrides into its text. No line of its code moves.
 * Gives the folders that are for development only.
 */
export async function prepareEntries(
  module: Module,
  kind: string,
  setting: OverrideSetting,
): Promise<string[]> {
  const { text, location, project } = module;
  const isAuthors = !project.packageOf(location) && !isRemote(location);
  const mayHaveSection = isAuthors && text.includes("__DATA__");
  if (!text.includes(OPTION) && !mayHaveSection) return [];
  const code = parseLeniently(module, kind);
  const mentions = overridesIn(code);
  for (const mention of mentions) advise(module, code, mention);
  if (isRemote(location)) return [];

  const views = await viewsOf(
    module,
    mentions.filter(({ use }) => use === "always"),
  );
  if (isAuthors) {
    await warnOfFaults(module, code, views);
    for (const view of views) noteLeftOut(module, view);
  }
  if (views.length > 0) buildIn(module, views, setting);
  return mentions.filter(({ use }) => use === "sometimes")
    .flatMap(({ folders }) => folders.map(({ dir }) => dir));
}
