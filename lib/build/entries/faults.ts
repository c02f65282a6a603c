// Parses the entries that a module ships, with the built-in formats that it reads them with.

import { faultsIn } from "../../check/content.ts";
import { loadsIn } from "../../code/loads/loads.ts";
import { OPTION } from "../../code/loads/overrides.ts";
import { usageWith } from "../../code/loads/usage.ts";
import type { Code } from "../../code/parse.ts";
import { sectionSpans } from "../../code/sections.ts";
import { load } from "../../reader/load.ts";
import type { Module } from "../findings.ts";
import type { View } from "./views.ts";

export async function warnOfFaults(
  module: Module,
  code: Code,
  views: View[],
): Promise<void> {
  for (const { options } of loadsIn(code)) {
    const usage = usageWith(code, options);
    if (usage.plugins.length === 0 || usage.header) continue;
    const view = views.find(({ value }) => value === options!.get(OPTION));
    if (!view && sectionSpans(module).length === 0) continue;
    const files = view?.files ?? await load(module.location);
    for (const { override, line, message } of await faultsIn(files, usage)) {
      module.notes.push(
        `Warning: ${override ?? module.file}:${line ?? 1}: ${message}`,
      );
    }
  }
}
