// Which runtime this is. Only this folder tells Deno from Bun from Node.
//
// Touching `process` or a `node:` module costs Deno as much as starting, so
// what a reading script needs comes from each runtime's own API. Code that
// writes is off that path, and uses `node:fs` on all three.

import { InlayError } from "../error.ts";

export type Path = string | URL;

export interface FolderItem {
  name: string;
  /** False for a link to one. */
  isDirectory: boolean;
}

/** What is at a path, as Deno tells it. */
export interface Stats {
  isFile: boolean;
  isDirectory: boolean;
  isSymlink: boolean;
  size: number;
  mode: number;
  uid: number;
  gid: number;
  dev: number;
  ino: number;
  mtime: Date;
  ctime: Date;
}

interface OpenFile {
  statSync(): { size: number };
  readSync(buffer: Uint8Array): number | null;
  seekSync(offset: number, whence: number): void;
  close(): void;
}

interface Globals {
  Deno?: {
    args: string[];
    mainModule: string;
    build: { os: string; arch: string; env?: string; standalone?: boolean };
    Command: new (
      program: string,
      options: object,
    ) => { outputSync(): { success: boolean } };
    exitCode: number;
    exit(code: number): never;
    version: { deno: string };
    permissions: {
      querySync(descriptor: object): { state: string; partial?: boolean };
    };
    env: {
      get(name: string): string | undefined;
      set(name: string, value: string): void;
    };
    uid(): number;
    gid(): number;
    mkdirSync(path: Path, options: object): void;
    renameSync(from: Path, to: Path): void;
    removeSync(path: Path): void;
    utimeSync(path: Path, atime: Date, mtime: Date): void;
    writeFileSync(path: Path, content: Uint8Array, options: object): void;
    openSync(path: Path): OpenFile;
    readDirSync(path: Path): Iterable<FolderItem>;
    readLinkSync(path: Path): string;
    realPathSync(path: Path): string;
    statSync(path: Path): Stats;
    lstatSync(path: Path): Stats;
  };
  Bun?: {
    main: string;
    version: string;
    plugin(plugin: object): void;
    file(path: Path): { size: number; bytes(): Promise<Uint8Array> };
    mmap(path: Path, options: { shared: boolean }): Uint8Array;
    nanoseconds(): number;
  };
  process: {
    platform: string;
    arch: string;
    argv: string[];
    execArgv: string[];
    exit(code: number): never;
    execPath: string;
    geteuid(): number;
    getegid(): number;
    on(event: "exit", listener: (code: number) => void): void;
    kill(pid: number, signal: number): void;
    env: Record<string, string | undefined>;
    getBuiltinModule(id: string): unknown;
  };
}

export const globals = globalThis as unknown as Globals;
export const { Deno: deno, Bun: bun } = globals;

/** The oldest releases in which all of Inlay works. */
const MINIMUMS = "Deno 2.8, Bun 1.2.6 or Node 20.16";

// Rare.
/** Refuses a runtime that cannot load a `node:` module on demand. */
export function checkRuntime(): void {
  if (typeof globals.process?.getBuiltinModule === "function") return;
  throw new InlayError(
    "IO",
    `Cannot use this runtime: Inlay needs ${MINIMUMS}; upgrade it`,
  );
}

/** A `node:` module, at its first use. */
export function builtin<Module>(id: string): Module {
  if (!builtins[id] && !globals.process?.getBuiltinModule) checkRuntime();
  return (builtins[id] ??= globals.process.getBuiltinModule(id)) as Module;
}

const builtins: Record<string, unknown> = {};

/** Whether Deno gives a permission without a prompt. The others need none. */
export function granted(descriptor: object): boolean {
  return !deno || deno.permissions.querySync(descriptor).state === "granted";
}

export function isWindows(): boolean {
  return (deno?.build.os ?? globals.process.platform).startsWith("win");
}
