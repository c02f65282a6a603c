// The files that Git lists in a folder: those it tracks, and those it does not ignore.

import { relative, SEPARATOR } from "@std/path";
import { spawnSync } from "node:child_process";
import { codeOf } from "../error.ts";
import { foldersOf } from "../files/folder.ts";
import type { Rules } from "./rules.ts";

// A repository's own settings could name a program as its file monitor.
const LIST =
  "-c core.fsmonitor=false ls-files -z --cached --others --exclude-standard";

export function gitRulesOf(top: string): Rules {
  const listed = list(top);
  const files = new Set(listed.map((path) => path.replace(/\/$/, "")));
  const folders = foldersOf(files);
  return {
    whySkip(path, isFolder) {
      const name = relative(top, path).replaceAll(SEPARATOR, "/").normalize();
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

function list(cwd: string): string[] {
  const { status, stdout, stderr, error } = spawnSync("git", LIST.split(" "), {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status === 0) return stdout.normalize().split("\0").filter(Boolean);
  const why = codeOf(error) === "ENOENT"
    ? "Git is not installed"
    : error?.message ?? `Git says: ${stderr.trim().split("\n")[0]}`;
  throw new Error(
    `${why}. Without Git, or outside a repository, pass --gitignore in place of --git.`,
  );
}
