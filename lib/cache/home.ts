// Where the cache is, and whether it is the user's alone.

import { dirname, isAbsolute, join, resolve } from "@std/path";
import { InlayError, printable } from "../error.ts";
import { exists, fs, mayRead, realPath, stat } from "../platform/disk.ts";
import {
  cacheConvention,
  env,
  onExit,
  temporaryFolder,
  userId,
} from "../platform/process.ts";
import { randomName } from "../platform/replace.ts";
import { granted, isWindows } from "../platform/runtime.ts";

const OTHERS_MAY_WRITE = 0o022;
const ANYONE_MAY_WRITE = 0o002;
const STICKY = 0o1000;

/** The cache's folder. Undefined for a user with no home. */
export function cacheFolder(): string | undefined {
  const places = [["INLAY_CACHE"], ...cacheConvention()];
  for (const [variable, ...below] of places) {
    if (!granted({ name: "env", variable })) {
      throw forbidden(
        `--allow-env=${
          places.map(([name]) => name)
        } --allow-read --allow-write`,
      );
    }
    const folder = env(variable);
    // The conventions say to ignore a relative path.
    if (folder && (below.length === 0 || isAbsolute(folder))) {
      return resolve(folder, ...below);
    }
  }
}

/** Refuses at once what Deno would ask about. */
export function demand(name: "read" | "write", path: string): void {
  if (granted({ name, path })) return;
  const word = /^[\w/.@+-]+$/.test(path)
    ? path
    : `'${path.replaceAll("'", "'\\''").replaceAll(",", ",,")}'`;
  throw forbidden(`--allow-read=${word} --allow-write=${word}`);
}

/** Deno makes a link only for a script that may read and write everywhere. */
export function demandLinks(): void {
  if (granted({ name: "read" }) && granted({ name: "write" })) return;
  throw forbidden("--allow-read --allow-write, which making a link takes");
}

function forbidden(flags: string): InlayError {
  return new InlayError(
    "IO",
    printable(`Cannot give a path without permission: run Deno with ${flags}`),
  );
}

/** The cache's real path, made if it was missing. Undefined if it cannot be made, or trusted. */
export function openCache(): string | undefined {
  const folder = cacheFolder();
  if (!folder) return undefined;
  demand("read", folder);
  const isNew = !exists(folder);
  if (isNew) demand("write", folder);
  try {
    if (isNew) fs().mkdirSync(folder, { recursive: true, mode: 0o700 });
    return isWindows() || isPrivate(folder) ? folder : undefined;
  } catch {
    return undefined;
  }
}

function isPrivate(folder: string): boolean {
  const { uid, mode } = stat(folder);
  if (mode & OTHERS_MAY_WRITE || uid !== (userId() ?? ownerOfNewFile(folder))) {
    return false;
  }

  // Whoever controls a folder above could put another cache in its place.
  for (const start of new Set([folder, realPath(folder)])) {
    for (
      let at = start, last = "";
      at !== last && mayRead(at);
      [last, at] = [at, dirname(at)]
    ) {
      const stats = stat(at, { follow: false });
      const isOpen = stats.isDirectory && stats.mode & ANYONE_MAY_WRITE &&
        !(stats.mode & STICKY);
      if (isOpen || ![0, uid].includes(stats.uid)) return false;
    }
  }
  if (mode & 0o077) fs().chmodSync(folder, 0o700);
  return true;
}

/** For a Deno that may not ask who runs it. */
function ownerOfNewFile(folder: string): number {
  const probe = join(folder, `.inlay-${randomName()}`);
  fs().writeFileSync(probe, "", { flag: "wx" });
  try {
    return fs().statSync(probe).uid;
  } finally {
    fs().unlinkSync(probe);
  }
}

let temporary: string | undefined;

/** A private folder that stands in for the cache until the process ends. */
export function temporaryCache(): string {
  if (temporary) return temporary;
  const parent = temporaryFolder();
  demand("read", parent);
  demand("write", parent);
  const folder = temporary = fs().mkdtempSync(join(parent, "inlay-"));
  onExit(() => fs().rmSync(folder, { recursive: true, force: true }));
  return folder;
}
