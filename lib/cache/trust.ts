// Programs run from the cache, so nobody else may be able to change it.

import { fromUtf8 } from "../format/text.ts";
import { lineageOf, mayRead, readFile, stat } from "../platform/disk.ts";
import type { User } from "../platform/process.ts";
import type { Stats } from "../platform/runtime.ts";

const GROUP_MAY_WRITE = 0o020;
const ANYONE_MAY_WRITE = 0o002;
/** In such a folder, as in /tmp, only its owner can rename or remove a file. */
const STICKY = 0o1000;
const ROOT = 0;

/** Whether a folder is the user's own, and only the user can write to it. */
export function isPrivate(folder: string, user: User): boolean {
  const stats = stat(folder);
  const isSharedByRoot = user.uid === ROOT && stats.mode & GROUP_MAY_WRITE;
  return stats.uid === user.uid && !isSharedByRoot && !isOpen(stats, user);
}

/** Whether only the user and root could put something else at a path, by way of any folder or link above it. */
export function isSafePath(path: string, user: User): boolean {
  return lineageOf(path).every((each) => {
    const stats = stat(each, { follow: false });
    if (stats.uid !== ROOT && stats.uid !== user.uid) return false;
    return stats.isSymlink || stats.mode & STICKY || !isOpen(stats, user);
  });
}

function isOpen({ mode, gid }: Stats, user: User): boolean {
  if (mode & ANYONE_MAY_WRITE) return true;
  return !!(mode & GROUP_MAY_WRITE) && !(gid === user.gid && isAlone(user));
}

/** Whether the user's group is a private one: named after the user, and with no other member. */
function isAlone({ uid, gid }: User): boolean {
  const inGroup = (row: string[], column: number) => row[column] === `${gid}`;
  const users = rowsOf("/etc/passwd");
  const own = users.find((row) => row[2] === `${uid}`)?.[0];
  const group = rowsOf("/etc/group").find((row) => inGroup(row, 2));
  const members = [
    ...group?.[3].split(",").filter(Boolean) ?? [],
    ...users.filter((row) => inGroup(row, 3)).map(([name]) => name),
  ];
  const isNamedAfter = own && group ? group[0] === own : gid === uid;
  return isNamedAfter && members.every((name) => name === own);
}

function rowsOf(file: string): string[][] {
  if (!mayRead(file)) return [];
  return fromUtf8(readFile(file)).split("\n").map((line) => line.split(":"));
}
