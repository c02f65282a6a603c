// A tree's links on Windows, which lets anyone make a junction or a copy, but not a link.

import type { Listed } from "../../cache/names.ts";
import {
  absolute,
  exists,
  fs,
  makeFolder,
  paths,
} from "../../platform/disk.ts";
import type { Index } from "./archive.ts";

/** `rows` lists what is in `root`, and gains what is made. `root` will be the `files` of `folder`. */
export function linkOnWindows(
  links: Index["links"],
  rows: Map<string, Listed>,
  root: string,
  folder: string,
): void {
  const unpacked = [...rows.values()];
  const ends = links.map((
    [path, target],
  ) => [path, paths().posix.join(path, "..", target)]);

  function copy(path: string, [end, size, checksum]: Listed): void {
    // It is for another kind of machine.
    if (!exists(`${root}/${end}`)) return;
    if (size === "folder") makeFolder(`${root}/${path}`);
    else fs().copyFileSync(`${root}/${end}`, `${root}/${path}`);
    rows.set(path, [path, size, checksum]);
  }

  /** `trail` has the folders that are being copied. */
  function link(path: string, end: string, trail: string[]): void {
    const row = rows.get(end);
    if (row && row[1] !== "folder") return copy(path, row);
    try {
      fs().symlinkSync(
        absolute(folder, "files", end),
        `${root}/${path}`,
        "junction",
      );
      rows.set(path, [path, "link"]);
    } catch (error) {
      // Some drives have no junctions. A copy of an installed package would lose its neighbours.
      if (!row || end.includes("node_modules/") || trail.includes(end)) {
        throw error;
      }
      const isInside = ([each]: Listed | string[]) =>
        `${each}/`.startsWith(`${end}/`);
      const moved = (each: string) => path + each.slice(end.length);
      for (const each of unpacked.filter(isInside)) copy(moved(each[0]), each);
      for (const [inner, to] of ends.filter(isInside)) {
        link(moved(inner), to, [...trail, end]);
      }
    }
  }

  for (const [path, end] of ends) link(path, end, []);
}
