import { resolve } from "@std/path";
import { existsSync } from "node:fs";
import { printable } from "../../error.ts";
import { SCRIPT } from "../../init/main_script.ts";
import { isOnPath } from "../../init/runtime.ts";
import { slashed } from "../../project/read.ts";
import type { Runtime } from "../../project/runtimes.ts";
import { type Command, type Flags, UsageError } from "../command.ts";
import { refusal } from "../output/convert.ts";
import { say } from "../output/terminal.ts";

const RUN_TASK: Record<Runtime, string> = {
  deno: "deno task",
  bun: "bun run",
  node: "npm run",
};

export const command: Command = {
  usage: "[SCRIPT] [--runtime NAME]",
  summary:
    "Make this folder a project: a copy of the library, tasks, and a first script",
  arity: [0, 1],
  options: {
    runtime: {
      type: "string",
      help:
        "deno, bun or node; by default, the one that the folder or this machine has",
    },
  },
  run,
};

async function run([typed]: string[], flags: Flags): Promise<void> {
  const given = flags.runtime as Runtime | undefined;
  if (given !== undefined && !Object.hasOwn(RUN_TASK, given)) {
    throw new UsageError("--runtime takes deno, bun or node");
  }

  const path = typed === undefined
    ? undefined
    : slashed(resolve(), resolve(typed));
  if (path !== undefined && (path.startsWith("../") || !SCRIPT.test(path))) {
    throw refusal(
      typed,
      "name a script in this folder, such as main.ts. To start in another folder, go there first",
    );
  }

  const { init } = await import("../../init/mod.ts");
  const { runtime, script, changes, kept } = await init({
    script: path,
    runtime: given,
  });
  const lines = [
    ...changes.length > 0 ? changes : ["Nothing to change."],
    ...kept,
  ];
  if (!script) {
    lines.push(
      "No task was added, since the main script is not clear. Name it: inlay init SCRIPT",
    );
  } else if (changes.length > 0) {
    lines.push(
      `Run it with: ${RUN_TASK[runtime]} start`,
      `Ship it with: ${RUN_TASK[runtime]} build`,
    );
    if (!isOnPath("inlay") && !existsSync("node_modules/.bin/inlay")) {
      lines.push(
        "The tasks extract and build need the inlay command on your PATH.",
      );
    }
  }
  for (const line of lines) say(printable(line));
}
