// Starts this runtime again, in place where the system can: the process, and so
// its signals, terminal and exit code, stay the same.

import type * as ChildProcess from "node:child_process";
import { fromUtf8, toBytes } from "../format/text.ts";
import { exists, readFile } from "./disk.ts";
import { builtin, deno, isWindows } from "./runtime.ts";

const PASSED_ON = [
  "SIGHUP",
  "SIGINT",
  "SIGQUIT",
  "SIGTERM",
  "SIGUSR2",
] as const;

/** The part of Deno's foreign function interface that this file uses. */
interface Ffi {
  execPath(): string;
  dlopen(
    name: string,
    symbols: object,
  ): { symbols: Record<string, (...args: unknown[]) => unknown> };
  UnsafePointer: {
    of(bytes: ArrayBufferView): unknown;
    value(pointer: unknown): bigint;
  };
  UnsafePointerView: new (pointer: unknown) => {
    getPointer(offset?: number): unknown;
    getCString(): string;
    getUint16(offset: number): number;
  };
}

const ffi = deno as unknown as Ffi;

const C_LIBRARIES = ["libc.so.6", "libSystem.dylib", "libc.so"];

function inLibrary(
  names: string[],
  name: string,
  parameters: string[],
  result: string,
): (...args: unknown[]) => unknown {
  for (const library of names) {
    try {
      return ffi.dlopen(library, { [name]: { parameters, result } })
        .symbols[name];
    } catch {
      // Another system has it under another name.
    }
  }
  throw new Error(`This system has no ${name}`);
}

/** The words after the runtime's name, as they were typed. Deno's `process.execArgv` is empty. */
export function commandLine(): string[] {
  if (exists("/proc/self/cmdline")) {
    return fromUtf8(readFile("/proc/self/cmdline")).split("\0").slice(1, -1);
  }
  const view = (pointer: unknown) => new ffi.UnsafePointerView(pointer);
  const words: string[] = [];
  if (isWindows()) {
    const line = inLibrary(
      ["kernel32.dll"],
      "GetCommandLineW",
      [],
      "pointer",
    )();
    const count = new Int32Array(1);
    const split = inLibrary(["shell32.dll"], "CommandLineToArgvW", [
      "pointer",
      "buffer",
    ], "pointer");
    const list = view(split(line, count));
    for (let i = 1; i < count[0]; i++) {
      const [text, units] = [view(list.getPointer(8 * i)), [] as number[]];
      for (let unit; (unit = text.getUint16(2 * units.length));) {
        units.push(unit);
      }
      words.push(String.fromCharCode(...units));
    }
    return words;
  }
  const list = view(
    view(inLibrary(C_LIBRARIES, "_NSGetArgv", [], "pointer")()).getPointer(),
  );
  for (let word; (word = list.getPointer(8 * (words.length + 1)));) {
    words.push(view(word).getCString());
  }
  return words;
}

/** Never ends. It throws if the runtime cannot be started. */
export async function startAgain(args: string[]): Promise<never> {
  if (deno && !isWindows()) {
    const words = [ffi.execPath(), ...args].map((word) => toBytes(`${word}\0`));
    const { of, value } = ffi.UnsafePointer;
    const pointers = BigUint64Array.from([
      ...words.map((word) => value(of(word))),
      0n,
    ]);
    inLibrary(C_LIBRARIES, "execv", ["buffer", "buffer"], "i32")(
      words[0],
      pointers,
    );
    throw new Error(`Cannot start ${fromUtf8(words[0])}`);
  }
  const { process } = globalThis;
  if (!isWindows()) {
    Reflect.get(process, "execve")?.(process.execPath, [
      process.execPath,
      ...args,
    ], { ...process.env });
  }

  const { spawn } = builtin<typeof ChildProcess>("node:child_process");
  const child = spawn(process.execPath, args, {
    stdio: "inherit",
    env: process.env,
  });
  for (const signal of isWindows() ? ["SIGINT"] as const : PASSED_ON) {
    // A terminal sends these two to both processes.
    const isTyped = /INT|QUIT/.test(signal) &&
      (isWindows() || process.stdin.isTTY);
    process.on(signal, () => isTyped || child.kill(signal));
  }
  return await new Promise((_, reject) =>
    child.on("error", reject).on("exit", (code, signal) => {
      if (!signal) return process.exit(code!);
      process.removeAllListeners(signal).emit("exit", 1);
      process.kill(process.pid, signal);
    })
  );
}
