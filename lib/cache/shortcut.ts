// Hashing megabytes at every start is slow, so the key of large entries is noted
// under the identity of their script's file. That is right only if the file is
// still the one that this process loaded. In any doubt there is no shortcut.

import { fromUtf8, toBytes } from "../format/text.ts";
import { digest } from "../platform/digest.ts";
import {
  exists,
  isAbsolute,
  lineageOf,
  parentOf,
  readFile,
  stat,
  writeFile,
} from "../platform/disk.ts";
import { granted, isWindows } from "../platform/runtime.ts";
import { keyOf, type Member } from "./key.ts";
import { KEY_LENGTH, nameOf } from "./names.ts";

/** Hashing less than this is quicker than looking up a note. */
const LEAST_BYTES = 1_000_000;

/** Deno tells a file's ctime in whole seconds, and some disks keep even seconds. */
const CLOCK_STEP_MS = 2000;

export async function keyByNote(
  cache: string,
  members: Member[],
): Promise<string> {
  const shortcut = await shortcutOf(members);
  if (!shortcut) return await keyOf(members);
  const note = `${cache}/${nameOf(shortcut, "note")}`;
  const noted = exists(note) ? fromUtf8(readFile(note)) : "";
  // One that is being written, or was cut short, has another length.
  if (noted.length === KEY_LENGTH) return noted;
  const key = await keyOf(members);
  try {
    if (granted({ name: "write", path: note })) writeFile(note, toBytes(key));
  } catch {
    // A cache that is read-only may have the copy all the same.
  }
  return key;
}

async function shortcutOf(
  members: Member[],
): Promise<string | undefined> {
  const stored = members.flatMap(({ stored }) => stored ?? []);
  const size = stored.reduce(
    (sum, { entry }) => sum + entry.end - entry.body,
    0,
  );
  if (size < LEAST_BYTES || stored.length < members.length) return undefined;

  const files = new Set(stored.map(({ source }) => source.file));
  const identities = new Map(
    [...files].map((file) => [file, identityOf(file)]),
  );
  if ([...identities.values()].includes(undefined)) return undefined;
  const places = stored.map(({ source, entry: { body, end } }, i) => [
    members[i].path,
    identities.get(source.file),
    source.length,
    body,
    end,
  ]);
  return await digest(toBytes(JSON.stringify(places)), KEY_LENGTH);
}

/** Undefined unless the path has led to this file, as it is, since before the process started. */
function identityOf(file: string): string | undefined {
  if (isWindows() || !isAbsolute(file) || !granted({ name: "read" })) return;
  const isOld = (time: Date) => +time + CLOCK_STEP_MS < performance.timeOrigin;
  // What is put in another's place is changed by that, and so is its folder.
  const wasThere = (path: string) =>
    path === "/" || isOld(stat(path, { follow: false }).ctime) ||
    isOld(stat(parentOf(path)).ctime);
  try {
    const { dev, ino, size, ctime } = stat(file);
    const isAsLoaded = isOld(ctime) && lineageOf(file).every(wasThere);
    return isAsLoaded ? [dev, ino, size, +ctime].join() : undefined;
  } catch {
    return undefined;
  }
}
