import { matcher } from "../files/glob.ts";
import { notInScript } from "../files/missing.ts";
import type { Run } from "./command.ts";
import { openExisting, saveAndReport } from "./store.ts";

export const run: Run = async ([script, ...globs]) => {
  const draft = await openExisting(script);
  const { entries } = draft.layout;
  for (const glob of globs) {
    const matches = matcher(glob, (name) => entries.has(name));
    const names = [...entries.keys()].filter(matches);
    if (names.length === 0) throw notInScript(glob, draft.layout);
    for (const name of names) draft.delete(name);
  }
  await saveAndReport(draft);
};
