// `--include` and `--exclude`.

import { join } from "@std/path";
import { existsSync } from "node:fs";
import { quote } from "../../../error.ts";
import { foldersOf } from "../../../files/folder.ts";
import { matcher } from "../../../files/glob.ts";

export interface Globs {
  /** Each takes the names that a path goes by, and tells whether some glob matches it or a folder above it. */
  isExcluded(...names: string[]): boolean;
  isIncluded(...names: string[]): boolean;
  /** Whether `--include` asks for this very name. A wide glob does not ask for a secret. */
  asksFor(name: string): boolean;
  /** For each `--include`, the name below which all its matches lie. */
  stems: string[];
  /** The packages that `--include` names. */
  packages: string[];
  /** A warning for each glob that has matched nothing. */
  unmatched(): string[];
}

const IN_PACKAGE = /^node_modules\/((?:@[^/]+\/)?[^/*?[{]+)(\/|$)/;

/** Globs start from `base`. */
export function globsOf(
  base: string,
  given: { include: string[]; exclude: string[] },
): Globs {
  const isName = (name: string) => existsSync(join(base, name));
  const [include, exclude] = [given.include, given.exclude].map((list) =>
    list.map((typed) => {
      const glob = typed.replace(/^\.\//, "").replace(/\/$/, "");
      const tests = matcher([glob, glob.replace(/\/\*\*$/, "")], isName);
      return { typed, glob, tests, hasMatched: false };
    })
  );
  function matches(list: typeof include, names: string[]): boolean {
    if (list.length === 0) return false;
    const all = [...names, ...foldersOf(names)].map((name) => name.normalize());
    const matching = list.filter(({ tests }) => all.some(tests));
    for (const each of matching) each.hasMatched = true;
    return matching.length > 0;
  }

  return {
    isExcluded: (...names) => matches(exclude, names),
    isIncluded: (...names) => matches(include, names),
    asksFor: (name) =>
      include.some(({ glob, tests }) =>
        !/(^|\/)\*+$/.test(glob) && tests(name.normalize())
      ),
    stems: include.map(({ glob }) =>
      isName(glob) ? glob : glob.replace(/\/?[^/]*[*?[{].*/s, "")
    ),
    packages: include.flatMap(({ glob }) => IN_PACKAGE.exec(glob)?.[1] ?? []),
    unmatched: () =>
      Object.entries({ include, exclude }).flatMap(([flag, list]) =>
        list.filter(({ hasMatched }) => !hasMatched).map(({ typed }) =>
          `Warning: --${flag} ${
            quote(typed)
          } matches nothing. Globs start from ${base}.`
        )
      ),
  };
}
