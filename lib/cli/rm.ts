import { notInScript } from "../files/missing.ts";
import type { Run } from "./command.ts";
import { openExisting, saveAndReport } from "./store.ts";

export const run: Run = async ([script, ...names]) => {
  const draft = await openExisting(script);
  for (const name of names) {
    if (!draft.layout.entries.has(name.normalize())) {
      throw notInScript(name, draft.layout);
    }
    draft.delete(name);
  }
  await saveAndReport(draft);
};
