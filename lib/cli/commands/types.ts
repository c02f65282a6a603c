import { commandLine, printable } from "../../error.ts";
import { languageOf } from "../../format/language.ts";
import { noSectionError } from "../../format/lexer/no_section.ts";
import { findTypes } from "../../types/block.ts";
import { typistFor } from "../../types/typist.ts";
import { type Command, flag, type Flags } from "../command.ts";
import { newFoldersOf } from "../no_section.ts";
import { refusal } from "../output/convert.ts";
import { conclude, openExisting } from "../open.ts";
import { say } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT [--check]",
  summary: "Write a TypeScript type for the entries into the script",
  arity: [1, 1],
  options: { check: flag("write nothing; exit 1 if it is missing or stale") },
  run,
};

async function run(
  [script]: string[],
  { check }: Flags,
): Promise<number | void> {
  const draft = await openExisting(script);
  const { layout } = draft;
  if (languageOf(layout.source) !== "javascript") {
    throw refusal(script, "it is not JavaScript or TypeScript");
  }
  if (
    layout.sections.length === 0 &&
    (await newFoldersOf(layout.source)).length === 0
  ) throw noSectionError(layout.source);
  const had = findTypes(layout);

  if (check) {
    const isCurrent = had &&
      (await typistFor(layout, await conclude(layout))).isRight(layout);
    const fault = had ? "its types are stale" : "it has no types";
    const cure = `${fault}; run: ${commandLine("types", script)}`;
    say(printable(`${script}: ${isCurrent ? "its types are current." : cure}`));
    return isCurrent ? 0 : 1;
  }
  draft.wantsTypes = true;
  const outcome = await draft.save() ? "types updated" : "nothing to change";
  say(
    printable(
      `${script}: ${had ? outcome : "types added; pass Entries to load"}.`,
    ),
  );
}
