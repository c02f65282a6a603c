// What a tree's native code needs of a machine.

import { join } from "@std/path";
import { SCRIPT } from "../../../code/parse.ts";
import { fromUtf8 } from "../../../format/text.ts";
import { readJson } from "../../../project/read.ts";
import {
  type Fit,
  fits,
  inWords,
  type Machine,
} from "../../../shipped/whole/machine.ts";
import type { Start } from "../../../shipped/whole/plan.ts";
import type { Placed } from "../files/packages.ts";
import type { Carried, Tree } from "../files/tree.ts";
import { refusal } from "../native/fetch.ts";
import {
  fitOfAddon,
  fitOfPackage,
  isOfFamily,
  lacksNodeApi,
} from "../native/fit.ts";

/** An addon that was compiled, or downloaded, when its package was installed. */
const LOCAL_ADDON =
  /(^|\/)(build\/(Release|Debug)|lib\/binding\/[^/]+)\/[^/]+\.node$/;

/** Addons that a package brings for several platforms. */
const PREBUILT = /\/prebuilds\/([a-z\d]+)-([a-z\d+]+)\/([^/]+)\.node$/;

/** For each part that the program needs, the machines that it is there for. Any one of those will do. */
export function needsOf(
  packages: Placed[],
  tree: Tree,
): NonNullable<Start["platforms"]> {
  const optional = new Set(
    packages.filter(isOptional).map(({ label }) => label),
  );
  const needs = new Map<unknown, [label: string, Fit[]]>();
  function offer(group: unknown, label: string, fit: Fit): void {
    if (!needs.has(group)) needs.set(group, [label, []]);
    needs.get(group)![1].push(fit);
  }

  for (const [path, { part, isOwn, read }] of tree.files) {
    if (optional.has(part)) continue;
    const [, os, chips, name] = PREBUILT.exec(path) ?? [];
    if (os) {
      const libc = os === "linux"
        ? /musl|glibc/.exec(name) ?? undefined
        : undefined;
      offer(part, part, {
        os: [os],
        cpu: chips.split("+"),
        libc: libc && [libc[0]],
      });
    } else if (LOCAL_ADDON.test(path)) {
      const fit = fitOfAddon(read());
      if (lacksNodeApi(read())) fit.abi ??= abiBeside(path, tree);
      offer(part, isOwn ? path : part, fit);
    }
  }
  for (const placed of packages) {
    const fit = fitOfPackage(placed.folder);
    if (!fit) continue;
    if (!isOptional(placed)) offer(placed, placed.label, fit);
    // The members of a family stand in for each other. What one of them brings along goes with it.
    else if (
      isOfFamily(fit) && placed.parent && !fitOfPackage(placed.parent.folder)
    ) {
      offer(placed.parent, placed.label, fit);
      const need = needs.get(placed.parent)!;
      if (need[1].length > 1) need[0] = placed.parent.label;
    }
  }
  return [...needs.values()];
}

function isOptional({ name, parent, isOptional }: Placed): boolean {
  return isOptional ||
    !!(parent &&
      readJson(join(parent.folder, "package.json")).optionalDependencies
        ?.[name]);
}

/** node-gyp notes the version of Node that it compiled for. */
function abiBeside(addon: string, { files }: Tree): string | undefined {
  const config = files.get(
    addon.replace(/(Release|Debug)\/[^/]+$/, "config.gypi"),
  );
  return config &&
    /"node_module_version":\s*(\d+)/.exec(fromUtf8(config.read()))?.[1];
}

/** Refuses a machine that some part is missing for. */
export function checkMachines(
  needs: NonNullable<Start["platforms"]>,
  machines: Machine[],
): void {
  for (const machine of machines) {
    const [label, all] = needs.find(([, all]) =>
      !all.some((fit) => fits(fit, machine))
    ) ?? [];
    if (label) {
      throw refusal(
        label,
        machine,
        `it is made, or was compiled at its install, for ${inWords(all!)} only`,
      );
    }
  }
}

/** The optional packages that only some machines unpack. */
export function onlyForSome(packages: Placed[]): Start["only"] {
  return packages.flatMap((placed): NonNullable<Start["only"]> => {
    const fit = isOptional(placed) && fitOfPackage(placed.folder);
    return fit ? [[placed.place, fit]] : [];
  });
}

/** Whether a file is of no use on a `noexec` mount. A runtime only reads a script, whatever its mode. */
export function isProgram(
  path: string,
  { isExecutable, read }: Carried,
): boolean {
  if (/\.(node|dylib|so(\.\d+)*)$/.test(path)) return true;
  if (!isExecutable || SCRIPT.test(path)) return false;
  return /^(.ELF|#!(?!.*\b(node|deno|bun)\b))/.test(
    fromUtf8(read().subarray(0, 80)),
  );
}
