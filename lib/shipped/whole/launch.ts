// What every start of a whole build runs: it finds the tree, and runs the main script there.

import type * as NodeModule from "node:module";
import { copyFor } from "../../cache/copy.ts";
import type { Order } from "../../cache/make.ts";
import { InlayError } from "../../error.ts";
import { exists, parentOf, realPath, urlOfPath } from "../../platform/disk.ts";
import {
  env,
  exit,
  hasAllPermissions,
  isMainThread,
  setEnv,
  startedAs,
} from "../../platform/process.ts";
import { builtin, bun, deno, globals } from "../../platform/runtime.ts";
import { isMarked } from "./mark.ts";
import {
  HOOKS,
  OUT_VARIABLE,
  SCRIPT_VARIABLE,
  type Start,
  UNPACK_VARIABLE,
} from "./plan.ts";
import { watchOver } from "./preload.ts";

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
  if (env(UNPACK_VARIABLE)) {
    console.log(root);
    return undefined;
  }
  const typed = startedAs(meta);
  if (typed) setEnv(SCRIPT_VARIABLE, typed);
  if (start.usesInlay) {
    const value = `${start.key}:${meta.filename ?? meta.url}`;
    Reflect.set(globalThis, Symbol.for(OUT_VARIABLE), value);
    setEnv(OUT_VARIABLE, value);
  }
  // Only a whole process can be started again.
  if (typed && isMainThread()) {
    const isForDeno = !start.denoNeedsHooks && hasAllPermissions() &&
      !deno!.build.standalone;
    if (isForDeno) await (await import("./restart.ts")).handOver(root, start);
    if (bun && start.bun) {
      await (await import("./restart.ts")).restartBun(root, start);
    }
  }
  watchOver(parentOf(root), start);
  warnOfOldDeno();

  const main = realPath(`${root}/${start.main}`);
  if (deno || (bun ? start.needsSettings : start.needsHooks)) {
    const hooks = await load(urlOfPath(`${root}/${HOOKS}`));
    const run = hooks[typed ? "runMain" : "runImported"] as (
      path: string,
    ) => Promise<Exports>;
    return (await run(main))?.default;
  }
  if (typed) globals.process.argv[1] = main;
  if (typed && bun) bun.main = main;
  else if (typed && start.isCommonJs) {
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
    sweepsAtOnce: true,
    isFit: async (folder) =>
      (isMarked(folder, start) && exists(`${folder}/files/${main}`)) ||
      (await import("./check.ts")).check(folder, start),
    async write(root, folder) {
      const listed = await (await import("./unpack.ts")).unpackOwn(
        meta,
        start,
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
