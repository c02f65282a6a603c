// `--include` and `--exclude`, and the files that stay out unless they are asked for.

import { join } from "@std/path";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { quote } from "../../../error.ts";
import { foldersOf } from "../../../files/folder.ts";
import { matcher } from "../../../files/glob.ts";
import { fromUtf8 } from "../../../format/text.ts";
import { mayHoldSecrets } from "../../../ignore/secrets.ts";
import { isBuilt } from "../../../link/block.ts";
import { isWithin } from "../../../platform/within.ts";
import { slashed } from "../../../project/read.ts";
import { fileAt, type Item, walk } from "./walk.ts";

export interface Selection {
  /** Each takes the names that a path goes by, and tells whether some glob matches it or a folder above it. */
  isExcluded(...names: string[]): boolean;
  isIncluded(...names: string[]): boolean;
  /** The files that `--include` names outside packages, and the packages that it names. */
  included: Item[];
  packages: string[];
  /** Why a file of the author's own stays out, if it does. */
  objection(file: Item, name: string): string | undefined;
  /** A warning for each glob that has matched nothing. */
  unmatched(): string[];
}

const IN_PACKAGE = /^node_modules\/((?:@[^/]+\/)?[^/*?[{]+)(\/|$)/;

/** Globs start from `base`. */
export function selectionOf(
  base: string,
  globs: { include: string[]; exclude: string[] },
): Selection {
  const [include, exclude] = [globs.include, globs.exclude].map((list) =>
    list.map((given) => {
      const glob = given.replace(/^\.\//, "").replace(/\/$/, "");
      const tests = matcher(
        [glob, glob.replace(/\/\*\*$/, "")],
        (name) => existsSync(join(base, name)),
      );
      return { given, glob, tests, hasMatched: false };
    })
  );
  function matches(list: typeof include, names: string[]): boolean {
    if (list.length === 0) return false;
    const all = [...names, ...foldersOf(names)].map((name) => name.normalize());
    const found = list.filter(({ tests }) => all.some(tests));
    for (const each of found) each.hasMatched = true;
    return found.length > 0;
  }
  // A wide glob does not ask for a secret.
  const asksFor = (name: string) =>
    include.some(({ glob, tests }) =>
      !/(^|\/)\*+$/.test(glob) && tests(name.normalize())
    );

  const stems = include.filter(({ glob }) => !glob.startsWith("node_modules"))
    .map(({ glob }) =>
      join(
        base,
        existsSync(join(base, glob))
          ? glob
          : glob.replace(/[^/]*[*?[{].*/s, ""),
      )
    )
    .filter(existsSync);
  return {
    isExcluded: (...names) => matches(exclude, names),
    isIncluded: (...names) => matches(include, names),
    included: stems
      .flatMap((stem) =>
        statSync(stem).isFile() ? fileAt(stem) : [...walk(stem, isNeverOwn)]
      )
      .filter(({ path }) => matches(include, [slashed(base, path)])),
    packages: include.flatMap(({ glob }) => IN_PACKAGE.exec(glob)?.[1] ?? []),
    objection({ path, size, isFolder, link }, name) {
      if (isFolder || link || asksFor(name)) return undefined;
      const bytes = size < 20_000 ? readFileSync(path) : new Uint8Array();
      if (mayHoldSecrets(name, bytes)) return "may hold secrets";
      const mayBeBuilt = size > 10_000 &&
        /(\.m?[jt]s|[\\/][^.\\/]+)$/.test(path);
      if (mayBeBuilt && isBuilt(fromUtf8(readFileSync(path)))) {
        return "was made by inlay build";
      }
    },
    unmatched: () =>
      Object.entries({ include, exclude }).flatMap(([flag, list]) =>
        list.filter(({ hasMatched }) => !hasMatched).map(({ given }) =>
          `Warning: --${flag} ${
            quote(given)
          } matches nothing. Globs start from ${base}.`
        )
      ),
  };
}

/** Packages are found by their names, and the rest is no part of any project. */
export function isNeverOwn(_path: string, name: string): boolean {
  return /^(node_modules|\.git|\.hg|\.svn|\.DS_Store|\.inlay-.*|.*\.inlay-(copy|stage|old|note|mark))$/i
    .test(name);
}

/** Whether a path is the file that the build writes, or a folder that may be there only to hold it. */
export function isOutput(out: string): (path: string) => boolean {
  const real = existsSync(out) && realpathSync(out);
  return (path) => !!real && isWithin(path, real);
}
