// What `paths` in tsconfig.json, and local `imports` in deno.json, make of a specifier.

import { dirname, resolve } from "@std/path";
import { existsSync } from "node:fs";
import ts from "typescript";
import { DENO_CONFIGS, findAbove, readJson, readText } from "./project.ts";

export interface PathAliases {
  /** The absolute paths to try, in order. */
  pathsFor(specifier: string): string[];
  /** Each start of a specifier that stands for a folder, as `@/` may. */
  prefixes: [prefix: string, folder: string][];
}

/** A pattern with at most one `*`, and the absolute patterns that it stands for. */
type Rule = [pattern: string, targets: string[]];

const rulesByConfig = new Map<string, Rule[]>();

export function pathAliasesOf(script: string): PathAliases {
  const rules = [DENO_CONFIGS, ["tsconfig.json", "jsconfig.json"]].flatMap(
    (names) => {
      const file = findAbove(script, names);
      if (file && !rulesByConfig.has(file)) {
        rulesByConfig.set(
          file,
          names === DENO_CONFIGS ? importRules(file) : pathRules(file),
        );
      }
      return rulesByConfig.get(file ?? "") ?? [];
    },
  );
  // An exact name wins, then the longest start.
  const weight = ([pattern]: Rule) =>
    pattern.includes("*") ? pattern.indexOf("*") : 1e6;
  rules.sort((a, b) => weight(b) - weight(a));

  return {
    pathsFor: (specifier) =>
      rules.flatMap(([pattern, targets]) => {
        const [head, tail] = pattern.split("*");
        if (tail === undefined) return pattern === specifier ? targets : [];
        if (!specifier.startsWith(head) || !specifier.endsWith(tail)) return [];
        const star = specifier.slice(
          head.length,
          specifier.length - tail.length,
        );
        return targets.map((target) => target.replace("*", () => star));
      }),
    prefixes: rules.filter(([pattern, [target]]) =>
      pattern.endsWith("/*") && /[\\/]\*$/.test(target)
    )
      .map((
        [pattern, [target]],
      ) => [pattern.slice(0, -1), target.slice(0, -2)]),
  };
}

function importRules(file: string): Rule[] {
  const imports: Record<string, string> = readJson(file).imports ?? {};
  return Object.entries(imports).filter(([, target]) => target.startsWith("."))
    .map(([key, target]) => {
      const star = key.endsWith("/") ? "*" : "";
      return [key + star, [resolve(dirname(file), target + star)]];
    });
}

function pathRules(file: string): Rule[] {
  const host: ts.ParseConfigHost = {
    useCaseSensitiveFileNames: true,
    readDirectory: () => [],
    fileExists: existsSync,
    readFile: (path) => existsSync(path) ? readText(path) : undefined,
  };
  const { options } = ts.parseJsonConfigFileContent(
    readJson(file),
    host,
    dirname(file),
  );
  const base = options.baseUrl ?? options.pathsBasePath as string;
  const paths = { ...options.baseUrl && { "*": ["*"] }, ...options.paths };
  return Object.entries(paths).map((
    [pattern, targets],
  ) => [pattern, targets.map((target) => resolve(base, target))]);
}
