// What every start of a whole build runs: it finds the tree, and runs the main script there.

import type * as NodeModule from "node:module";
import { copyFor } from "../../cache/copy.ts";
import { isWhole } from "../../cache/list.ts";
import { InlayError, printable } from "../../error.ts";
import {
  exists,
  parentOf,
  realPath,
  removeFile,
  urlOfPath,
  writeFile,
} from "../../platform/disk.ts";
import {
  exit,
  onFailure,
  platformName,
  setEnv,
} from "../../platform/process.ts";
import {
  builtin,
  bun,
  deno,
  globals,
  granted,
} from "../../platform/runtime.ts";
import { HOOKS, OUT_VARIABLE, platformsInWords, type Start } from "./plan.ts";

type Exports = Record<string, unknown>;

/** Gives the main script's default export, which Bun and `deno serve` may serve. */
export async function launch(
  meta: ImportMeta,
  load: (url: string) => Promise<Exports>,
  start: Start,
): Promise<unknown> {
  const root = realPath(await treeOf(meta, start).catch(endWith));
  onFailure(() => doubt(parentOf(root)));
  warnOfPlatform(start);
  warnOfOldDeno();
  if (bun ? start.bun : deno && start.unstable) {
    await (await import("./restart.ts")).restart(meta, root, start);
  }
  if (start.usesInlay) {
    const places = JSON.stringify([root, meta.url]);
    Reflect.set(globalThis, Symbol.for(OUT_VARIABLE), places);
    setEnv(OUT_VARIABLE, places);
  }

  const main = realPath(`${root}/${start.main}`);
  if (deno || (!bun && start.needsHooks)) {
    const hooks = await load(urlOfPath(`${root}/${HOOKS}`));
    return (await (hooks.runMain as (path: string) => Promise<Exports>)(main))
      ?.default;
  }
  globals.process.argv[1] = main;
  if (bun) bun.main = main;
  else if (start.isCommonJs) {
    // In a turn of its own, so that ticks and promises keep their order.
    const { runMain } = builtin<typeof NodeModule>("node:module");
    return void globalThis.setImmediate(() => runMain(main));
  }
  return (await load(urlOfPath(main))).default;
}

function treeOf(meta: ImportMeta, start: Start): Promise<string> {
  const { key, hasLinks, main } = start;
  return copyFor({
    keyIn: () => key,
    hasLinks,
    isFit(folder) {
      // Looking at every file takes too long for every start.
      if (!exists(`${folder}/doubt`)) return exists(`${folder}/files/${main}`);
      if (granted({ name: "write", path: folder })) {
        removeFile(`${folder}/doubt`);
      }
      return isWhole(folder);
    },
    write: async (root) =>
      await (await import("./unpack.ts")).unpackOwn(meta, key, root),
  });
}

/** Has the next start look whether a cleaner has removed files. */
function doubt(folder: string): void {
  try {
    if (!granted({ name: "write", path: folder })) return;
    writeFile(`${folder}/doubt`, new Uint8Array());
  } catch {
    // The program's own failure is the one to tell of.
  }
}

function warnOfPlatform({ platforms = [] }: Start): void {
  for (const [label, ...names] of platforms) {
    const here = platformName();
    if (names.some((name) => here.startsWith(name))) continue;
    const made = platformsInWords(names);
    console.error(printable(
      `This script carries ${label}, which is made for ${made}. This machine is ${here}, so it may not work; build the script on such a machine.`,
    ));
  }
}

/** Deno 2.8 has module hooks, but some CommonJS fails under them, with errors that do not say why. */
function warnOfOldDeno(): void {
  const version = deno?.version.deno;
  if (!version?.startsWith("2.8.")) return;
  console.error(
    `This script needs Deno 2.9, and may not work on ${version}; run deno upgrade.`,
  );
}

/** A trace of Inlay's own code would tell the user nothing. */
function endWith(error: unknown): never {
  if (!(error instanceof InlayError)) throw error;
  console.error(error.message);
  exit(1);
}
