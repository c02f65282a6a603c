import { printable } from "../error.ts";
import { extract } from "../extract/extract.ts";
import { load } from "../reader/load.ts";
import { type Run, UsageError } from "./command.ts";
import { count, print, progress, say } from "./terminal.ts";

export const run: Run = async ([script, dir = "."], flags) => {
  if (flags.keep && flags.force) {
    throw new UsageError("pass --keep or --force, not both");
  }
  const dryRun = flags["dry-run"] === true;
  const { written, unchanged, kept = [] } = extract(await load(script), dir, {
    overwrite: flags.force === true,
    keep: flags.keep === true,
    root: flags.root as string | undefined,
    only: flags.only as string[] | undefined,
    exclude: flags.exclude as string[] | undefined,
    dryRun,
  }, progress("Extracting"));

  if (dryRun) print(written);
  for (const path of kept) say(printable(`Kept ${path}`));
  const verb = dryRun ? "Would write" : "Wrote";
  const files = count(written.length, "file", "files");
  const left = `${unchanged.length} unchanged${
    flags.keep ? `, ${kept.length} kept` : ""
  }`;
  say(printable(`${verb} ${files} to ${dir}; ${left}.`));
};
