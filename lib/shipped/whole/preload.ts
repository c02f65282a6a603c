// What a process does for the tree that it runs. The launcher calls it, and so
// does a small file of the tree when the runtime was started on the tree itself.

import { quietly } from "../../cache/quietly.ts";
import { printable } from "../../error.ts";
import { parentOf } from "../../platform/disk.ts";
import { hold } from "../../platform/hold.ts";
import { exit, onFailure } from "../../platform/process.ts";
import { bun, deno, globals, granted } from "../../platform/runtime.ts";
import { fits, inWords, nameOfMachine, thisMachine } from "./machine.ts";
import { STARTING, unmark } from "./mark.ts";
import type { Start } from "./plan.ts";

/** `side` is the tree's own folder of Inlay's. */
export function preload(side: string, start: Omit<Start, "key">): void {
  const folder = parentOf(parentOf(side));
  if (!deno) {
    // A fork or a worker has no need of this file.
    const { execArgv } = globals.process;
    const at = execArgv.findIndex((flag) => flag.endsWith("preload.cjs"));
    if (at < 0) return;
    execArgv.splice(at, 1);
  }
  if (granted({ name: "read", path: folder })) hold(`${folder}/list`);
  watchOver(folder, start);
  if (!deno || !granted({ name: "write", path: folder })) return;
  const underWay = () =>
    quietly(() => deno!.removeSync(`${folder}/${STARTING}`));
  addEventListener("load", underWay);
  addEventListener("unload", underWay);
}

export function watchOver(folder: string, start: Omit<Start, "key">): void {
  if (start.needsNewBun && /^1\.[0-4]\./.test(bun?.version ?? "")) {
    console.error(
      `This script has JSX or decorators in CommonJS, which needs Bun 1.5; this is ${
        bun!.version
      }. Run bun upgrade.`,
    );
    exit(1);
  }
  onFailure(() => unmark(folder));
  warnOfPlatform(start);
}

function warnOfPlatform({ platforms = [] }: Omit<Start, "key">): void {
  for (const [label, all] of platforms) {
    const machine = thisMachine();
    if (all.some((fit) => fits(fit, machine))) continue;
    const [made, here] = [inWords(all), nameOfMachine(machine)];
    console.error(printable(
      `This script carries ${label}, which is made for ${made}. This is ${here}${
        all[0].abi ? ` with ABI ${machine.abi}` : ""
      }, so it may not work; build the script with --platform, or on such a machine.`,
    ));
  }
}
