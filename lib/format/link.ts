// Entries that are symlinks. The content of one is its target, on one line, and
// the name of a link to a folder ends in a slash, as a folder's does.

import { quote } from "../error.ts";
import type { Entry, Header, Layout } from "./layout.ts";
import { encodingsOf, isValidName, LINK } from "./read_entry.ts";
import type { Source } from "./source.ts";
import { fromUtf8 } from "./text.ts";

/** Why a path leads to no place inside its tree. */
export interface Astray {
  why: string;
  /** A loop leads nowhere, and so does no harm. */
  isLoop?: boolean;
}

/** More than any system follows, and the longest path that Linux takes. */
const MOST_HOPS = 255;
const LONGEST_PATH = 4096;

export function isLink({ attributes }: Header): boolean {
  return attributes.includes(LINK);
}

/**
 * Where a path ends up, from the top of a tree, as a system would follow it.
 * `targetAt` and `isFolder` get paths that have no link among their folders.
 */
export function follow(
  path: string,
  targetAt: (path: string) => string | undefined,
  isFolder: (path: string) => boolean = () => true,
): string | Astray {
  const ahead = path.split("/").reverse();
  let here = "";
  for (let hops = 0, part; (part = ahead.pop()) !== undefined;) {
    if (part === "" || part === ".") continue;
    if (part === "..") {
      if (!here) return { why: "leads out of the tree" };
      // Whatever is put there later would decide where this leads.
      if (!isFolder(here)) {
        return { why: `goes back from ${quote(here)}, which is no folder` };
      }
      here = here.slice(0, Math.max(0, here.lastIndexOf("/")));
      continue;
    }
    const next = here ? `${here}/${part}` : part;
    if (next.length > LONGEST_PATH) {
      return { why: "is longer than a path can be" };
    }
    const target = targetAt(next);
    if (target === undefined) here = next;
    else if (/^(\/|[a-z]:)/i.test(target)) {
      return { why: "leads to an absolute path" };
    } else if (target.includes("\\")) return { why: "holds a backslash" };
    else if (++hops > MOST_HOPS) {
      return { why: "leads in a loop", isLoop: true };
    } else ahead.push(...target.split("/").reverse());
  }
  return here;
}

// Rare.
/** Undefined for an entry that is no link. */
export function targetOf(
  { source, unpack }: Layout<Source>,
  entry?: Entry,
): string | undefined {
  if (!entry || !isLink(entry)) return undefined;
  const target = fromUtf8(unpack(entry)).replace(/\n+$/, "");
  const isPlain = encodingsOf(entry.attributes).length === 0;
  if (isPlain && isValidName(target) && target.length <= LONGEST_PATH) {
    return target.normalize();
  }
  throw source.error(
    "INVALID_CONTENT",
    entry.start,
    "is a link; write its target as one line, with no encoding",
    entry.name,
  );
}

/** The name that a path has once the script's links are followed. */
export function destinationOf(
  layout: Layout<Source>,
  path: string,
): string | Astray {
  const { entries } = layout;
  return follow(
    path,
    (each) => targetOf(layout, entries.get(each) ?? entries.get(each + "/")),
  );
}

/** The entry that holds this one's content. That of a folder is empty. */
export function holderOf(layout: Layout<Source>, entry: Entry): Entry {
  if (!isLink(entry)) return entry;
  if (entry.name.endsWith("/")) {
    return { ...entry, attributes: [], body: entry.end };
  }
  const name = destinationOf(layout, entry.name);
  const holder = typeof name === "string" && layout.entries.get(name);
  if (holder) return holder;
  const why = typeof name === "string"
    ? `leads to ${quote(name)}, which is no file of the script`
    : name.why;
  throw layout.source.error(
    "NOT_FOUND",
    entry.start,
    `is a link that ${why}; add its target, or remove it`,
    entry.name,
  );
}
