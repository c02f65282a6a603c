// Some settings come only from flags, or from the working directory: Bun's JSX,
// decorators and bunfig.toml, and Deno's unstable features. A running script can
// set neither, so it starts the runtime again.

import type * as ChildProcess from "node:child_process";
import { builtin, deno } from "../../platform/runtime.ts";
import type { Start } from "./plan.ts";

const PASSED_ON = [
  "SIGHUP",
  "SIGINT",
  "SIGQUIT",
  "SIGTERM",
  "SIGUSR2",
] as const;

const PERMISSIONS = [
  "read",
  "write",
  "net",
  "env",
  "sys",
  "run",
  "ffi",
  "import",
];

/** Tells the second start that it is one. */
const MARK = "INLAY_RESTARTED";

/** Returns only in a process that has the flags already, or cannot be given them. */
export async function restart(
  meta: ImportMeta,
  root: string,
  start: Start,
): Promise<void> {
  // Deno does not tell which paths or hosts were allowed, so only "all" can be passed on.
  const isAllowed = (name: string) => {
    const { state, partial } = deno!.permissions.querySync({ name });
    return state === "granted" && !partial;
  };
  if (deno && !PERMISSIONS.every(isAllowed)) return;
  const { process } = globalThis;
  if (process.env[MARK] === start.key) return void delete process.env[MARK];

  const { execPath, execArgv, argv } = process;
  const flags = deno
    ? ["run", "-A", ...start.unstable!.map((name) => `--unstable-${name}`)]
    : [
      ...execArgv,
      ...start.bun!.map(([flag, path]) => `${flag}=${root}/${path}`),
    ];
  const args = [...flags, meta.filename ?? meta.url, ...argv.slice(2)];
  const env = { ...process.env, [MARK]: start.key };

  const execve = Reflect.get(process, "execve");
  if (execve && process.platform !== "win32") {
    execve(execPath, [execPath, ...args], env);
  }
  const { spawn } = builtin<typeof ChildProcess>("node:child_process");
  const child = spawn(execPath, args, {
    stdio: "inherit",
    env,
  });
  for (const signal of PASSED_ON) {
    // A terminal sends these two to both processes.
    const isTyped = /INT|QUIT/.test(signal) && process.stdin.isTTY;
    process.on(signal, () => isTyped || child.kill(signal));
  }
  await new Promise(() =>
    child.on("exit", (code, signal) => {
      if (!signal) return process.exit(code!);
      process.removeAllListeners(signal).emit("exit", 1);
      process.kill(process.pid, signal);
    })
  );
}
