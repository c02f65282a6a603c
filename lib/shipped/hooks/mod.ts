// `hooks.mjs` in an unpacked tree. It runs a script of the tree on Deno or Node.
// Bun needs it only for its settings.

import type * as NodeModule from "node:module";
import { absolute, urlOfPath } from "../../platform/disk.ts";
import { env } from "../../platform/process.ts";
import { builtin, bun, deno, globals } from "../../platform/runtime.ts";
import { FORKED } from "../whole/plan.ts";
import { hookBun } from "./bun.ts";
import { hookDeno, namesOffered } from "./deno.ts";
import { hookNode } from "./node.ts";
import { hookRequire } from "./require.ts";
import { fileAt, nameOf, pathOf, plan } from "./tree.ts";
import {
  hookChildren,
  hookForks,
  hookWorkers,
  keepMessages,
} from "./workers.ts";

export { load, resolve } from "./node.ts";

export async function runMain(path: string): Promise<unknown> {
  const url = urlOfPath(path);
  globals.process.argv[1] = path;
  if (bun) bun.main = path;
  if (deno) Object.defineProperty(deno, "mainModule", { value: url });
  hookAll(url);
  return await run(url);
}

/** For an OUT that another module imports. No script of the tree is then the main one. */
export async function runImported(path: string): Promise<unknown> {
  hookAll("");
  return await import(urlOfPath(path));
}

let isHooked = false;

/** `entry` is the URL of the script that this thread runs. */
export function hookAll(entry: string, onEntry?: () => void): void {
  if (isHooked) return;
  isHooked = true;
  if (bun) return hookBun();
  if (deno) hookDeno(entry, onEntry);
  else hookNode(entry);
  hookRequire();
  if (plan.hasWorkers) hookWorkers();
  if (plan.hasForks) hookForks();
  if (plan.startsItself && !deno) hookChildren();
}

export async function runWorker(given: string): Promise<void> {
  const url = urlOfPath(fileAt(pathOf(given)) ?? pathOf(given));
  globals.process.argv[1] = pathOf(url);
  const onEntry = deno && keepMessages();
  hookAll(url, onEntry);
  await run(url);
  // A CommonJS script has no prelude that calls `onEntry`.
  onEntry?.();
}

async function run(url: string): Promise<unknown> {
  const isEs = deno
    ? !namesOffered(url)
    : plan.compiled[nameOf(url)!] === "module";
  if (isEs || bun) return await import(url);
  // Both calls make a CommonJS script `require.main`. Node's `runMain` also runs an ES module.
  const modules = builtin<typeof NodeModule>("node:module");
  if (deno) Reflect.get(modules, "_load")(pathOf(url), null, true);
  else modules.runMain(pathOf(url));
}

const forked = env(FORKED);
if (
  forked && import.meta.url === urlOfPath(absolute(globals.process.argv[1]))
) {
  delete globals.process.env[FORKED];
  runMain(fileAt(forked) ?? forked);
}
