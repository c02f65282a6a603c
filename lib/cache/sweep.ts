// Removes what no run has used for a month. An item's time is that of its last use, to the day.

import { dirname, join } from "@std/path";
import { fs, statIfThere } from "../platform/disk.ts";
import { onExit } from "../platform/process.ts";
import { randomName } from "../platform/replace.ts";
import { granted } from "../platform/runtime.ts";
import { KEY_LENGTH } from "./key.ts";

const DAY_MS = 24 * 60 * 60 * 1000;
const KEPT_MS = 31 * DAY_MS;
const LAST_SWEEP = ".inlay-swept";

/** `INLAY_CACHE` may name a folder that holds other things too. */
const OURS = new RegExp(
  `^([\\da-f]{${KEY_LENGTH}}\\.inlay(-key)?|\\.inlay-\\w+)$`,
);

export function itemsIn(cache: string): string[] {
  return fs().readdirSync(cache).filter((name) => OURS.test(name)).map((name) =>
    join(cache, name)
  );
}

function ageOf(path: string): number {
  return Date.now() -
    (statIfThere(path, { follow: false })?.mtime.getTime() ?? 0);
}

/** Notes that items were used, and once a day has the cache swept when the process ends. */
export function noteUse(cache: string, items: string[]): void {
  if (!granted({ name: "write", path: cache })) return;
  const mark = join(cache, LAST_SWEEP);
  quietly(() => {
    for (const item of items.filter((each) => ageOf(each) > DAY_MS)) {
      fs().utimesSync(item, new Date(), new Date());
    }
    if (ageOf(mark) < DAY_MS) return;
    fs().writeFileSync(mark, new Date().toISOString());
    onExit(() =>
      quietly(() =>
        itemsIn(cache).filter((item) => ageOf(item) > KEPT_MS).forEach(remove)
      )
    );
  });
}

/** Renames first, so that no run finds an item half removed. */
export function remove(item: string): void {
  const doomed = join(dirname(item), `.inlay-${randomName()}`);
  fs().renameSync(item, doomed);
  fs().rmSync(doomed, { recursive: true, force: true });
}

/** A cache that is read-only, or that another run sweeps too, is no reason to fail. */
function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // The next run tries again.
  }
}
