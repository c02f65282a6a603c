import { printable } from "../error.ts";
import { Draft } from "../writer/draft.ts";
import type { Run } from "./command.ts";
import { differences, saveAndReport, storeFiles } from "./store.ts";
import { count, print, say } from "./terminal.ts";
import { type Walk, walk } from "./walk.ts";

export const run: Run = async ([script, dir], flags) => {
  const draft = await Draft.open(script);
  const tree = walk(dir, "", draft.path, flags.hidden === true);
  storeFiles(draft, tree.found, flags.compress === true && !flags.check);
  if (flags.prune) prune(draft, tree);
  if (!flags.check) return await saveAndReport(draft);

  const found = differences(draft);
  print(found.map(([kind, name]) => `${kind.padEnd(8)}${name}`));
  const cure = "run the same command without --check";
  const verdict = found.length > 0
    ? `differs from ${dir} in ${count(found.length)}; ${cure}`
    : `matches ${dir}`;
  say(printable(`${script} ${verdict}.`));
  return found.length > 0 ? 1 : 0;
};

/** Drops what the directory lacks. What it has but the walk skipped, stays. */
function prune(draft: Draft, { found, skipped }: Walk): void {
  const present = new Set(found.map(({ name }) => name.normalize()));
  const unseen = new Set(skipped);
  for (const name of draft.layout.entries.keys()) {
    const parts = name.split("/");
    const isUnseen = parts.some((_, i) =>
      unseen.has(parts.slice(0, i + 1).join("/"))
    );
    if (!present.has(name) && !isUnseen) draft.delete(name);
  }
}
