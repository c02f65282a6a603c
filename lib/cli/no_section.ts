// Why a script has no section. A command can read its code, and so knows more than `load` does.

import { pathTo, syncCommand } from "../check/folders.ts";
import type { FixedFolder } from "../code/loads/overrides.ts";
import { InlayError, printable } from "../error.ts";
import { languageOf } from "../format/language.ts";
import {
  noSectionError,
  unexplainedOpener,
} from "../format/lexer/no_section.ts";
import type { ByteSource } from "../format/source.ts";
import { isBuilt, isCutOff } from "../link/block.ts";
import { granted } from "../platform/runtime.ts";

/** Throws if this is a packed or built script that lacks its end. */
export function refuseCutOff(source: ByteSource, cause?: unknown): void {
  const { file, bytes } = source;
  if (!isCutOff(source.text(0, bytes.length))) return;
  const message = printable(
    `${file} is cut off; copy or download it again, or build it again`,
  );
  const line = source.lineAt(Math.max(0, bytes.length - 1));
  const code = cause instanceof InlayError ? cause.code : "NO_SECTION";
  throw new InlayError(code, message, { file, line, cause });
}

/** The folders whose files a script shows with no entry. */
export async function newFoldersOf(source: ByteSource): Promise<FixedFolder[]> {
  const text = source.text(0, source.bytes.length);
  const mayHaveSome = languageOf(source) === "javascript" &&
    text.includes("newFiles") && !isBuilt(text);
  if (!mayHaveSome) return [];
  const { kindOf, parseLeniently } = await import("../code/parse.ts");
  const { newFoldersIn } = await import("../code/loads/new_files.ts");
  const { file } = source;
  return newFoldersIn(parseLeniently({ file, text }, kindOf(file)));
}

/** Undefined if nothing shows that the script is sound without a section. */
export async function whyNoSection(
  source: ByteSource,
): Promise<string | undefined> {
  refuseCutOff(source);
  if (isBuilt(source.text(0, source.bytes.length))) {
    return "it was built without any";
  }
  const folders = unexplainedOpener(source) ? [] : await newFoldersOf(source);
  if (folders.length === 0) return undefined;
  return `all its files are overrides, in ${
    folders.map(pathTo).join(" and ")
  }. To store them in the script, run: ${syncCommand(source.file, folders)}`;
}

/** For a command that needs entries. */
export async function noEntries(source: ByteSource): Promise<InlayError> {
  const { file } = source;
  // `deno task extract` lacks the permission that the parser's source needs.
  const mayParse = granted({ name: "env" }) ||
    !source.text(0, source.bytes.length).includes("newFiles");
  const why = mayParse
    ? await whyNoSection(source)
    : "it has no section, so all its files must be overrides, which lie in their folder already";
  if (!why) return noSectionError(source);
  return new InlayError(
    "NO_SECTION",
    printable(`${file} has no entries: ${why}`),
    { file },
  );
}
