// Asks Git which files of a folder it lists, and which it ignores.

import { join } from "@std/path";
import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { codeOf } from "../error.ts";
import { foldersOf } from "../files/folder.ts";
import {
  ANY_NAMES,
  fromTop,
  IGNORED,
  ownGitignoreOf,
  projectGitignoreOf,
} from "./gitignore.ts";
import { both, type Rules } from "./rules.ts";

/** Leaves out all but the files that Git tracks, and those that it does not ignore. */
export function gitRulesOf(top: string): Rules {
  const listed = list(top);
  const files = new Set(listed.map((path) => path.replace(/\/$/, "")));
  const folders = foldersOf(files);
  return {
    whySkip(path, isFolder) {
      const name = fromTop(top, path);
      if ((isFolder ? folders : files).has(name)) return undefined;
      return files.has(name)
        ? "a repository of its own; add it by name"
        : "Git does not list it";
    },
    within() {
      return this;
    },
  };
}

/** Leaves out what Git ignores, by any of its ignore files. Without Git, `.gitignore` files stand in. */
export function gitIgnoresOf(top: string): Rules {
  const probe = git(top, `check-ignore --no-index ${ANY_NAMES.join(" ")}`);
  if (probe.stdout?.trim().split("\n").length === ANY_NAMES.length) {
    return ownGitignoreOf(top);
  }
  const { status, stdout } = git(
    top,
    "ls-files -z --others --ignored --exclude-standard --directory",
  );
  if (status !== 0) return projectGitignoreOf(top);

  const listed = stdout.normalize().split("\0").map((name) =>
    name.replace(/\/$/, "")
  );
  // Git also lists a folder that is not ignored itself, if all in it is.
  const holders = foldersOf(listed);
  const ignored = new Set(listed.filter((name) => !holders.has(name)));
  const rules: Rules = {
    whySkip: (path) => ignored.has(fromTop(top, path)) ? IGNORED : undefined,
    within: (folder) =>
      existsSync(join(folder, ".git")) ? gitIgnoresOf(folder) : rules,
  };
  return both(rules, misreadIn(top));
}

/** Git takes a `.gitignore` in UTF-16, or with CR line ends, for other rules than its author meant. */
function misreadIn(folder: string): Rules {
  const file = join(folder, ".gitignore");
  const isMisread = existsSync(file) &&
    /\0|\r[^\n]/.test(readFileSync(file, "latin1"));
  return isMisread
    ? ownGitignoreOf(folder)
    : { whySkip: () => undefined, within: misreadIn };
}

function git(cwd: string, command: string): SpawnSyncReturns<string> {
  // A repository's own settings could name a program as its file monitor.
  const args = ["-c", "core.fsmonitor=false", ...command.split(" ")];
  return spawnSync("git", args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
}

function list(cwd: string): string[] {
  const { status, stdout, stderr, error } = git(
    cwd,
    "ls-files -z --cached --others --exclude-standard",
  );
  if (status === 0) return stdout.normalize().split("\0").filter(Boolean);
  const why = codeOf(error) === "ENOENT"
    ? "Git is not installed"
    : error?.message ?? `Git says: ${stderr.trim().split("\n")[0]}`;
  throw new Error(
    `${why}. Without Git, or outside a repository, pass --gitignore in place of --git.`,
  );
}
