// `deno task inlay`: the command, from source. Some commands copy built
// code, so that is built first.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { ROOT } from "./build/entries.js";

const [, , command] = process.argv;
if (["init", "build", "pack", "new"].includes(command)) {
  const build = command === "init" ? ["build.js"] : ["build.js", "--parts"];
  for (const tool of [["setup.js"], build]) {
    const [file, ...args] = tool;
    execFileSync(process.execPath, [
      "run",
      "-A",
      join(ROOT, "tools", file),
      ...args,
    ], {
      stdio: "inherit",
    });
  }
}
await import("../lib/cli/main.ts");
