// The two lines that make a built script start through /bin/sh, on whichever
// runtime the machine has.
//
// The second line is a comment to JavaScript. The shell takes its `//` for a
// program, fails to run that in silence, and goes on to the commands after it.

import { basename } from "@std/path";
import ts from "typescript";
import { faultIn } from "../code/compile/verify.ts";
import { type Code, kindOf } from "../code/parse.ts";
import { shellWord } from "../error.ts";
import { type Runtime, RUNTIMES } from "../project/runtimes.ts";

/** The flags that a script's own first line gives a runtime. Undefined if that line does not name it. */
export function ownFlags(
  source: string,
  runtime: Runtime,
): string[] | undefined {
  const words =
    /^#!(.*)/.exec(source)?.[1].match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [];
  const at = words.findIndex((word) => basename(word) === runtime);
  return at < 0
    ? undefined
    : words.slice(at + 1).map((word) => word.replace(/(["'])(.*?)\1/g, "$2"));
}

/** Deno's subcommand and flags. */
export function denoWords(source: string): string[] {
  const words = ownFlags(source, "deno") ?? ["-A"];
  return /^[a-z]/.test(words[0] ?? "") ? words : ["run", ...words];
}

/** Words for the shell. None holds what would open or close a comment. */
export function quoted(words: string[]): string {
  return words.map((word) =>
    shellWord(word.replace(/[\r\n\u2028\u2029]/g, " ")).replace(
      /\/(?=\*)|\*(?=\/)/g,
      "$&''",
    )
  ).join(" ");
}

/** `steps` run once `$inlay_runtime` and `$INLAY_SCRIPT` are set. `starts` has the last commands for each runtime. */
export function headerOf(
  runtimes: Runtime[],
  steps: string[],
  startOf: (runtime: Runtime) => string,
): string[] {
  const names = runtimes.map((each) => RUNTIMES[each]);
  const list = names.length > 1
    ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`
    : names[0];
  const commands = [
    `for inlay_runtime in ${
      runtimes.join(" ")
    } ""; do command -v "$inlay_runtime" >/dev/null && break; done`,
    `[ "$inlay_runtime" ] || { printf '%s needs ${list}. Install ${
      names.length > 1 ? "one" : "it"
    }, and put it on the PATH.\\n' "$0" >&2; exit 127; }`,
    'case $0 in /?*) INLAY_SCRIPT=$0;; *..*) INLAY_SCRIPT=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd)/${0##*"/"};; *) INLAY_SCRIPT=${PWD%/}/${0#./};; esac',
    "export INLAY_SCRIPT",
    ...steps,
    `case $inlay_runtime in ${
      runtimes.map((each) => `${each}) ${startOf(each)};;`).join(" ")
    } esac`,
  ];
  return ["#!/bin/sh", `// 2>/dev/null; ${commands.join("; ")}`];
}

/** A plain build, with a header in place of its first line. `out` tells its language. */
export function withHeader(
  text: string,
  runtimes: Runtime[],
  out: string,
): string {
  const header = headerOf(runtimes, [], (runtime) => {
    // The file may be installed with no extension.
    const flags = runtime === "deno"
      ? [...denoWords(text), `--ext=${kindOf(out).replace(/^js$/, "mjs")}`]
      : ownFlags(text, runtime) ?? [];
    return `exec ${quoted([runtime, ...flags])} "$INLAY_SCRIPT" "$@"`;
  });
  return [...header, text.replace(/^#!.*\n?/, "")].join("\n");
}

/** A script's first line; or, if that names a shell, all its lines up to the first that is only JavaScript. */
export function ownHeaderOf({ text, tree }: Code): string[] {
  const first = /^#!.*/.exec(text)?.[0];
  if (!first || !/\b(ba|da|z|k)?sh\b/.test(first)) return first ? [first] : [];
  const isText = (node: ts.Statement) =>
    ts.isExpressionStatement(node) && ts.isStringLiteralLike(node.expression);
  const end =
    (tree.statements.find((each) => !isText(each)) ?? tree.endOfFileToken)
      .getStart();
  const lines = text.slice(0, end).split("\n");
  const last = lines.findLastIndex((line) => /\b(exec|exit)\b/.test(line));
  // The shell's commands may stand in a comment or a string of several lines.
  const parses = (count: number) => !faultIn(lines.slice(0, count).join("\n"));
  return lines.slice(
    0,
    lines.findIndex((_, i) => i >= last && parses(i + 1)) + 1 || 1,
  );
}
