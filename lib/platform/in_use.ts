// Asks the system which files running processes use.

import type * as ChildProcess from "node:child_process";
import { exists, fs } from "./disk.ts";
import { builtin, granted, isWindows } from "./runtime.ts";

/**
 * The paths below a folder that processes have open, run, or stand in, and the
 * command lines that name one. Undefined if the system, or Deno, does not say.
 */
export function pathsInUse(folder: string): string[] | undefined {
  // Windows refuses to rename a folder in which a file is open, which does as well.
  if (isWindows()) return [];
  if (!granted({ name: "run" })) return undefined;
  const paths = exists("/proc/self/fd") ? fromProc() : fromLsof();
  return paths?.filter((path) => path.includes(folder));
}

function fromProc(): string[] {
  const { readdirSync, readFileSync, readlinkSync } = fs();
  const processes = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  return processes.flatMap((id) => {
    const descriptors = orNothing(() => readdirSync(`/proc/${id}/fd`));
    const links = ["cwd", "exe", ...descriptors.map((fd) => `fd/${fd}`)];
    return [
      ...links.flatMap((link) =>
        orNothing(() => [readlinkSync(`/proc/${id}/${link}`)])
      ),
      ...orNothing(() => [readFileSync(`/proc/${id}/cmdline`, "utf8")]),
    ];
  });
}

/** A process may be another user's, or have ended meanwhile. */
function orNothing(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function fromLsof(): string[] | undefined {
  const { spawnSync } = builtin<typeof ChildProcess>("node:child_process");
  const { stdout } = spawnSync("lsof", ["-n", "-P", "-w", "-Fn"], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return stdout ? stdout.split("\n") : undefined;
}
