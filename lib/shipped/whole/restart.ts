// Starts the runtime again on the tree. Deno then loads the tree itself, by a
// config that the build wrote. Bun takes some settings only as flags.

import { quietly } from "../../cache/quietly.ts";
import { parentOf, writeFile } from "../../platform/disk.ts";
import { commandLine, startAgain } from "../../platform/exec.ts";
import { deno, globals } from "../../platform/runtime.ts";
import { bunFlags, denoFlags, withoutConfig } from "./flags.ts";
import { STARTING } from "./mark.ts";
import type { Start } from "./plan.ts";

/** Returns only if Deno cannot be started again, and the hooks must serve. */
export async function handOver(root: string, start: Start): Promise<void> {
  try {
    const words = commandLine();
    const args = deno!.args;
    const flags = words.slice(0, words.length - args.length - 1).filter((
      word,
    ) => word !== "--");
    // Deno would watch the tree, and not the file that was started.
    if (flags.some((word) => /^(--watch|--unstable-hmr|watch$)/.test(word))) {
      return;
    }
    quietly(() => writeFile(`${parentOf(root)}/${STARTING}`, new Uint8Array()));
    await startAgain([
      ...withoutConfig(flags),
      ...flags.some((word) => /^(-P|--permission-set)/.test(word))
        ? ["-A"]
        : [],
      ...denoFlags(root),
      `${root}/${start.main}`,
      ...args,
    ]);
  } catch {
    // The system has no `execv`, or does not tell the flags.
  }
}

export async function restartBun(root: string, start: Start): Promise<never> {
  const { execArgv, argv } = globals.process;
  return await startAgain([
    ...execArgv,
    ...bunFlags(root, start),
    `${root}/${start.main}`,
    ...argv.slice(2),
  ]);
}
