// Files and folders, by the API that each runtime starts soonest with.

import type * as NodeFs from "node:fs";
import type * as NodePath from "node:path";
import type * as NodeUrl from "node:url";
import {
  builtin,
  deno,
  type FolderItem,
  granted,
  type Path,
} from "./runtime.ts";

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

/** Whether a path can be read without a permission prompt. */
export function mayRead(path: Path): boolean {
  return granted({ name: "read", path });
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
