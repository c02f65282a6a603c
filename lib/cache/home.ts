// Where the cache is, and what stands in for one that cannot be used.

import {
  absolute,
  exists,
  fs,
  isAbsolute,
  makeFolder,
  mayRead,
  parentOf,
  removeEmptyFolder,
  stat,
} from "../platform/disk.ts";
import {
  cacheConvention,
  currentUser,
  env,
  onExit,
  temporaryFolder,
  type User,
} from "../platform/process.ts";
import { granted, isWindows } from "../platform/runtime.ts";
import { newName } from "./names.ts";
import { forbidden, forbiddenAt } from "./permission.ts";
import { isPrivate, isSafePath } from "./trust.ts";

/** The cache's folder. Undefined for a user with no home. */
export function cacheFolder(): string | undefined {
  const places = [["INLAY_CACHE"], ...cacheConvention()];
  for (const [variable, ...below] of places) {
    if (!granted({ name: "env", variable })) {
      const variables = places.map(([name]) => name);
      throw forbidden(`--allow-env=${variables} --allow-read --allow-write`);
    }
    const folder = env(variable);
    // The conventions say to ignore a relative path.
    if (folder && (below.length === 0 || isAbsolute(folder))) {
      return absolute(folder, ...below);
    }
  }
}

/** The cache, made if it was missing. Undefined if it cannot be made, or trusted. */
export function openCache(): string | undefined {
  const cache = cacheFolder();
  if (!cache) return undefined;
  if (!mayRead(isWindows() ? cache : "/")) return withoutPermission(cache);

  const missing: string[] = [];
  let nearest = cache;
  for (; !exists(nearest); nearest = parentOf(nearest)) {
    if (missing.includes(nearest)) return undefined;
    missing.unshift(nearest);
  }
  const firstWritten = missing[0] ?? cache;
  const known = currentUser();
  const mustWrite = missing.length > 0 || !(known || isWindows());
  if (mustWrite && !granted({ name: "write", path: firstWritten })) {
    return withoutPermission(firstWritten);
  }

  try {
    const user = isWindows()
      ? undefined
      : known ?? ownerOfNew(missing[0] ?? `${cache}/${newName("stage")}`);
    // First, so that root makes nothing in another user's home.
    if (user && !isSafePath(nearest, user)) return undefined;
    if (missing.length > 0) {
      fs().mkdirSync(cache, { recursive: true, mode: 0o700 });
      if (user && !isSafePath(cache, user)) return undefined;
    }
    return !user || isPrivate(cache, user) ? cache : undefined;
  } catch {
    return undefined;
  }
}

/** A temporary folder will do, where Deno allows that. */
function withoutPermission(path: string): undefined {
  if (!mayUse(temporaryFolder())) throw forbiddenAt(path);
}

function mayUse(path: string): boolean {
  return mayRead(path) && granted({ name: "write", path });
}

/** For a Deno that may not ask who runs it. */
function ownerOfNew(folder: string): User {
  makeFolder(folder, 0o700);
  const { uid, gid } = stat(folder);
  removeEmptyFolder(folder);
  return { uid, gid };
}

let temporary: string | undefined;

/** A private folder that stands in for the cache until the process ends. */
export function temporaryCache(): string {
  if (temporary) return temporary;
  const parent = temporaryFolder();
  if (!mayUse(parent)) throw forbiddenAt(parent);
  const folder = temporary = fs().mkdtempSync(absolute(parent, "inlay-"));
  onExit(() => fs().rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function isTemporary(path: string): boolean {
  return !!temporary && path.startsWith(temporary);
}
