// Where a project and its workspace are.

import { dirname, join } from "@std/path";
import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { matcher } from "../files/glob.ts";
import {
  DENO_CONFIGS,
  findAbove,
  findIn,
  foldersHolding,
  MANIFESTS,
  readJson,
  slashed,
} from "./read.ts";

/** The folder of the nearest manifest. Undefined where there is none, or it is the user's home or the whole disk. */
export function projectFolderOf(script: string): string | undefined {
  const manifest = findAbove(script, MANIFESTS);
  if (!manifest) return undefined;
  const folder = dirname(manifest);
  const isHome = existsSync(homedir()) && folder === realpathSync(homedir());
  return isHome || folder === dirname(folder) ? undefined : folder;
}

/** The folder of the workspace that has a project as a member. */
export function workspaceOf(project: string): string | undefined {
  return foldersHolding(project).find((root) => membersOf(root)(project));
}

/** Tests folders against the members that a folder's deno.json or package.json lists. */
export function membersOf(root: string): (folder: string) => boolean {
  const { workspace } = readJson(findIn(root, DENO_CONFIGS));
  const { workspaces } = readJson(join(root, "package.json"));
  const globs: string[] = [
    workspace?.members ?? workspace,
    workspaces?.packages ?? workspaces,
  ].filter(Array.isArray).flat();
  const anyOf = (list: string[]) =>
    matcher(
      list.map((glob) => glob.replace(/^!?(\.\/)?|\/$/g, "")),
      () => false,
    );
  const isListed = anyOf(globs.filter((glob) => glob[0] !== "!"));
  const isDropped = anyOf(globs.filter((glob) => glob[0] === "!"));
  return (folder) => {
    const name = slashed(root, folder);
    return isListed(name) && !isDropped(name) && !!findIn(folder, MANIFESTS);
  };
}
