import { printable } from "../error.ts";
import { prefixOf } from "../files/folder.ts";
import { Draft } from "../writer/draft.ts";
import type { Run } from "./command.ts";
import {
  compressionOf,
  differences,
  nameOf,
  saveAndReport,
  storeFiles,
} from "./store.ts";
import { count, print, say } from "./terminal.ts";
import { walk } from "./walk.ts";

export const run: Run = async ([script, dir], flags) => {
  const compress = compressionOf(flags);
  const prefix = prefixOf(nameOf(flags) ?? "");
  const draft = await Draft.open(script);
  const { found: files, accountsFor } = await walk(dir, prefix, draft, flags);
  storeFiles(draft, files, !flags.check && compress);
  for (const name of flags.prune ? draft.layout.entries.keys() : []) {
    if (name.startsWith(prefix) && !accountsFor(name)) draft.delete(name);
  }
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
