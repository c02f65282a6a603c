// What every start of a whole build runs: it finds the tree, and runs the main script there.

import type * as NodeModule from "node:module";
import { copyFor } from "../../cache/copy.ts";
import type { Order } from "../../cache/make.ts";
import { InlayError, printable } from "../../error.ts";
import { exists, parentOf, realPath, urlOfPath } from "../../platform/disk.ts";
import {
  exit,
  onFailure,
  platformName,
  setEnv,
} from "../../platform/process.ts";
import { builtin, bun, deno, globals } from "../../platform/runtime.ts";
import { isMarked, unmark } from "./mark.ts";
import { HOOKS, OUT_VARIABLE, platformsInWords, type Start } from "./plan.ts";

/** Up to this many, syncing each file is as quick, and waits for no other program's writes. */
const FEW_FILES = 50;

type Exports = Record<string, unknown>;

/** Gives the main script's default export, which Bun and `deno serve` may serve. */
export async function launch(
  meta: ImportMeta,
  load: (url: string) => Promise<Exports>,
  start: Start,
): Promise<unknown> {
  const root = realPath(await treeOf(meta, start).catch(endWith));
  onFailure(() => unmark(parentOf(root)));
  warnOfPlatform(start);
  warnOfOldDeno();
  if (bun ? start.bun : deno && start.unstable) {
    await (await import("./restart.ts")).restart(meta, root, start);
  }
  if (start.usesInlay) {
    const places = JSON.stringify([root, meta.url, start.key]);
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
  const { key, hasLinks, hasPrograms, main } = start;
  let syncAll: Order["syncAll"];
  return copyFor({
    keyIn: () => key,
    hasLinks,
    hasPrograms,
    isFit: async (folder) =>
      (isMarked(folder) && exists(`${folder}/files/${main}`)) ||
      (await import("./check.ts")).check(folder),
    async write(root, folder) {
      const listed = await (await import("./unpack.ts")).unpackOwn(
        meta,
        key,
        root,
        folder,
      );
      if (listed.length > FEW_FILES) {
        syncAll = (await import("../../platform/sync_all.ts")).syncFileSystem;
      }
      return listed;
    },
    syncAll: (folder) => !!syncAll?.(folder),
  });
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
