// What `npm pack` takes, as npm's own library decides it. Inlay does the walking,
// so that it opens no folder that stays out, and sees links.

import { basename, join, resolve } from "@std/path";
import { existsSync, lstatSync } from "node:fs";
import packlist from "npm-packlist";
import { readRules } from "../../ignore/gitignore.ts";
import type { Rules } from "../../ignore/rules.ts";
import { findIn, type Json, readJson, slashed } from "../read.ts";
import { workspaceOf } from "../workspace.ts";

type Walker = InstanceType<typeof packlist.Walker>;

const IGNORE_FILES = [".npmignore", ".gitignore"];

export function npmRulesOf(folder: string): Rules {
  const { files, main, browser, bin } = readJson(join(folder, "package.json"));
  const manifest = {
    files: Array.isArray(files)
      ? files.map((entry) => throughLink(folder, String(entry)))
      : undefined,
    main,
    browser,
    bin: programsOf({ bin }).map((path) => slashed(folder, join(folder, path))),
  };
  const prefix = workspaceOf(folder);
  const options = { prefix, workspaces: prefix && [folder] };
  const why = manifest.files
    ? "package.json does not publish"
    : ".npmignore leaves out";
  return rulesFrom(
    walkerOf(folder, manifest, options),
    why,
    (path) =>
      path === folder && manifest.files
        ? undefined
        : findIn(path, IGNORE_FILES),
  );
}

/** Leaves out only what npm leaves out of every package, such as lock files and `.npmrc`. */
export function neverPackedIn(folder: string): Rules {
  return rulesFrom(
    walkerOf(folder, {}, {}),
    "npm never packs",
    () => undefined,
  );
}

/** The paths in a manifest's `bin`. */
export function programsOf({ bin }: Json): string[] {
  const paths = typeof bin === "string" ? [bin] : Object.values(bin ?? {});
  return paths.filter((path) => typeof path === "string");
}

function walkerOf(path: string, manifest: Json, options: object): Walker {
  const tree = { path, package: manifest };
  const walker = new packlist.Walker(tree, { ...options, isPackage: true });
  walker.processPackage(() => {});
  return walker;
}

function rulesFrom(
  walker: Walker,
  why: string,
  ignoreFileIn: (folder: string) => string | undefined,
): Rules {
  const file = ignoreFileIn(resolve(walker.path));
  if (file) walker.onReadIgnoreFile(basename(file), readRules(file), () => {});
  return {
    whySkip(path, isFolder) {
      const name = basename(path);
      // npm drops ignore files, but templates need them. One stays if a file of a like name would.
      const isTaken = walker.filterEntry(name, isFolder) ||
        (IGNORE_FILES.includes(name) && walker.filterEntry(`${name}-like`));
      return isTaken ? undefined : why;
    },
    within(folder) {
      const name = basename(folder);
      const exact = walker.filterEntry(name) || walker.filterEntry(`${name}/`);
      const inner = new packlist.Walker(
        walker.tree,
        walker.walkerOpt(name, { exact }),
      );
      return rulesFrom(inner, why, ignoreFileIn);
    },
  };
}

/** npm skips an entry of `files` that is a link. As a glob, the entry takes the link and what is behind it. */
function throughLink(folder: string, entry: string): string {
  const path = join(folder, entry.replace(/\/$/, ""));
  const isLink = existsSync(path) && lstatSync(path).isSymbolicLink();
  return isLink ? `/${slashed(folder, path)}{,/**}` : entry;
}
