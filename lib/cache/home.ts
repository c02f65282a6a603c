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

/** The user's cache in the temporary folder. */
export function temporaryCacheFolder(user = currentUser()): string {
  return absolute(temporaryFolder(), `inlay-${user?.uid ?? "cache"}`);
}

/** Says why a folder cannot be the cache. */
export class Unfit extends Error {}

/** The cache, made if it was missing. */
export function openCache(): string {
  const cache = cacheFolder();
  if (!cache) throw new Unfit("this user has no home");
  const mustWrite = !mayRead(cache) || !exists(cache) ||
    !(isWindows() || currentUser());
  if (!mustWrite || mayUse(cache)) return open(cache);
  if (!mayUse(temporaryFolder())) throw forbiddenAt(cache);
  throw new Unfit(`Deno may not use ${cache}`);
}

export function openTemporaryCache(): string {
  const parent = temporaryFolder();
  if (!mayUse(parent)) throw forbiddenAt(parent);
  return open(temporaryCacheFolder(userOf(absolute(parent, newName("stage")))));
}

function open(cache: string): string {
  const missing: string[] = [];
  let nearest = cache;
  for (
    ;
    !missing.includes(nearest) && mayRead(nearest) && !exists(nearest);
    nearest = parentOf(nearest)
  ) {
    missing.unshift(nearest);
  }
  const user = userOf(missing.find(mayUse) ?? `${cache}/${newName("stage")}`);
  const unfit = () => new Unfit(`someone else could change ${cache}`);
  // First, so that root makes nothing in another user's home.
  if (user && !isSafePath(nearest, user)) throw unfit();
  if (missing.length > 0) {
    fs().mkdirSync(cache, { recursive: true, mode: 0o700 });
  }
  const isTrusted = !user ||
    ((missing.length === 0 || isSafePath(cache, user)) &&
      isPrivate(cache, user));
  if (!isTrusted) throw unfit();
  return cache;
}

function mayUse(path: string): boolean {
  return mayRead(path) && granted({ name: "write", path });
}

/** Undefined on Windows. A Deno that may not ask who runs it learns that from a new folder. */
function userOf(probe: string): User | undefined {
  const known = currentUser();
  if (known || isWindows()) return known;
  makeFolder(probe, 0o700, { recursive: true });
  const { uid, gid } = stat(probe);
  removeEmptyFolder(probe);
  return { uid, gid };
}
