// Which runtime a new script or project is for.

import { DELIMITER, extname, join } from "@std/path";
import { existsSync } from "node:fs";
import process from "node:process";
import { bun, deno } from "../platform/runtime.ts";
import type { Runtime } from "../project/runtimes.ts";

/** With -R, Deno may read an override folder. */
export const RUN: Record<Runtime, string> = {
  deno: "deno run -R",
  bun: "bun",
  node: "node",
};

export function shebangFor(runtime: Runtime): string {
  return `#!/usr/bin/env ${runtime === "deno" ? "-S " : ""}${RUN[runtime]}\n`;
}

/** The runtime that runs this command. Under Node, which runs the installed command for everyone, Deno and Bun come first. */
export function usualRuntime(): Runtime {
  if (deno) return "deno";
  if (bun) return "bun";
  return (["deno", "bun"] as const).find(isOnPath) ?? "node";
}

export function nodeRuns(script: string): boolean {
  const runsTypeScript = Reflect.get(process.features, "typescript");
  return (runsTypeScript ? /^(\.[cm]?[jt]s|)$/ : /^(\.[cm]?js|)$/).test(
    extname(script),
  );
}

export function isOnPath(program: string): boolean {
  return (process.env.PATH ?? "").split(DELIMITER).some((folder) =>
    ["", ".exe", ".cmd"].some((end) => existsSync(join(folder, program + end)))
  );
}
