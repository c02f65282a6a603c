// The packages that a package imports by a fixed name without declaring them,
// as `@prisma/client` does its generated client.

import { join } from "@std/path";
import { readFileSync } from "node:fs";
import { importsOf } from "../../../code/imports.ts";
import { kindOf, parseLeniently, SCRIPT } from "../../../code/parse.ts";
import { MAX_BYTES } from "../../../limits.ts";
import { isWithin } from "../../../platform/within.ts";
import type { Project } from "../../../project/mod.ts";
import { type Dependency, resolveFile } from "../../../project/node_resolve.ts";
import { entriesOf } from "../../../project/published/mod.ts";
import {
  memoized,
  readJson,
  readText,
  slashed,
} from "../../../project/read.ts";
import { isPartOfRuntime } from "../../../project/resolve.ts";
import { DECLARATIONS } from "../graph/graph.ts";
import type { Item } from "./walk.ts";

/** What may be an import. It can only rule a name out; the parser rules it in. */
const MAY_IMPORT =
  /(?:\b(?:require(?:\.resolve)?|import)\s*\(|\bfrom|\bimport)\s*["'`]([^"'`\s]{1,300})["'`]/g;

/** Files that a package ships, but that its users do not run. */
const FOR_ITS_AUTHORS =
  /(^|[/._-])(tests?|specs?|examples?|bench(mark)?s?|scripts|fixtures|config|(gulp|grunt)file)[/._-]/i;

/** `items` are the package's files, `entered` those that the project imports, and `isKnown` tells the names that need no search. */
export function undeclaredIn(
  project: Project,
  folder: string,
  items: Item[],
  entered: string[],
  isKnown: (name: string) => boolean,
): Dependency[] {
  const { name: own, devDependencies = {} } = readJson(
    join(folder, "package.json"),
  );
  const lookUp = memoized((name: string) =>
    name === own || name === "inlay" || isKnown(name)
      ? undefined
      : project.findPackage(name, folder)
  );
  const dependencyOf = (specifier: string) => {
    const name = /^((?:@[^/]+\/)?\.?[^./#:\\][^/:]*)(\/|$)/.exec(specifier)
      ?.[1];
    return name && !isPartOfRuntime(specifier) ? lookUp(name) : undefined;
  };
  let reached: Set<string> | undefined;

  return items.filter(isScript).flatMap(({ path }) => {
    const wanted = specifiersIn(path).flatMap((specifier) => {
      const dependency = dependencyOf(specifier);
      if (!dependency) return [];
      const isDoubtful = Object.hasOwn(devDependencies, dependency.name) ||
        FOR_ITS_AUTHORS.test(slashed(folder, path));
      if (
        isDoubtful &&
        !(reached ??= reachedIn(project, folder, entered)).has(path)
      ) return [];
      return { specifier, dependency };
    });
    if (wanted.length === 0) return [];
    const code = parseLeniently(
      { file: path, text: readText(path), project },
      kindOf(path),
    );
    const imported = new Set(
      importsOf(code).filter(({ isType }) => !isType).map(({ specifier }) =>
        specifier
      ),
    );
    return wanted.filter(({ specifier }) => imported.has(specifier)).map((
      { dependency },
    ) => dependency);
  });
}

function isScript({ path, size, isFolder, isLink }: Item): boolean {
  return !isFolder && !isLink && size < MAX_BYTES && SCRIPT.test(path) &&
    !DECLARATIONS.test(path);
}

function specifiersIn(path: string): string[] {
  const text = readFileSync(path, "latin1");
  return [
    ...new Set(
      Array.from(text.matchAll(MAY_IMPORT), ([, specifier]) => specifier),
    ),
  ];
}

/** The files that a package's entry points may import. */
function reachedIn(
  project: Project,
  folder: string,
  entered: string[],
): Set<string> {
  const { exports = "./" } = readJson(join(folder, "package.json"));
  const leavesOf = (value: unknown): string[] =>
    typeof value === "string"
      ? [value]
      : Object.values(value ?? {}).flatMap(leavesOf);
  const exported = leavesOf(exports).flatMap((path) =>
    resolveFile(path, folder, {}) ?? []
  );
  const reached = new Set([...entered, ...entriesOf(folder), ...exported]);
  for (const path of reached) {
    if (!isWithin(folder, path) || !SCRIPT.test(path)) continue;
    for (
      const specifier of specifiersIn(path).filter((each) => /^[.#]/.test(each))
    ) {
      const { location } = project.resolve(specifier, path, {
        isRequire: true,
      });
      if (location) reached.add(location);
    }
  }
  return reached;
}
