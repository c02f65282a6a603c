import { matcher } from "../../files/glob.ts";
import { notInScript } from "../../files/missing.ts";
import type { Command } from "../command.ts";
import { saveAndReport } from "../intake/store.ts";
import { openExisting } from "../open.ts";

export const command: Command = {
  usage: "SCRIPT NAME...",
  summary: "Remove entries, by name or glob",
  arity: [2, Infinity],
  options: {},
  run,
};

async function run([script, ...globs]: string[]): Promise<void> {
  const draft = await openExisting(script);
  const { entries } = draft.layout;
  for (const glob of globs) {
    const matches = matcher(glob, (name) => entries.has(name));
    const names = [...entries.keys()].filter(matches);
    if (names.length === 0) throw notInScript(glob, draft.layout);
    for (const name of names) draft.delete(name);
  }
  await saveAndReport(draft);
}
