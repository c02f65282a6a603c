// Builds projects with --whole, and runs the results where the project is gone.

import { assertEquals } from "@std/assert";
import { chmodSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { built } from "../build/support.js";
import { folder } from "../support/folder.js";
import { run, RUNTIME } from "../support/process.js";

export const COMMANDS = {
  deno: ["deno", "run", "-A", "--quiet"],
  bun: ["bun", "--no-install"],
  node: ["node"],
};

/** The suite runs once on Deno and once on Bun. Node has its turn with Bun, which is the quicker. */
export const RUNTIMES = RUNTIME === "bun" ? ["bun", "node"] : ["deno"];

/** A project's files. One that starts with a shebang can be run. */
export function projectOf(files) {
  const at = folder({ "package.json": '{ "type": "module" }', ...files });
  for (const [name, text] of Object.entries(files)) {
    if (String(text).startsWith("#!")) chmodSync(at(name), 0o755);
  }
  return at;
}

export function whole(at, { flags = [], ...options } = {}) {
  return built(at, { ...options, flags: ["--whole", ...flags] });
}

export function takeAway(at) {
  renameSync(at(), at() + "-gone");
}

/** How to run a built script with caches of its own, and no registry. */
export function aloneWith(path, cache = folder()("cache")) {
  return {
    cwd: dirname(path),
    env: {
      INLAY_CACHE: cache,
      DENO_DIR: folder()(),
      NPM_CONFIG_REGISTRY: "http://127.0.0.1:9",
    },
  };
}

export async function printedBy(
  runtime,
  path,
  args = [],
  options = aloneWith(path),
) {
  const { code, stdout, stderr } = await run([
    ...COMMANDS[runtime],
    path,
    ...args,
  ], options);
  assertEquals(code, 0, `On ${runtime}: ${stdout}${stderr}`);
  return stdout.trim();
}
