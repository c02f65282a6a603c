// This process, its environment, and others.

import { codeOf } from "../error.ts";
import { fromUtf8 } from "../format/text.ts";
import { absolute, exists, readFile, realPath } from "./disk.ts";
import { bun, deno, globals, granted, isWindows } from "./runtime.ts";

/** An environment variable, if reading it needs no prompt. */
export function env(variable: string): string | undefined {
  if (!granted({ name: "env", variable })) return undefined;
  return deno ? deno.env.get(variable) : globals.process.env[variable];
}

/** Does nothing where it would need a prompt. */
export function setEnv(variable: string, value: string): void {
  if (!granted({ name: "env", variable })) return;
  if (deno) deno.env.set(variable, value);
  else globals.process.env[variable] = value;
}

export function exit(code: number): never {
  return (deno ?? globals.process).exit(code);
}

/** Calls back when the process ends with an error, or with any code but 0. */
export function onFailure(listener: () => void): void {
  if (!deno) return globals.process.on("exit", (code) => code && listener());
  addEventListener("unload", () => deno!.exitCode && listener());
  // After these, Deno does not unload.
  addEventListener("error", listener);
  addEventListener("unhandledrejection", listener);
}

/** Undefined on a Deno that would ask for permission to tell. */
export function isProcessRunning(pid: number): boolean | undefined {
  if (!(pid > 0)) return false;
  if (!granted({ name: "run" })) return undefined;
  try {
    globals.process.kill(pid, 0);
    return true;
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** `deno test` ends without the exit event of `process`. */
export function onExit(listener: () => void): void {
  if (deno) addEventListener("unload", listener);
  else globals.process.on("exit", listener);
}

/** The Deno that runs this, or else the one on the path. */
export function denoProgram(): string {
  return deno ? globals.process.execPath : "deno";
}

/** Where this system keeps a user's caches: variables, in order, each with the folders below it. */
export function cacheConvention(): [variable: string, ...below: string[]][] {
  if (isWindows()) return [["LOCALAPPDATA", "inlay", "Cache"]];
  if ((deno?.build.os ?? globals.process.platform) === "darwin") {
    return [["HOME", "Library", "Caches", "inlay"]];
  }
  return [["XDG_CACHE_HOME", "inlay"], ["HOME", ".cache", "inlay"]];
}

/** As `os.tmpdir()`, but with no prompt. */
export function temporaryFolder(): string {
  return isWindows()
    ? env("TEMP") || env("TMP") || "C:\\Windows\\Temp"
    : env("TMPDIR") || "/tmp";
}

export interface User {
  uid: number;
  gid: number;
}

/** Undefined on Windows, and on a Deno that would ask for permission to tell. */
export function currentUser(): User | undefined {
  if (isWindows()) return undefined;
  if (!deno) {
    return { uid: globals.process.geteuid(), gid: globals.process.getegid() };
  }
  if (!granted({ name: "sys", kind: "uid" })) return undefined;
  const uid = deno.uid();
  return { uid, gid: granted({ name: "sys", kind: "gid" }) ? deno.gid() : uid };
}

const PERMISSIONS = "read write net env sys run ffi import";

/** Whether this is Deno with `-A`. */
export function hasAllPermissions(): boolean {
  return !!deno && PERMISSIONS.split(" ").every((name) => {
    const { state, partial } = deno!.permissions.querySync({ name });
    return state === "granted" && !partial;
  });
}

/** The absolute path, by the name that was typed, of a module that was started. Undefined if it was imported. */
export function startedAs(meta: ImportMeta): string | undefined {
  if (deno) {
    if (!meta.main) return undefined;
    return meta.filename ?? meta.url;
  }
  const { argv } = globals.process;
  try {
    // Bun has followed any link, and only Linux still has the word itself.
    const words = bun && exists("/proc/self/cmdline")
      ? fromUtf8(readFile("/proc/self/cmdline")).split("\0")
      : [];
    const word = words.at(-argv.length);
    const isOwn = (path: string) =>
      exists(path) && realPath(path) === meta.filename;
    if (word && isOwn(word)) return absolute(word);
    return (meta.main ?? [argv[1], `${argv[1]}.js`].some(isOwn))
      ? argv[1]
      : undefined;
  } catch {
    // Node's --permission may forbid the look.
    return argv[1];
  }
}

/** On Deno and Bun. */
export function isMainThread(): boolean {
  return bun
    ? Reflect.get(bun, "isMainThread")
    : !("WorkerGlobalScope" in globalThis);
}
