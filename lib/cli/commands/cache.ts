import { join } from "@std/path";
import { existsSync, lstatSync, readdirSync } from "node:fs";
import { cacheFolder } from "../../cache/home.ts";
import { itemsIn, remove } from "../../cache/sweep.ts";
import { InlayError } from "../../error.ts";
import { type Command, flag, type Flags } from "../command.ts";
import { kilobytes, print, say } from "../output/terminal.ts";

export const command: Command = {
  usage: "[--clear]",
  summary: "Print the place and size of the cache that files.path() fills",
  arity: [0, 0],
  options: { clear: flag("empty it") },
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
  const items = existsSync(cache) ? itemsIn(cache) : [];
  const size = kilobytes(items.reduce((sum, item) => sum + sizeOf(item), 0));
  if (!clear) return print([cache, size]);
  items.forEach(remove);
  say(`Removed ${size}.`);
}

function sizeOf(path: string): number {
  const stats = lstatSync(path);
  if (!stats.isDirectory()) return stats.size;
  return readdirSync(path).reduce(
    (sum, name) => sum + sizeOf(join(path, name)),
    0,
  );
}
