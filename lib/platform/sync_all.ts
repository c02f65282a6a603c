import type * as ChildProcess from "node:child_process";
import { builtin, deno, globals, granted } from "./runtime.ts";

/**
 * Has Linux write out the file system that holds a folder, which takes a third of
 * the time of syncing each new file. False where that cannot be done.
 */
export function syncFileSystem(folder: string): boolean {
  if (
    !granted({ name: "run" }) ||
    (deno?.build.os ?? globals.process.platform) !== "linux"
  ) return false;
  const [program, args] = ["/bin/sync", ["-f", folder]];
  try {
    // Deno takes long to load `node:child_process`.
    if (deno) return new deno.Command(program, { args }).outputSync().success;
    return builtin<typeof ChildProcess>("node:child_process").spawnSync(
      program,
      args,
      { stdio: "ignore" },
    ).status === 0;
  } catch {
    return false;
  }
}
