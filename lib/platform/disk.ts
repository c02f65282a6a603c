// Files and folders, by the API that each runtime starts soonest with.

import type * as NodeFs from "node:fs";
import type * as NodePath from "node:path";
import type * as NodeUrl from "node:url";
import { codeOf } from "../error.ts";
import { fromUtf8, joinBytes } from "../format/text.ts";
import {
  builtin,
  deno,
  type FolderItem,
  granted,
  isWindows,
  type Path,
  type Stats,
} from "./runtime.ts";

const PIECE = 65_536;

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

/** The URL of an absolute path. */
export function urlOfPath(path: string): string {
  if (/^\/[\w/.@+-]*$/.test(path)) return `file://${path}`;
  return builtin<typeof NodeUrl>("node:url").pathToFileURL(path).href;
}

export function isAbsolute(path: string): boolean {
  return isWindows() ? paths().isAbsolute(path) : path[0] === "/";
}

/** Joins parts into an absolute path. The usual ones need no module loaded. */
export function absolute(...parts: string[]): string {
  const path = parts.join("/");
  const isPlain = path[0] === "/" && !/\/\.{0,2}(\/|$)/.test(path);
  return isPlain && !isWindows() ? path : paths().resolve(...parts);
}

/** Of an absolute path. */
export function parentOf(path: string): string {
  if (isWindows()) return paths().dirname(path);
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

/** Whether a path can be read without a permission prompt. */
export function mayRead(path: Path): boolean {
  return granted({ name: "read", path });
}

export function readFile(path: Path): Uint8Array {
  if (!deno) return fs().readFileSync(path);
  // Deno's `readFileSync` takes twenty times as long for a few megabytes.
  const file = deno.openSync(path);
  try {
    const parts = [];
    // A pipe has no size, and a file may grow.
    for (let size = file.statSync().size || PIECE;; size = PIECE) {
      const buffer = new Uint8Array(size);
      const count = file.readSync(buffer);
      if (!count) break;
      parts.push(count < size ? buffer.slice(0, count) : buffer);
    }
    return parts.length === 1 ? parts[0] : joinBytes(parts);
  } finally {
    file.close();
  }
}

export function writeFile(
  path: string,
  content: Uint8Array,
  { mustExist = false, mode = 0o666 } = {},
): void {
  if (deno) {
    // Deno would set an exact mode, whatever the umask.
    const exact = mode === 0o666 ? undefined : mode;
    return deno.writeFileSync(path, content, {
      create: !mustExist,
      mode: exact,
    });
  }
  fs().writeFileSync(path, content, { flag: mustExist ? "r+" : "w", mode });
}

export function makeFolder(
  path: string,
  mode = 0o777,
  { recursive = false } = {},
): void {
  (deno ?? fs()).mkdirSync(path, { mode, recursive });
}

export function rename(from: string, to: string): void {
  (deno ?? fs()).renameSync(from, to);
}

/** It need not be there. */
export function removeFile(path: string): void {
  fs().rmSync(path, { force: true });
}

export function removeEmptyFolder(path: string): void {
  if (deno) deno.removeSync(path);
  else fs().rmdirSync(path);
}

/** A path, and every folder and link that the system passes on the way to it, as far as Deno may read those. */
export function lineageOf(path: string): string[] {
  if (!mayRead(path)) return [];
  const above = path === parentOf(path) ? [] : lineageOf(parentOf(path));
  if (!stat(path, { follow: false }).isSymlink) return [path, ...above];
  const target = (deno?.readLinkSync ?? fs().readlinkSync)(path) as string;
  const next = isAbsolute(target)
    ? [target]
    : [above.length > 0 ? realPath(parentOf(path)) : parentOf(path), target];
  return [path, ...above, ...lineageOf(absolute(...next))];
}

export function readFolder(path: Path): FolderItem[] {
  if (deno) return [...deno.readDirSync(path)];
  return fs().readdirSync(path, { withFileTypes: true })
    .map((item) => ({ name: item.name, isDirectory: item.isDirectory() }));
}

export function realPath(path: Path): string {
  return deno ? deno.realPathSync(path) : fs().realpathSync(path);
}

/** With `follow: false`, it tells of a link itself. */
export function stat(path: Path, { follow = true } = {}): Stats {
  const call = follow ? "statSync" : "lstatSync";
  if (deno) return deno[call](path);
  const stats = fs()[call](path);
  const { size, mode, uid, gid, dev, ino, mtime, ctime } = stats;
  return {
    size,
    mode,
    uid,
    gid,
    dev,
    ino,
    mtime,
    ctime,
    isFile: stats.isFile(),
    isDirectory: stats.isDirectory(),
    isSymlink: stats.isSymbolicLink(),
  };
}

/** As `stat`, but undefined if nothing is there. */
export function statIfThere(
  path: Path,
  options?: { follow: boolean },
): Stats | undefined {
  try {
    return stat(path, options);
  } catch (error) {
    if (!["ENOENT", "ENOTDIR"].includes(codeOf(error))) throw error;
  }
}

/** False also for a path that cannot be reached. */
export function exists(path: Path): boolean {
  try {
    stat(path);
    return true;
  } catch {
    return false;
  }
}

/** Whether Linux forbids running what lies in a folder. False where that cannot be told. */
export function isNoexec(folder: string): boolean {
  // Deno opens /proc only with all permissions.
  if (!granted({ name: "run" }) || !exists("/proc/mounts")) return false;
  const path = `${realPath(folder)}/`.replaceAll(" ", "\\040");
  const mounts = fromUtf8(readFile("/proc/mounts")).split("\n").map((line) =>
    line.split(" ")
  )
    .filter(([, at]) => at === "/" || path.startsWith(`${at}/`));
  return /\bnoexec\b/.test(
    mounts.sort((a, b) => a[1].length - b[1].length).at(-1)?.[3] ?? "",
  );
}

/** The last bytes of a file, or all of a shorter one. */
export function readEnd(path: Path, length: number): Uint8Array {
  const { size } = stat(path);
  if (size <= length) return readFile(path);
  const bytes = new Uint8Array(length);
  const file = deno?.openSync(path);
  if (file) {
    file.seekSync(size - length, 0);
    for (
      let at = 0, count;
      at < length && (count = file.readSync(bytes.subarray(at)));
    ) at += count;
    file.close();
  } else {
    const descriptor = fs().openSync(path, "r");
    fs().readSync(descriptor, bytes, 0, length, size - length);
    fs().closeSync(descriptor);
  }
  return bytes;
}
