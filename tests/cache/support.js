// Scripts that ask for paths, each with a cache of its own.

import * as fs from "node:fs";
import { join } from "node:path";
import { project, RUN } from "../support/built.js";
import { listing } from "../support/folder.js";
import { RUNTIME, start, succeed, until } from "../support/process.js";
import { withSection } from "../support/scripts.js";

export const ALLOWED = RUNTIME === "deno" ? [...RUN, "-A"] : RUN;
export const ENTRIES =
  "@@ bin/tool (executable)\n#!/bin/sh\necho ran\n@@ www/a\na\n@@ www/deep/b\nb\n@@ www/empty/\n";
export const PRINT = "console.log(await files.path(process.argv[2]));";

/** Code that says that it has got so far, then stays busy until the test lets it go on. */
export const WAIT = `const fs = await import("node:fs");
if (process.env.GATE) {
  fs.writeFileSync(process.env.GATE + ".reached", "");
  while (!fs.existsSync(process.env.GATE)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
}`;

export function scriptOf(code, entries, options = "{}") {
  return withSection(
    entries,
    `import { combine, load } from "inlay";\nimport process from "node:process";\nconst files = await load(import.meta, ${options});\n${code}`,
  );
}

/** A project with a script, and the way to run that. */
export function carrier(code = PRINT, entries = ENTRIES, options = "{}") {
  const at = project({ "tool.mjs": scriptOf(code, entries, options) });
  const env = { INLAY_CACHE: at("cache") };
  const ask = async (...args) =>
    (await succeed([...ALLOWED, at("tool.mjs"), ...args], { env, cwd: at() }))
      .trim();
  return { at, env, ask };
}

/** Runs a command up to its `WAIT`. Gives the function that lets it finish. */
export async function held(command, at, env) {
  const GATE = at(`gate${Math.random()}`);
  const { done } = start(command, { env: { ...env, GATE }, cwd: at() });
  await until(() => fs.existsSync(GATE + ".reached"));
  return () => (fs.writeFileSync(GATE, ""), done);
}

/** Makes all in a folder look as if no run had used it for 40 days. */
export function age(root) {
  const past = new Date(Date.now() - 40 * 86_400_000);
  for (const name of listing(root)) fs.utimesSync(join(root, name), past, past);
}
