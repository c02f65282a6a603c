// Tells the author, in a few lines, what stayed out and how to take it.

import { existsSync } from "node:fs";
import { groupBy } from "../../../code/parse.ts";
import { pathsBeside } from "../../../code/paths.ts";
import { shellWord } from "../../../error.ts";
import { foldersOf } from "../../../files/folder.ts";
import { isWithin } from "../../../platform/within.ts";
import { warn } from "../../findings.ts";
import type { Graph } from "../graph/graph.ts";
import type { PackageLayout } from "./packages.ts";
import { SECRET, type Selection } from "./selection.ts";
import type { Tree } from "./tree.ts";

const MOST_NAMED = 8;

/** `leftOut` has the reason for each name, and `taken` the names that went in after all. */
export function leftOutNotes(
  leftOut: Map<string, string>,
  taken: Set<string>,
): string[] {
  const folders = foldersOf(taken);
  /** A name stands for the highest folder of which nothing went in. */
  function topOf(name: string): string {
    const top = [...foldersOf([name])].find((folder) =>
      !folders.has(folder) &&
      !/(^|\/)(\.\.|node_modules(\/@[^/]+)?)$/.test(folder)
    );
    return top ? `${top}/` : name;
  }
  const rows = [...leftOut].filter(([name]) => !taken.has(name));
  return [...groupBy(rows, ([, why]) => why)].flatMap(([why, rows]) => {
    const names = rows.map(([name]) => name);
    // These are about one file each, and `--include` must name that very file.
    if (why !== SECRET && !why.startsWith("was ")) {
      const depth = (name: string) => name.replace(/\/$/, "").split("/").length;
      const tops = [...new Set(names.map(topOf))].sort((a, b) =>
        depth(a) - depth(b) || Number(b.endsWith("/")) - Number(a.endsWith("/"))
      );
      return noteOf(tops, why);
    }
    const [first, rest] = [names.slice(0, MOST_NAMED), names.slice(MOST_NAMED)];
    return [
      ...first.map((name) => noteOf([name], why)),
      ...rest.length > 0 ? [noteOf(rest, why)] : [],
    ];
  });
}

function noteOf(names: string[], why: string): string {
  const flags = names.slice(0, MOST_NAMED).map((name) =>
    `--include ${shellWord(name.replace(/\/$/, ""))}`
  );
  return `Left out ${listOf(names)}, which ${why}. To take ${
    names.length > 1 ? "them" : "it"
  }, pass ${flags.join(" ")}.`;
}

/** `followed` has the real target of each link. */
export function linkNotes(followed: Map<string, string>): string[] {
  const links = [...followed].map(([link, target]) => `${link} (to ${target})`);
  if (links.length === 0) return [];
  return [
    `Followed ${
      links.length > 1 ? "links that lead" : "a link that leads"
    } out of the project: ${listOf(links)}.`,
  ];
}

function listOf(names: string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") +
    (more > 0 ? ` and ${more} more` : "");
}

/** Warns where the code names a file that stayed out, as a bundler's output easily does. */
export function warnOfMissing(
  { scripts, forDevelopment }: Graph,
  { files, folders, links }: Tree,
  layout: PackageLayout,
  selection: Selection,
): void {
  const paths = [...files.keys(), ...folders, ...links.keys()];
  const places = new Set([...paths, ...foldersOf(paths)]);
  for (const { code, module } of scripts.values()) {
    for (const { node, path } of pathsBeside(code)) {
      if (
        !existsSync(path) || isWithin(path, layout.root) ||
        forDevelopment.includes(path)
      ) continue;
      const place = layout.placeOf(path);
      if (
        places.has(place) ||
        [...foldersOf([place])].some((each) => links.has(each))
      ) continue;
      const name = layout.usualNameOf(path) ?? selection.nameOf(path);
      const predicate =
        `uses ${name}, which is not in the build. To take it, pass --include ${
          shellWord(name)
        }.`;
      warn(module, node.getStart(), predicate);
    }
  }
}
