import { join } from "@std/path";
import { existsSync, lstatSync, readdirSync } from "node:fs";
import { discardEarlier, isOfEarlierRelease } from "../../cache/earlier.ts";
import { cacheFolder, temporaryCacheFolder } from "../../cache/home.ts";
import { kindOf, LAST_SWEEP } from "../../cache/names.ts";
import { discard, namesIn, usersOf } from "../../cache/sweep.ts";
import { isPrivate, isSafePath } from "../../cache/trust.ts";
import { codeOf, messageOf } from "../../error.ts";
import { isNoexec } from "../../platform/disk.ts";
import { currentUser, env } from "../../platform/process.ts";
import { isWindows } from "../../platform/runtime.ts";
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
  const [own, temporary] = [cacheFolder(), temporaryCacheFolder()];
  const user = currentUser();
  const isTrusted = (cache: string) =>
    existsSync(cache) &&
    (!user || (isSafePath(cache, user) && isPrivate(cache, user)));
  // Whoever names a cache that will do has no other.
  const isOnly = own && env("INLAY_CACHE") && isTrusted(own) && !isNoexec(own);
  const hasTemporary = !isOnly && isTrusted(temporary) &&
    namesIn(temporary).some(kindOf);
  if (own) show(own, clear === true);
  if (hasTemporary || !own) show(temporary, clear === true && hasTemporary);
}

function show(cache: string, clear: boolean): void {
  const names = (existsSync(cache) ? namesIn(cache) : []).filter(isOurs);
  const total = () =>
    names.reduce((sum, name) => sum + sizeOf(join(cache, name)), 0);
  const before = total();
  if (!clear) return print([cache, kilobytes(before)]);

  const isInUse = names.length > 0 ? usersOf(cache) : undefined;
  for (const name of names) {
    const path = join(cache, name);
    if (isInUse?.(name)) say(`Kept ${path}: a running program uses it.`);
    else clearOne(cache, name);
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

function clearOne(cache: string, name: string): void {
  const path = join(cache, name);
  try {
    const remove = isOfEarlierRelease(name) ? discardEarlier : discard;
    if (remove(cache, name)) return;
    say(`Kept the files that a program wrote in ${path}.`);
  } catch (error) {
    // This is how Windows tells that a file in a folder is open.
    if (!["EPERM", "EBUSY", "EACCES", "ENOTEMPTY"].includes(codeOf(error))) {
      throw error;
    }
    const why = isWindows() ? "a running program uses it" : messageOf(error);
    say(`Kept ${path}: ${why}.`);
  }
}
