// Where a project and its workspace are.

import { basename, dirname, join, relative, resolve } from "@std/path";
import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { matcher } from "../files/glob.ts";
import { installedPackageOf } from "./node_resolve.ts";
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

/** For a script in an installed package, the project that installed it. `typed` is the path with its links. */
export function installerOf(main: string, typed: string): string | undefined {
  if (!installedPackageOf(main)) return undefined;
  const [modules] = /^.*?[\\/]node_modules(?=[\\/])/.exec(
    installedPackageOf(typed) ? typed : main,
  )!;
  const folder = projectFolderOf(modules);
  return folder && folder === dirname(modules)
    ? realpathSync(folder)
    : undefined;
}

/** The folder of the workspace that has a project as a member. */
export function workspaceOf(project: string): string | undefined {
  return foldersHolding(project).find((root) => membersOf(root)(project));
}

/** Tests folders against the members that a folder's deno.json or package.json lists, and `more`. */
export function membersOf(
  root: string,
  more: string[] = [],
): (folder: string) => boolean {
  const { workspace } = readJson(findIn(root, DENO_CONFIGS));
  const { workspaces } = readJson(join(root, "package.json"));
  const globs: string[] = [
    workspace?.members ?? workspace,
    workspaces?.packages ?? workspaces,
    more,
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

/** The script behind a command in `node_modules/.bin`, for which pnpm and Windows write a shell script. Any other is itself. */
export function scriptBehind(script: string): string {
  const [modules, name] = [dirname(dirname(resolve(script))), basename(script)];
  if (!/[\\/]node_modules[\\/]\.bin$/.test(dirname(resolve(script)))) {
    return script;
  }
  const { dependencies, devDependencies } = readJson(
    join(modules, "../package.json"),
  );
  const scripts = Object.keys({ ...dependencies, ...devDependencies }).flatMap(
    (each) => {
      const { bin } = readJson(join(modules, each, "package.json"));
      const path = typeof bin === "string" && basename(each) === name
        ? bin
        : bin?.[name];
      return typeof path === "string" ? join(modules, each, path) : [];
    },
  );
  return scripts[0] ? relative(".", scripts[0]) : script;
}
