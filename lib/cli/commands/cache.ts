import { join } from "@std/path";
import { existsSync, lstatSync, readdirSync } from "node:fs";
import { cacheFolder } from "../../cache/home.ts";
import { isOfEarlierRelease, kindOf, LAST_SWEEP } from "../../cache/names.ts";
import { discard, namesIn, usersOf } from "../../cache/sweep.ts";
import { InlayError } from "../../error.ts";
import { type Command, flag, type Flags } from "../command.ts";
import { kilobytes, print, say } from "../output/terminal.ts";

export const command: Command = {
  usage: "[--clear]",
  summary:
    "Show where files.path() and whole builds keep their files, and the size",
  arity: [0, 0],
  options: { clear: flag("remove all that no running program uses") },
  run,
};

function run(_: string[], { clear }: Flags): void {
  const cache = cacheFolder();
  if (!cache) {
    throw new InlayError(
      "IO",
      "Cannot find the cache: this user has no home; set INLAY_CACHE",
    );
  }
  const names = (existsSync(cache) ? namesIn(cache) : []).filter(isOurs);
  const total = () =>
    names.reduce((sum, name) => sum + sizeOf(join(cache, name)), 0);
  const before = total();
  if (!clear) return print([cache, kilobytes(before)]);

  const isInUse = names.length > 0 ? usersOf(cache) : undefined;
  for (const name of names) {
    const path = join(cache, name);
    if (isInUse?.(name)) say(`Kept ${path}: a running program uses it.`);
    else if (!discard(cache, name)) {
      say(`Kept the files that a program wrote in ${path}.`);
    }
  }
  say(`Removed ${kilobytes(before - total())}.`);
}

function isOurs(name: string): boolean {
  return !!kindOf(name) || name === LAST_SWEEP || isOfEarlierRelease(name);
}

function sizeOf(path: string): number {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return readdirSync(path).reduce(
    (sum, name) => sum + sizeOf(join(path, name)),
    0,
  );
}
