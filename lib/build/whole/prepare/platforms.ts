// The packages that hold native code for some platforms only.

import { join } from "@std/path";
import { SCRIPT } from "../../../code/parse.ts";
import { fromUtf8 } from "../../../format/text.ts";
import { platformName } from "../../../platform/process.ts";
import { readJson } from "../../../project/read.ts";
import type { Start } from "../../../shipped/whole/plan.ts";
import type { Placed } from "../files/packages.ts";
import type { Carried, Tree } from "../files/tree.ts";

/** An addon that was compiled, or downloaded, when its package was installed. */
const LOCAL_ADDON =
  /(^|\/)(build\/(Release|Debug)|lib\/binding\/[^/]+)\/[^/]+\.node$/;

export function platformsOf(
  packages: Placed[],
  tree: Tree,
): NonNullable<Start["platforms"]> {
  const groups = new Map<unknown, [label: string, ...names: string[]]>();
  for (const [path, { part, isOwn }] of tree.files) {
    if (LOCAL_ADDON.test(path)) {
      groups.set(part, [isOwn ? path : part, platformName()]);
    }
  }
  for (const placed of packages) {
    const file = join(placed.folder, "package.json");
    const { name, version, os = [], cpu = [] } = readJson(file);
    const [systems, chips] = [os, cpu].map((list) =>
      [list].flat().filter((each: string) => each[0] !== "!" && each !== "any")
    );
    const names = systems.flatMap((system) =>
      (chips.length > 0 ? chips : [""]).map((chip) => `${system}-${chip}`)
    );
    if (
      names.length === 0 ||
      ["linux-", "darwin-", "win32-"].every((each) => names.includes(each))
    ) continue;
    // Where a package offers one for each platform, any that fits will do.
    const group = placed.parent ?? `${name} ${version}`;
    groups.set(
      group,
      [
        ...new Set([...groups.get(group) ?? [`${name} ${version}`], ...names]),
      ] as [string],
    );
  }
  return [...groups.values()];
}

/** Whether a file is of no use on a `noexec` mount. A runtime only reads a script, whatever its mode. */
export function isProgram(
  path: string,
  { isExecutable, read }: Carried,
): boolean {
  if (/\.(node|dylib|so(\.\d+)*)$/.test(path)) return true;
  if (!isExecutable || SCRIPT.test(path)) return false;

  return /^(\x7fELF|#!(?!.*\b(node|deno|bun)\b))/.test(
    fromUtf8(read().subarray(0, 80)),
  );
}
