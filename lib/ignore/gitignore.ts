// The rules of .gitignore files, as one list from the top of the repository.

import { dirname, join, relative, SEPARATOR } from "@std/path";
import ignore from "ignore";
import { existsSync, readFileSync } from "node:fs";
import { ioError } from "../error.ts";
import { decodeText, fromUtf8 } from "../format/text.ts";
import type { Rules } from "./rules.ts";

/** The rules that hold in a folder. It was asked for, so they never ignore it. */
export function gitignoreOf(folder: string): Rules {
  const lineage = [folder];
  while (!existsSync(join(lineage[0], ".git"))) {
    const parent = dirname(lineage[0]);
    // Outside a repository, only the folder's own files count.
    if (parent === lineage[0]) return rulesFrom(folder, []).within(folder);
    lineage.unshift(parent);
  }
  const [top, ...below] = lineage;
  const above = lineage.slice(0, -1).flatMap((each) => linesOf(top, each));
  const entered = below.map((each) => `!${anchorOf(top, each)}`);
  return rulesFrom(top, [...above, ...entered]).within(folder);
}

function rulesFrom(top: string, lines: string[]): Rules {
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
    lines,
  );
  return {
    whySkip: (path, isFolder) =>
      rules.ignores(fromTop(top, path) + (isFolder ? "/" : ""))
        ? "in .gitignore"
        : undefined,
    within(folder) {
      const own = linesOf(top, folder);
      return own.length > 0 ? rulesFrom(top, [...lines, ...own]) : this;
    },
  };
}

function fromTop(top: string, path: string): string {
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
  const bytes = readFileSync(file);
  // In a comment, any bytes will do.
  const text = decodeText(bytes) ?? fromUtf8(bytes).replace(/^\ufeff/, "");
  const lines = text.normalize().split(/\r?\n/);
  // To Git, a line of only `!` or `/` matches nothing.
  const isRule = (line: string) => line[0] !== "#" && !/^!?\/?\s*$/.test(line);
  const bad = lines.findIndex((line) => isRule(line) && /\ufffd|\0/.test(line));
  if (bad >= 0) {
    throw ioError(
      "read",
      `${file}:${bad + 1}`,
      new Error("this rule is not UTF-8; save the file as UTF-8"),
    );
  }

  return lines.filter(isRule)
    .map((line) => {
      const negation = line[0] === "!" ? "!" : "";
      const pattern = line.slice(negation.length);
      // A slash anywhere but at its end ties a pattern to the folder.
      const isTied = pattern.trimEnd().slice(0, -1).includes("/");
      return negation + anchorOf(top, folder) +
        (isTied ? pattern.replace(/^\//, "") : `**/${pattern}`);
    });
}
