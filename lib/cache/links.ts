// A link in the cache needs what it leads to beside it.

import type { Files } from "../files/files.ts";
import { prefixOf } from "../files/folder.ts";
import { targetIn } from "../files/stored.ts";
import { follow } from "../format/link.ts";

/** These names, and all that their links pass through or lead to. */
export function withDestinations(files: Files, wanted: string[]): string[] {
  const known = new Set(files.names());
  const names = new Set(wanted);
  function targetAt(path: string): string | undefined {
    const name = [path, path + "/"].find((each) => known.has(each));
    const target = name && targetIn(files, name);
    if (target) names.add(name);
    return target;
  }
  for (const name of names) {
    const end = targetIn(files, name) !== undefined && follow(name, targetAt);
    if (typeof end !== "string") continue;
    if (known.has(end)) names.add(end);
    else {
      const prefix = prefixOf(end);
      for (const each of known) if (each.startsWith(prefix)) names.add(each);
    }
  }
  return [...names].sort();
}
