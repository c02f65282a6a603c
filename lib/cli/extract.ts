import { printable } from "../error.ts";
import { extract } from "../extract/extract.ts";
import { load } from "../reader/load.ts";
import type { Run } from "./command.ts";
import { count, progress, say } from "./terminal.ts";

export const run: Run = async ([script, dir = "."], flags) => {
  const { written, unchanged } = extract(await load(script), dir, {
    overwrite: flags.force === true,
    only: flags.only as string[] | undefined,
  }, progress("Extracting"));
  const files = count(written.length, "file", "files");
  say(printable(`Wrote ${files} to ${dir}; ${unchanged.length} unchanged.`));
};
