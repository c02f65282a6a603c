// Decides what an extraction would write, and finds every reason not to.

import type { Stats } from "node:fs";
import { quote } from "../error.ts";
import type { Files } from "../files/files.ts";
import { sameBytes, toBytes } from "../format/text.ts";
import { fs, paths } from "../platform/runtime.ts";

const { existsSync, lstatSync, readFileSync, realpathSync, statSync } = fs();

const { basename, dirname, join, sep: SEPARATOR } = paths();

/** Where a name, or one of its folders, lands. */
export interface Spot {
  /** An absolute path with no links in it. */
  path: string;
  /** What is there now. */
  stats?: Stats;
  /** The first part of `path` below the root that does not exist yet. */
  firstNew?: string;
}

export interface Write extends Spot {
  name: string;
  bytes: Uint8Array;
  executable: boolean;
}

export interface Plan {
  root: string;
  writes: Write[];
  unchanged: string[];
  refusals: [name: string, why: string][];
}

export function makePlan(
  files: Files,
  names: string[],
  dir: string,
  overwrite: boolean,
  step: () => void,
): Plan {
  const stats = statSync(dir, { throwIfNoEntry: false });
  if (stats && !stats.isDirectory()) throw new Error("it is not a directory");
  const root: Spot = { path: stats ? realpathSync(dir) : dir, stats };
  const plan: Plan = {
    root: root.path,
    writes: [],
    unchanged: [],
    refusals: [],
  };
  const place = placer(root, hasCaseTwins(names) && ignoresCase(dir));

  for (const name of names) {
    step();
    const spot = unsafeName(name) ?? place(name);
    if (typeof spot === "string") {
      plan.refusals.push([name, spot]);
      continue;
    }
    const { bytes, attributes } = files.embedded(name);
    const executable = attributes.includes("executable");
    const { path, stats } = spot;
    const same = stats?.size === bytes.length &&
      sameBytes(readFileSync(path), bytes);
    const lacksBit = executable && SEPARATOR === "/" && !(stats?.mode! & 0o100);
    if (same && !lacksBit) {
      plan.unchanged.push(name);
    } else if (same || !stats || overwrite) {
      plan.writes.push({ ...spot, name, bytes, executable });
    } else {
      const cure = "to replace it, pass { overwrite: true } or --force";
      plan.refusals.push([name, `exists and differs; ${cure}`]);
    }
  }
  return plan;
}

function unsafeName(name: string): string | undefined {
  const parts = name.split("/");
  if (name.startsWith("/")) return "is an absolute path";
  if (/^[a-z]:/i.test(name)) return "starts with a drive letter";
  if (name.includes("\\")) return "holds a backslash";
  if (parts.includes("..")) return 'holds ".."';
  if (parts.includes("") || parts.at(-1) === ".") return "is not a file name";
  if (SEPARATOR === "\\" && /[:*?"<>|]|[. ](\/|$)/.test(name)) {
    return "is not a file name on Windows";
  }
  // 85 UTF-16 units are at most 255 bytes, so most names need no encoding.
  if (parts.some((part) => part.length > 85 && toBytes(part).length > 255)) {
    return "is longer than a file name can be";
  }
}

/** Finds each name's spot, or why it has none, given the names before it. */
function placer(
  root: Spot,
  foldCase: boolean,
): (name: string) => Spot | string {
  const keyOf = (path: string) => foldCase ? path.toLowerCase() : path;
  const spots = new Map<string, Spot | string>();
  const claims = new Map<string, { name: string; isFile: boolean }>();

  return (name) => {
    const parts = name.split("/").filter((part) => part !== ".");
    let spot: Spot | string = root;
    for (const [index, part] of parts.entries()) {
      const isFile = index === parts.length - 1;
      const path: string = spot.path + SEPARATOR + part;
      spot = spots.get(keyOf(path)) ?? inspect(path, spot, root);
      spots.set(keyOf(path), spot);
      if (typeof spot === "string") return spot;

      const claim = claims.get(keyOf(spot.path));
      if (!claim) claims.set(keyOf(spot.path), { name, isFile });
      else if (claim.isFile && isFile) {
        return `lands on the same file as ${quote(claim.name)}`;
      } else if (claim.isFile || isFile) {
        return `and ${quote(claim.name)} need one path as both file and folder`;
      }
      const { stats } = spot;
      if (stats && !(isFile ? stats.isFile() : stats.isDirectory())) {
        return `needs ${spot.path} to be a ${isFile ? "file" : "folder"}`;
      }
    }
    return spot;
  };
}

function inspect(path: string, parent: Spot, root: Spot): Spot | string {
  const stats = parent.stats && lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return { path, firstNew: parent.firstNew ?? path };
  if (!stats.isSymbolicLink()) return { path, stats };
  const target = existsSync(path) && realpathSync(path);
  if (target && (target + SEPARATOR).startsWith(join(root.path, SEPARATOR))) {
    return { path: target, stats: statSync(target) };
  }
  return `leads ${target ? "outside" : "nowhere"} through the symlink ${path}`;
}

/** Whether case could matter. Asking the disk needs permission outside `dir`. */
function hasCaseTwins(names: string[]): boolean {
  const parts = new Set(names.flatMap((name) => name.split("/")));
  return new Set([...parts].map((part) => part.toLowerCase())).size <
    parts.size;
}

/** Whether the nearest existing folder also answers to its name in another case. */
function ignoresCase(dir: string): boolean {
  const name = basename(dir);
  const other = name === name.toLowerCase()
    ? name.toUpperCase()
    : name.toLowerCase();
  const identity = (path: string) =>
    statSync(path, { throwIfNoEntry: false })?.ino;
  if (dirname(dir) === dir) return false;
  if (other === name || !existsSync(dir)) return ignoresCase(dirname(dir));
  return identity(dir) === identity(join(dirname(dir), other));
}
