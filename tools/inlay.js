// `deno task inlay`: the command, from source. Packing needs built parts, so
// they are built first.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { ROOT } from "./build/entries.js";

if (["build", "pack", "new"].includes(process.argv[2])) {
  for (const tool of [["setup.js"], ["build.js", "--parts"]]) {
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
