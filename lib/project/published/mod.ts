// The files of a project that are meant for others. One rule serves the project,
// each member of its workspace, and each linked package.

import { join } from "@std/path";
import { existsSync } from "node:fs";
import { parse } from "yaml";
import { gitIgnoresOf } from "../../ignore/git.ts";
import { both, type Rules } from "../../ignore/rules.ts";
import { isWithin } from "../../platform/within.ts";
import { resolveFile } from "../node_resolve.ts";
import { DENO_CONFIGS, findIn, readJson, readText } from "../read.ts";
import { membersOf } from "../workspace.ts";
import { denoRulesOf } from "./deno.ts";
import { neverPackedIn, npmRulesOf, programsOf } from "./npm.ts";

export function publishedIn(folder: string): Rules {
  const { files } = readJson(join(folder, "package.json"));
  const [npm, deno] = [npmRulesOf(folder), denoRulesOf(folder)];
  const npmSays = Array.isArray(files) || hasNpmignore(folder);
  let rules = deno ?? npm;
  if (npmSays && deno) {
    const denoLists = readJson(findIn(folder, DENO_CONFIGS)).publish?.include;
    rules = (files && denoLists ? either : both)(deno, npm);
  } else if (!npmSays && !deno) {
    rules = untilNpmignore(
      both(neverPackedIn(folder), gitIgnoresOf(folder)),
      npm,
    );
  }
  return withMembers(rules, membersOf(folder, pnpmMembersOf(folder)));
}

/** The files that a package's `main` and `bin` name. */
export function entriesOf(folder: string): string[] {
  const manifest = readJson(join(folder, "package.json"));
  const main = typeof manifest.main === "string" ? [manifest.main] : [];
  return [...main, ...programsOf(manifest)]
    .flatMap((path) => resolveFile(join(folder, path), folder, {}) ?? [])
    .filter((path) => isWithin(folder, path));
}

function hasNpmignore(folder: string): boolean {
  return existsSync(join(folder, ".npmignore"));
}

/** Takes what at least one of two rules takes. */
function either(a: Rules, b: Rules): Rules {
  return {
    whySkip: (path, isFolder) =>
      b.whySkip(path, isFolder) && a.whySkip(path, isFolder),
    within(folder) {
      const [first, second] = [a, b].filter((each) =>
        !each.whySkip(folder, true)
      );
      return second
        ? either(a.within(folder), b.within(folder))
        : first.within(folder);
    },
  };
}

/** A folder with a `.npmignore` says for itself what npm publishes of it. */
function untilNpmignore(rules: Rules, npm: Rules): Rules {
  return {
    whySkip: rules.whySkip,
    within: (folder) =>
      hasNpmignore(folder)
        ? npm.within(folder)
        : untilNpmignore(rules.within(folder), npm.within(folder)),
  };
}

function withMembers(
  rules: Rules,
  isMember: (folder: string) => boolean,
): Rules {
  return {
    whySkip: rules.whySkip,
    within: (folder) =>
      isMember(folder)
        ? both(rules.within(folder), publishedIn(folder))
        : withMembers(rules.within(folder), isMember),
  };
}

function pnpmMembersOf(folder: string): string[] {
  const file = findIn(folder, ["pnpm-workspace.yaml"]);
  return (file && parse(readText(file), { logLevel: "silent" })?.packages) ??
    [];
}
