// The built package, made once for all the tests of a run.

import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { installBuilt } from "../../tools/built.ts";
import { folder } from "./folder.js";
import { run, RUNTIME, succeed } from "./process.js";

// tools/check.ts builds one for the whole suite.
const shared = process.env.INLAY_TEST_PROJECT;
const home = shared && existsSync(shared) ? shared : folder()();
if (home !== shared) installBuilt(home);

export const PACKAGE = join(home, "node_modules/inlay");

/** Runs a script with no permission. */
export const RUN = RUNTIME === "bun"
  ? ["bun", "run", "--no-install"]
  : ["deno", "run", "--no-prompt"];

/** The built command, on the runtime under test. */
export const INLAY = [
  ...RUNTIME === "bun" ? ["bun"] : ["deno", "run", "-A", "--no-config"],
  join(PACKAGE, "pkg/cli.js"),
];

/** A folder that holds `files`, and has Inlay installed. */
export function project(files = {}) {
  const manifest = { type: "module", dependencies: { inlay: "*" } };
  const at = folder({ "package.json": JSON.stringify(manifest), ...files });
  cpSync(PACKAGE, at("node_modules/inlay"), { recursive: true });
  return at;
}

/** Packs a script into an empty folder, and gives the path of the result. */
export async function packed(path, name = "tool.ts") {
  const out = folder()(name);
  await succeed([...INLAY, "pack", path, "-o", out]);
  return out;
}

export function builtInlay(args, options) {
  return run([...INLAY, ...args], options);
}
