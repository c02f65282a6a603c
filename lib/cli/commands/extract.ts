import { printable } from "../../error.ts";
import { extract } from "../../extract/extract.ts";
import {
  type Command,
  flag,
  type Flags,
  repeatable,
  UsageError,
} from "../command.ts";
import { loadFiles } from "../load_files.ts";
import { count, print, progress, say } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT [DIR] [--root FOLDER] [--only GLOB] [FLAGS]",
  summary: "Write the entries to a directory",
  arity: [1, 2],
  options: {
    root: {
      type: "string",
      help: "only the entries in this folder, without the folder's name",
    },
    only: repeatable("only names that match"),
    exclude: repeatable("leave out names that match"),
    force: flag("replace files that differ"),
    keep: flag("leave files that differ, and name them"),
    "dry-run": flag("write nothing; list what would be written"),
  },
  run,
};

async function run([script, dir = "."]: string[], flags: Flags): Promise<void> {
  if (flags.keep && flags.force) {
    throw new UsageError("pass --keep or --force, not both");
  }
  const dryRun = flags["dry-run"] === true;
  const { written, unchanged, kept = [] } = extract(
    await loadFiles(script),
    dir,
    {
      overwrite: flags.force === true,
      keep: flags.keep === true,
      root: flags.root as string | undefined,
      only: flags.only as string[] | undefined,
      exclude: flags.exclude as string[] | undefined,
      dryRun,
    },
    progress("Extracting"),
  );

  if (dryRun) print(written);
  for (const path of kept) say(printable(`Kept ${path}`));
  const verb = dryRun ? "Would write" : "Wrote";
  const files = count(written.length, "file", "files");
  const left = `${unchanged.length} unchanged${
    flags.keep ? `, ${kept.length} kept` : ""
  }`;
  say(printable(`${verb} ${files} to ${dir}; ${left}.`));
}
