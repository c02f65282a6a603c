// What `deno publish` takes. Deno answers only for a package that is fit to
// publish, and has no library for this, so a test holds these rules against it.

import { join } from "@std/path";
import { foldersOf } from "../../files/folder.ts";
import { projectGitignoreOf } from "../../ignore/gitignore.ts";
import type { Rules } from "../../ignore/rules.ts";
import { DENO_CONFIGS, findIn, readJson, slashed } from "../read.ts";

interface Pattern {
  isNegated: boolean;
  isGlob: boolean;
  /** The path that it names, or the folder that a glob starts from. */
  base: string;
  matches(name: string): boolean;
}

const WHY = "deno.json does not publish";

/** Undefined if the folder's deno.json does not say what it publishes. */
export function denoRulesOf(folder: string): Rules | undefined {
  const config = readJson(findIn(folder, DENO_CONFIGS));
  const { publish, exclude, name, vendor } = config;
  if (!publish && !(name && exclude)) return undefined;
  const included: Pattern[] | undefined = publish?.include?.map(patternOf);
  const excluded = [
    ...vendor ? ["vendor"] : [],
    ...exclude ?? [],
    ...publish?.exclude ?? [],
  ].map(patternOf);

  const restored = excluded.filter(({ isNegated }) => isNegated);
  const leadsTo = (name: string, patterns: Pattern[]) =>
    patterns.some(({ base }) => `${base}/`.startsWith(`${name}/`));
  function exclusionOf(name: string, isFolder: boolean): Pattern | undefined {
    return excluded.findLast(({ matches }) =>
      matches(name) || (isFolder && matches(`${name}/`))
    );
  }

  /** With `isOnTheWay`, the folder stays out, and is entered only to reach what a negation restores. */
  function rulesWith(git: Rules, isOnTheWay: boolean): Rules {
    function whyOut(path: string, isFolder: boolean): string | undefined {
      const name = slashed(folder, path);
      const exclusion = exclusionOf(name, isFolder);
      if (isOnTheWay && !restored.some(({ base }) => base === name)) return WHY;
      if (exclusion && !exclusion.isNegated) return WHY;
      if (included && !isIncluded(included, name, isFolder)) return WHY;
      // A negation is one way to publish what Git ignores.
      return exclusion ? undefined : git.whySkip(path, isFolder);
    }
    return {
      whySkip(path, isFolder) {
        const name = slashed(folder, path);
        const isNeeded = DENO_CONFIGS.includes(name) ||
          (isFolder && leadsTo(name, restored));
        return isNeeded ? undefined : whyOut(path, isFolder);
      },
      within(inner) {
        const isOut = !!whyOut(inner, true);
        const isRestored = !isOut && git.whySkip(inner, true);
        return rulesWith(
          isRestored ? gitignoreIn(inner) : git.within(inner),
          isOut,
        );
      },
    };
  }
  // Naming a path in `include` is the other.
  const named =
    included?.filter(({ isGlob, isNegated }) => !isGlob && !isNegated) ?? [];
  function gitignoreIn(inner: string): Rules {
    const spared = [inner, ...named.map(({ base }) => join(folder, base))];
    return [...foldersOf([`${slashed(folder, inner)}/`])].reduce(
      (rules, name) => rules.within(join(folder, name)),
      projectGitignoreOf(folder, spared),
    );
  }
  return rulesWith(gitignoreIn(folder), false);
}

/**  A path takes all below it, and a glob only the files that it matches. */
function isIncluded(
  patterns: Pattern[],
  name: string,
  isFolder: boolean,
): boolean {
  const matching = patterns.filter(({ isGlob, isNegated, base, matches }) => {
    const isOnTheWay = isFolder && !isNegated &&
      (base.startsWith(`${name}/`) ||
        (isGlob && (!base || `${name}/`.startsWith(`${base}/`))));
    return isOnTheWay || matches(name) || (isFolder && matches(`${name}/`));
  });
  return matching.length > 0 && !matching.some(({ isNegated }) => isNegated);
}

/** Only `*`, `**` and `?` are special. They match no dot that starts a name, and a glob's letter case does not count. */
function patternOf(given: string): Pattern {
  const text = given.replace(/^!?(\.(\/|$))?|\/$/g, "");
  const isNegated = given[0] === "!";
  if (!/[*?]/.test(text)) {
    return {
      isNegated,
      isGlob: false,
      base: text,
      matches: (name) => !text || `${name}/`.startsWith(`${text}/`),
    };
  }
  const base = text.replace(/\/?[^/]*[*?].*/s, "");
  const wild: Record<string, string> = {
    "**/": "(?:[^./][^/]*/)*",
    "**": "(?:[^./][^/]*/)*(?:[^./][^/]*)?",
    "*": "[^/]*",
    "?": "[^/]",
  };
  const source = text.replace(/\*\*\/?|\W/g, (token, at) => {
    const startsName = token in wild && token[1] !== "*" &&
      (at === 0 || text[at - 1] === "/");
    return (startsName ? "(?!\\.)" : "") + (wild[token] ?? `\\${token}`);
  });
  const pattern = new RegExp(`^${source}$`, "i");
  const matches = (name: string) => name.startsWith(base) && pattern.test(name);
  return { isNegated, isGlob: true, base, matches };
}
