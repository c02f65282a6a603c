// The one module that tells Deno from Bun from Node.
//
// Touching `process` or a `node:` module costs Deno as much as starting, so
// what a reading script needs comes from each runtime's own API. Code that
// writes is off that path, and uses `node:fs` on all three.

import type * as NodeFs from "node:fs";
import type * as NodePath from "node:path";
import type * as NodeUrl from "node:url";

import { codeOf, InlayError } from "../error.ts";

type Path = string | URL;

interface FolderItem {
  name: string;
  /** False for a link to one. */
  isDirectory: boolean;
}

interface Globals {
  Deno?: {
    build: { os: string };
    version: { deno: string };
    permissions: { querySync(descriptor: object): { state: string } };
    env: { get(name: string): string | undefined };
    readFileSync(path: Path): Uint8Array;
    readDirSync(path: Path): Iterable<FolderItem>;
    realPathSync(path: Path): string;
    statSync(path: Path): { size: number; isFile: boolean };
  };
  Bun?: {
    file(path: Path): { bytes(): Promise<Uint8Array> };
    nanoseconds(): number;
  };
  process: {
    platform: string;
    on(event: "exit", listener: () => void): void;
    kill(pid: number, signal: number): void;
    env: Record<string, string | undefined>;
    getBuiltinModule(id: string): unknown;
  };
}

const globals = globalThis as unknown as Globals;
const { Deno: deno, Bun: bun } = globals;

const RELAY = "export default u=>import(u,{with:{type:`text`}})";

/** The oldest releases in which all of Inlay works. */
const MINIMUMS = "Deno 2.8, Bun 1.2.6 or Node 20.16";

/** Refuses a runtime that cannot load a `node:` module on demand. */
export function checkRuntime(): void {
  if (typeof globals.process?.getBuiltinModule === "function") return;
  throw new InlayError(
    "IO",
    `Cannot use this runtime: Inlay needs ${MINIMUMS}; upgrade it`,
  );
}

const builtins: Record<string, unknown> = {};

function builtin<Module>(id: string): Module {
  if (!builtins[id]) checkRuntime();
  return (builtins[id] ??= globals.process.getBuiltinModule(id)) as Module;
}

/** `node:fs`. An `import` would be hoisted to the start of a user's bundle. */
export function fs(): typeof NodeFs {
  return builtin("node:fs");
}

/** `node:path`, which is there already wherever `node:fs` is. */
export function paths(): typeof NodePath {
  return builtin("node:path");
}

/** The path of a file URL. */
export function pathOfUrl(url: URL): string {
  return builtin<typeof NodeUrl>("node:url").fileURLToPath(url);
}

export function isWindows(): boolean {
  return (deno?.build.os ?? globals.process.platform).startsWith("win");
}

function granted(descriptor: object): boolean {
  return !deno || deno.permissions.querySync(descriptor).state === "granted";
}

/** Whether a path can be read without a permission prompt. */
export function mayRead(path: Path): boolean {
  return granted({ name: "read", path });
}

/** An environment variable, if reading it needs no prompt. */
export function env(variable: string): string | undefined {
  if (!granted({ name: "env", variable })) return undefined;
  return deno ? deno.env.get(variable) : globals.process.env[variable];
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

/** Bun's own clock, which its fake timers leave alone. */
export function nanoseconds(): number | undefined {
  return bun?.nanoseconds();
}

/** `deno test` ends without the exit event of `process`. */
export function onExit(listener: () => void): void {
  if (deno) addEventListener("unload", listener);
  else globals.process.on("exit", listener);
}

/** Makes variables read as unset in `process.env`, where Deno would ask permission for them. */
export function unsetIfForbidden(variables: string[]): void {
  const forbidden = variables.filter((variable) =>
    !granted({ name: "env", variable })
  );
  if (forbidden.length === 0) return;
  const { env } = globals.process;
  // Over an empty object, because a proxy checks each answer against its target.
  globals.process.env = new Proxy({}, {
    get: (_, name: string) => forbidden.includes(name) ? undefined : env[name],
    set: (_, name, value) => Reflect.set(env, name, value),
    has: (_, name) => name in env,
    deleteProperty: (_, name) => Reflect.deleteProperty(env, name),
    ownKeys: () => Reflect.ownKeys(env),
    getOwnPropertyDescriptor: (_, name) =>
      Reflect.getOwnPropertyDescriptor(env, name),
  });
}

export function readFile(path: Path): Uint8Array {
  return (deno ?? fs()).readFileSync(path);
}

export function readFolder(path: Path): FolderItem[] {
  if (deno) return [...deno.readDirSync(path)];
  return fs().readdirSync(path, { withFileTypes: true })
    .map((item) => ({ name: item.name, isDirectory: item.isDirectory() }));
}

export function realPath(path: Path): string {
  return deno ? deno.realPathSync(path) : fs().realpathSync(path);
}

export function stat(path: Path): { size: number; isFile: boolean } {
  if (deno) return deno.statSync(path);
  const stats = fs().statSync(path);
  return { size: stats.size, isFile: stats.isFile() };
}

/**
 * The source of a running module. A text import needs no permission and finds
 * a module from stdin, but reading the file is cheaper, and in an executable
 * from `bun build --compile` the import never returns.
 */
export async function readModule(
  url: string,
  path: Path,
): Promise<Uint8Array | string> {
  const read = () => bun ? bun.file(path).bytes() : readFile(path);
  const name = url.slice(url.lastIndexOf("/") + 1);
  const hasFile = !(name.includes("$deno$") || name.startsWith("%5Bstdin") ||
    name.startsWith("%5Beval"));
  if (hasFile && mayRead(path)) return await read();
  try {
    return await importText(url, hasFile);
  } catch {
    // Reading prompts for permission, or names the cause.
    return await explainOldDeno(read);
  }
}

/** Before 2.8, Deno has no text imports, so a script needs permission to read itself. */
async function explainOldDeno<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    const version = deno?.version.deno ?? "";
    if (!/^(1|2\.[0-7])\./.test(version)) throw cause;
    const cure = "upgrade to Deno 2.8, or run the script's file with -R";
    throw new Error(
      `Deno ${version} lets a script read itself only with permission; ${cure}`,
      { cause },
    );
  }
}

/** The text at a URL. Deno has a module that it ran from there in its cache. */
export async function readRemote(url: string): Promise<Uint8Array | string> {
  if (deno) return await explainOldDeno(() => importText(url, false));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

async function importText(url: string, hasFile: boolean): Promise<string> {
  // From inside an npm package Deno imports only files, so step outside it.
  if (deno && !hasFile) {
    const relay = await importUnseen(
      "data:text/javascript," + encodeURI(RELAY),
    );
    return (await relay.default(url)).default;
  }
  return (await importUnseen(url, { with: { type: "text" } })).default;
}

/**
 * An import that no bundler sees. Of one that they do see, webpack takes the
 * URL for a folder, Rollup renames the attributes, and Vite drops them.
 */
// deno-lint-ignore no-explicit-any
function importUnseen(url: string, options?: ImportCallOptions): Promise<any> {
  return Function("url", "options", "return import(url, options)")(
    url,
    options,
  );
}

/** Whether this runtime's `fetch` undoes a `content-encoding` by itself. */
export function fetchDecodes(encoding: string, request: Headers): boolean {
  if (bun) return /^((x-)?gzip|deflate|br|zstd)$/i.test(encoding);
  if (!deno) return /^(((x-)?gzip|deflate|br)(, *|$))+$/i.test(encoding);
  return /^(gzip|br)$/i.test(encoding) && !request.has("range") &&
    request.get("accept-encoding") !== "identity";
}
