// The files that publishing a project would take.

import { join } from "@std/path";
import ignore from "ignore";
import { existsSync } from "node:fs";
import { gitignoreOf } from "../../../ignore/gitignore.ts";
import type { Rules } from "../../../ignore/rules.ts";
import { DENO_CONFIGS, readJson, slashed } from "../../../project/read.ts";

/** What npm publishes whatever `files` says. */
const ALWAYS = /^(readme|licen[cs]e|copying|notice)(\.[^/]*)?$/i;

export function publishRulesOf(project: string): Rules {
  const configIn = (names: string[]) => {
    const file = names.map((name) => join(project, name)).find(existsSync);
    return file ? readJson(file) : {};
  };
  const { files, main, bin = {} } = configIn(["package.json"]);
  const { publish, exclude: unchecked = [] } = configIn(DENO_CONFIGS);
  const programs = typeof bin === "string" ? [bin] : Object.values(bin);
  const given: string[] | undefined = publish?.include ??
    (Array.isArray(files)
      ? [...files, ...main ? [main] : [], ...programs]
      : undefined);
  const excluded: string[] = publish
    ? [...unchecked, ...publish.exclude ?? []]
    : [];

  const isNegated = (pattern: string) => pattern[0] === "!";
  const isListed = anyOf(given?.filter((each) => !isNegated(each)) ?? []);
  const isDropped = anyOf([
    ...given?.filter(isNegated) ?? [],
    ...excluded.filter((each) => !isNegated(each)),
  ]);
  // This is how deno.json publishes what Git ignores.
  const isRestored = anyOf(excluded.filter(isNegated));

  function rulesWith(git?: Rules): Rules {
    return {
      whySkip(path, isFolder) {
        const name = slashed(project, path);
        if (isRestored(name, isFolder)) return undefined;
        if (isDropped(name, isFolder)) return "not published";
        if (git) return git.whySkip(path, isFolder);
        return isFolder || isListed(name, false) || ALWAYS.test(name)
          ? undefined
          : "not published";
      },
      within: (folder) => rulesWith(git?.within(folder)),
    };
  }
  return rulesWith(given ? undefined : gitignoreOf(project));
}

/** Matches what the patterns name from the top, and all in a folder that they name. */
function anyOf(
  patterns: string[],
): (name: string, isFolder: boolean) => boolean {
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
    patterns.flatMap(expanded).map((each) =>
      "/" + (each.replace(/^!?(\.(\/|$))?\/?/, "") || "*")
    ),
  );
  return (name, isFolder) => rules.ignores(name + (isFolder ? "/" : ""));
}

/** `*.{js,css}` as two patterns. */
function expanded(pattern: string): string[] {
  const [braces, list] = /\{([^{}]*,[^{}]*)\}/.exec(pattern) ?? [];
  if (!braces) return [pattern];
  return list.split(",").flatMap((each) =>
    expanded(pattern.replace(braces, () => each))
  );
}
