// Finds where each path lands on the disk, or why it may not.

import type { Stats } from "node:fs";
import { quote } from "../error.ts";
import { openTemporary, randomName } from "../platform/replace.ts";
import { fs, paths } from "../platform/disk.ts";
import { isWindows } from "../platform/runtime.ts";
import { endOfLink, type Planned } from "./links.ts";
import type { Item } from "./select.ts";
import { unsafePath } from "./unsafe_path.ts";

/** Where a path, or one of its folders, lands. */
export interface Spot {
  /** An absolute path with no links in it. */
  path: string;
  /** What is there now. */
  stats?: Stats;
  /** The first part of `path` below the root that does not exist yet. */
  firstNew?: string;
  /** The last link on the disk that the path went through. */
  through?: string;
  /** For a link, where it leads in the end. */
  destination?: string;
  /** What a folder holds, by the composed form of each name. Listed on demand. */
  spellings?: Map<string, string>;
}

export function rootSpot(dir: string): Spot {
  const stats = fs().statSync(dir, { throwIfNoEntry: false });
  if (stats && !stats.isDirectory()) throw new Error("it is not a directory");
  return { path: stats ? fs().realpathSync(dir) : dir, stats };
}

/** Each item's spot, or why it has none, given the others. With `keep`, what is on the disk stays. */
export function placeAll(
  root: Spot,
  items: Item[],
  keep = false,
): (Spot | string)[] {
  const { sep } = paths();
  const onWindows = isWindows();
  const foldsCase = hasCaseTwins(items) && ignoresCase(root.path);
  const keyOf = (path: string) => foldsCase ? path.toLowerCase() : path;
  const spots = new Map<string, Spot | string>();
  const claims = new Map<string, { name: string; isFile: boolean }>();
  const links = new Map<string, Item>();

  function place(item: Item): Spot | string {
    const { name, path } = item;
    const parts = path.split("/").filter((part) => part && part !== ".");
    let spot: Spot | string = root;
    for (const [index, part] of parts.entries()) {
      const isLast = index === parts.length - 1;
      const isLink = isLast && item.link !== undefined;
      const isFile = isLink || (isLast && !path.endsWith("/"));
      const key = keyOf(spot.path + sep + part);
      const link = links.get(key);
      if (link && link !== item) {
        return `${isLast ? "lands on" : "would be written through"} the link ${
          quote(link.name)
        }`;
      }
      if (isLink) links.set(key, item);
      spot = isLink
        ? itself(spot, part)
        : spots.get(key) ?? inspect(spot, part, root);
      if (!isLink) spots.set(key, spot);
      if (typeof spot === "string") return spot;

      const claim = claims.get(keyOf(spot.path));
      if (!claim) claims.set(keyOf(spot.path), { name, isFile });
      else if (claim.isFile && isFile) {
        return `lands on the same file as ${quote(claim.name)}`;
      } else if (claim.isFile || isFile) {
        return `and ${quote(claim.name)} need one path as both file and folder`;
      }
      const { stats } = spot;
      if (
        stats && !isLink && !(isFile ? stats.isFile() : stats.isDirectory())
      ) {
        return `needs ${spot.path} to be a ${isFile ? "file" : "folder"}`;
      }
    }
    return spot;
  }

  const placeSafely = (item: Item) =>
    unsafePath(item.path, onWindows) ?? place(item);
  // A first round finds the links, so that nothing is placed behind one, whatever the order.
  items.filter(({ link }) => link !== undefined).forEach(placeSafely);
  claims.clear();
  const placed = items.map(placeSafely);
  const planned: Planned = {
    targetAt: (path) => links.get(keyOf(path))?.link,
    isFolder: (path) => claims.get(keyOf(path))?.isFile === false,
  };
  return placed.map((spot, index) => {
    if (typeof spot === "string" || items[index].link === undefined) {
      return spot;
    }
    const end = endOfLink(root.path, spot.path, planned, keep);
    if (typeof end === "string") return { ...spot, destination: end };
    return end.isLoop ? spot : `is a link that ${end.why}`;
  });
}

/** What stands at a place, even if it is a link. */
function itself(parent: Spot, part: string): Spot {
  const path = parent.path + paths().sep + spellingOnDisk(parent, part);
  const stats = parent.stats && fs().lstatSync(path, { throwIfNoEntry: false });
  const { through } = parent;
  return stats
    ? { path, stats, through }
    : { path, firstNew: parent.firstNew ?? path };
}

function inspect(parent: Spot, part: string, root: Spot): Spot | string {
  const { existsSync, realpathSync, statSync } = fs();
  const { join, sep } = paths();
  const spot = itself(parent, part);
  if (!spot.stats?.isSymbolicLink()) return spot;
  const { path } = spot;
  const target = existsSync(path) && realpathSync(path);
  if (target && (target + sep).startsWith(join(root.path, sep))) {
    return { path: target, stats: statSync(target), through: path };
  }
  return `leads ${target ? "outside" : "nowhere"} through the symlink ${path}`;
}

/** Linux tells apart two spellings of an accent that entry names do not. */
function spellingOnDisk(folder: Spot, part: string): string {
  if (!folder.stats || part.normalize("NFD") === part) return part;
  if (fs().existsSync(paths().join(folder.path, part))) return part;
  folder.spellings ??= new Map(
    fs().readdirSync(folder.path).map((name) => [name.normalize(), name]),
  );
  return folder.spellings.get(part) ?? part;
}

/** Whether case could matter. Asking the disk may need permission outside the root. */
function hasCaseTwins(items: Item[]): boolean {
  const parts = new Set(
    items.flatMap(({ path, link }) =>
      (link ? `${path}/${link}` : path).split("/")
    ),
  );
  return new Set([...parts].map((part) => part.toLowerCase())).size <
    parts.size;
}

/**
 * Asks inside the nearest folder that exists. Its own name would answer for its
 * parent, which at a mount point is another disk.
 */
function ignoresCase(dir: string): boolean {
  const { closeSync, existsSync, lstatSync, readdirSync, rmSync } = fs();
  const { dirname, join } = paths();
  while (!existsSync(dir) && dirname(dir) !== dir) dir = dirname(dir);
  const has = (name: string) =>
    lstatSync(join(dir, name), { throwIfNoEntry: false }) !== undefined;
  const inCapitals = (name: string) =>
    name.replace(/[a-z]/g, (letter) => letter.toUpperCase());

  const names = readdirSync(dir);
  const sample = names.find((name) => /[a-z]/.test(name));
  if (sample) {
    return !names.includes(inCapitals(sample)) && has(inCapitals(sample));
  }

  const probe = `.inlay-${randomName()}`;
  closeSync(openTemporary(join(dir, probe)));
  try {
    return has(inCapitals(probe));
  } finally {
    rmSync(join(dir, probe));
  }
}
