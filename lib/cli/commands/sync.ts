import { printable } from "../../error.ts";
import { prefixOf } from "../../files/folder.ts";
import { type Command, flag, type Flags } from "../command.ts";
import {
  compressionOf,
  differences,
  nameOf,
  saveAndReport,
  storeFiles,
  STORING,
} from "../intake/store.ts";
import { openDraft } from "../open.ts";
import { count, print, say } from "../output/terminal.ts";
import { walk } from "../intake/walk.ts";

export const command: Command = {
  usage: "SCRIPT DIR [--as PREFIX] [--prune] [--check] [FLAGS]",
  summary: "Bring a directory's files into the script",
  arity: [2, 2],
  options: {
    as: {
      type: "string",
      help:
        "store the files in this folder of entries, and leave other entries alone",
    },
    prune: flag("remove entries that the directory lacks"),
    ...STORING,
    check: flag(
      "write nothing; list the differences, and exit 1 if there are any",
    ),
  },
  run,
};

async function run(
  [script, dir]: string[],
  flags: Flags,
): Promise<number | void> {
  const compress = compressionOf(flags);
  const prefix = prefixOf(nameOf(flags) ?? "");
  const draft = await openDraft(script);
  const { found: files, accountsFor, isUncompared } = await walk(
    dir,
    prefix,
    draft,
    flags,
  );
  storeFiles(draft, files, !flags.check && compress);
  for (const name of flags.prune ? draft.layout.entries.keys() : []) {
    if (name.startsWith(prefix) && !accountsFor(name)) draft.delete(name);
  }
  const unknown = [...draft.layout.entries.keys()].filter(isUncompared).sort();
  if (!flags.check) {
    for (const name of unknown) {
      say(
        printable(`Warning: ${name} stays as it was, and may be out of date`),
      );
    }
    return await saveAndReport(draft);
  }

  const found = [
    ...differences(draft),
    ...unknown.map((name) => ["unknown", name]),
  ];
  print(found.map(([kind, name]) => `${kind.padEnd(8)}${name}`));
  const cure = unknown.length > 0
    ? "those marked unknown could not be compared; pass --links follow or --links keep, or remove them"
    : "run the same command without --check";
  const verdict = found.length > 0
    ? `differs from ${dir} in ${count(found.length)}; ${cure}`
    : `matches ${dir}`;
  say(printable(`${script} ${verdict}.`));
  return found.length > 0 ? 1 : 0;
}
