// The rules of .gitignore files, as one list from the top of the repository.

import { dirname, join, relative, SEPARATOR } from "@std/path";
import ignore from "ignore";
import { existsSync, readFileSync } from "node:fs";
import { ioError } from "../error.ts";
import { foldersOf } from "../files/folder.ts";
import { decodeText, fromUtf8 } from "../format/text.ts";
import type { Rules } from "./rules.ts";

/** The rules that hold in a folder. It was asked for, so they never ignore it. */
export function gitignoreOf(folder: string): Rules {
  return rulesIn(folder, ...rulesAbove(folder), {
    why: "in .gitignore",
    spared: [],
  });
}

export const IGNORED = "Git ignores";

/** Names that a project has, or might have. Rules that ignore them all ignore the whole project. */
export const ANY_NAMES = ["package.json", "deno.json", "any-other-file"];

/** As `gitignoreOf`, but the rules of a repository that ignores the whole folder do not count. Nor do any ignore the `spared` paths. */
export function projectGitignoreOf(
  folder: string,
  spared: string[] = [],
): Rules {
  const options = { why: IGNORED, spared };
  const [top, lines] = rulesAbove(folder);
  const above = rulesFrom(top, lines, options);
  const isIgnored = ANY_NAMES.every((name) =>
    above.whySkip(join(folder, name), false)
  );
  return rulesIn(folder, top, isIgnored ? [] : lines, options);
}

/** The rules of a folder's own .gitignore files, and of none above. */
export function ownGitignoreOf(folder: string): Rules {
  return rulesIn(folder, folder, [], { why: IGNORED, spared: [] });
}

interface Options {
  why: string;
  spared: string[];
}

function rulesIn(
  folder: string,
  top: string,
  lines: string[],
  { why, spared }: Options,
): Rules {
  return rulesFrom(top, lines, { why, spared: [folder, ...spared] }).within(
    folder,
  );
}

/** The top of the repository, and the rules from there down to a folder's parent. */
function rulesAbove(folder: string): [top: string, lines: string[]] {
  const lineage = [folder];
  while (!existsSync(join(lineage[0], ".git"))) {
    const parent = dirname(lineage[0]);
    // Outside a repository, only the folder's own files count.
    if (parent === lineage[0]) return [folder, []];
    lineage.unshift(parent);
  }
  const [top] = lineage;
  return [top, lineage.slice(0, -1).flatMap((each) => linesOf(top, each))];
}

function rulesFrom(top: string, lines: string[], options: Options): Rules {
  const { why, spared } = options;
  const entered = [...foldersOf(spared.map((path) => `${fromTop(top, path)}/`))]
    .map((each) => `!${anchorOf(top, join(top, each)).slice(0, -1)}`);
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add([
    ...lines,
    ...entered,
  ]);
  return {
    whySkip: (path, isFolder) =>
      rules.ignores(fromTop(top, path) + (isFolder ? "/" : ""))
        ? why
        : undefined,
    within(folder) {
      const own = linesOf(top, folder);
      return own.length > 0
        ? rulesFrom(top, [...lines, ...own], options)
        : this;
    },
  };
}

export function fromTop(top: string, path: string): string {
  return relative(top, path).replaceAll(SEPARATOR, "/").normalize();
}

/** A folder as the start of a pattern: `/` or `/a/b/`. */
function anchorOf(top: string, folder: string): string {
  const literal = fromTop(top, folder).replace(/[\\*?[]/g, "\\$&");
  return literal ? `/${literal}/` : "/";
}

/** A folder's own rules, rewritten to start from the top. */
function linesOf(top: string, folder: string): string[] {
  const file = join(folder, ".gitignore");
  if (!existsSync(file)) return [];
  return readRules(file).normalize().split(/\r?\n/).filter(isRule)
    .map((line) => {
      const negation = line[0] === "!" ? "!" : "";
      const pattern = line.slice(negation.length);
      // A slash anywhere but at its end ties a pattern to the folder.
      const isTied = pattern.trimEnd().slice(0, -1).includes("/");
      return negation + anchorOf(top, folder) +
        (isTied ? pattern.replace(/^\//, "") : `**/${pattern}`);
    });
}

/** To Git, a line of only `!` or `/` matches nothing. */
function isRule(line: string): boolean {
  return line[0] !== "#" && !/^!?\/?\s*$/.test(line);
}

/** The text of an ignore file, however it was saved. A rule that cannot be read is an error. */
export function readRules(file: string): string {
  const bytes = readFileSync(file);
  // In a comment, any bytes will do.
  const text = decodeText(bytes) ?? fromUtf8(bytes).replace(/^\ufeff/, "");
  const bad = text.split(/\r?\n/).findIndex((line) =>
    isRule(line) && /\ufffd|\0/.test(line)
  );
  if (bad < 0) return text.replace(/\r(?!\n)/g, "\n");
  throw ioError(
    "read",
    `${file}:${bad + 1}`,
    new Error("this rule is not UTF-8; save the file as UTF-8"),
  );
}
