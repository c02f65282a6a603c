// The copy of the library that a project commits.

import { basename, dirname, join, relative, resolve } from "@std/path";
import * as fs from "node:fs";
import manifest from "../../package.json" with { type: "json" };
import { InlayError, ioError } from "../error.ts";
import { readBuilt } from "../link/built_files.ts";
import { isWindows } from "../platform/runtime.ts";
import { isWithin } from "../platform/within.ts";
import { type Json, readJson } from "../project/read.ts";
import { VERSION } from "../version.ts";

/** Not `vendor/`, from which Deno may refuse to import. */
export const HOME = "third_party/inlay";

const LINK = "node_modules/inlay";
const DESCRIPTION =
  "A copy of Inlay, made by `inlay init`. Run that again to upgrade it.";

/** The package's `exports`, for files that lie beside its package.json. */
export const EXPORTS: Record<string, { default: string }> = JSON.parse(
  JSON.stringify(manifest.exports).replaceAll("./pkg/", "./"),
);

/** Has the project's own tools pass over a file, with no line in their settings. */
const LEAVE_ALONE = `// deno-fmt-ignore-file
// deno-lint-ignore-file
// biome-ignore-all format: generated
// biome-ignore-all lint: generated
// biome-ignore-all assist: generated
/* eslint-disable */
`;

/** Runtimes look for these in a file's first lines. */
const FIRST_LINES = /^(\/\/ @(bun|ts-self-types=).*\n)*/;

export interface LibraryChange {
  /** By path in the project. */
  files: Map<string, string>;
  /** The files of an earlier copy that this one lacks. */
  obsolete: string[];
  /** The version of the copy that is there now. */
  had?: string;
}

/** A newer copy stays, and one of this version only gets back the files that it lacks. */
export async function libraryChange(): Promise<LibraryChange> {
  const old = copyIn(HOME);
  if (!old && fs.existsSync(HOME) && fs.readdirSync(HOME).length > 0) {
    const message =
      `Cannot copy Inlay: ${HOME} is there, and inlay init did not make it; move it away`;
    throw new InlayError("CONFLICT", message, { file: HOME });
  }
  const order = old ? compareVersions(VERSION, old.version) : 1;
  const all = order < 0 ? new Map() : await libraryFiles();
  const files = [...all].map(([name, text]) =>
    [`${HOME}/${name}`, text] as const
  )
    .filter(([path]) => order > 0 || !fs.existsSync(path));
  const obsolete = (order > 0 && old?.files || []).filter((name: string) =>
    !all.has(name)
  )
    .map((name: string) => `${HOME}/${name}`).filter((path: string) =>
      isWithin(resolve(HOME), resolve(path))
    );
  return { files: new Map(files), obsolete, had: old?.version };
}

async function libraryFiles(): Promise<Map<string, string>> {
  const files = new Map([
    // A project may ignore *.js, or any folder named lib.
    [".gitignore", "!*\n"],
    [".gitattributes", "* linguist-generated\n"],
    // Prettier and `bun fmt` have no mark for a whole file.
    [".prettierrc", '{ "requirePragma": true }\n'],
    [".eslintignore", "*\n"],
  ]);
  for (const name of JSON.parse(await readBuilt("library.json"))) {
    const text = await readBuilt(name);
    const marks = LEAVE_ALONE +
      (name.endsWith(".js") ? "// @ts-nocheck\n" : "");
    files.set(
      name,
      name.endsWith(".txt")
        ? text
        : text.replace(FIRST_LINES, (first) => first + marks),
    );
  }
  const { name, license, type } = manifest;
  const own = {
    name,
    version: VERSION,
    description: DESCRIPTION,
    license,
    type,
    exports: EXPORTS,
    files: [...files.keys()],
  };
  return files.set("package.json", JSON.stringify(own, null, 2) + "\n");
}

/** Does what a package manager would, for a machine that has none. True if it made the link. */
export function linkLibrary(): boolean {
  // Bun and pnpm install a copy, which an upgrade leaves behind.
  const installed = copyIn(LINK);
  const isStale = installed && installed.version !== copyIn(HOME)!.version;
  if (fs.existsSync(LINK) && !isStale) return false;
  try {
    fs.rmSync(LINK, { recursive: true, force: true });
    fs.mkdirSync(dirname(LINK), { recursive: true });
    const from = fs.realpathSync(dirname(LINK));
    const target = fs.realpathSync(HOME);
    if (isWindows()) fs.symlinkSync(target, LINK, "junction");
    else fs.symlinkSync(relative(from, target), join(from, basename(LINK)));
    return true;
  } catch (error) {
    throw ioError("link", LINK, error);
  }
}

/** The package.json of a copy that `init` made. */
function copyIn(folder: string): Json | undefined {
  const found = readJson(join(folder, "package.json"));
  return String(found.description).includes("`inlay init`") ? found : undefined;
}

function compareVersions(one: string, other: string): number {
  return one.localeCompare(String(other), "en", { numeric: true });
}
