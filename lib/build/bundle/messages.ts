// esbuild's errors and warnings, at the author's files and with the cure that fits.

import { relative } from "@std/path";
import type * as esbuild from "esbuild";
import { InlayError, printable } from "../../error.ts";
import { lineOf } from "../../format/text.ts";
import type { Project } from "../../project/mod.ts";
import { isRemote } from "../../project/read.ts";
import { splitBare } from "../../shipped/hooks/specifier.ts";
import { AS_MJS, inputLocation, type Met } from "./plugin.ts";
import { needingFiles, needsFiles } from "./refusal.ts";

/** esbuild's errors for code that is right until it joins an ES module. */
const ONLY_IN_BUNDLE =
  /strict mode|"esm" output format|transitive dependency|contains a top-level await/;

/** The ids of esbuild's warnings that have nothing to do with bundling. */
export const LIKELY_MISTAKE =
  /^(duplicate|equals|suspicious|impossible|semicolon|delete-super|assign-to-constant)|will-throw$/;

export function describe(
  { text, location, detail }: esbuild.Message,
  { main, packageOf }: Project,
  met: Met,
): { file?: string; line?: number; message: string } {
  if (detail instanceof InlayError) return detail;
  const path = location ? inputLocation(location.file, met) : main;
  const file = isRemote(path) ? path : relative(".", path);
  // Compiling may have moved the line. A specifier is spelt as it was.
  const source = met.modules.get(path)?.text ?? "";
  const [specifier = "\0"] =
    /(?<=["'])[^"']+(?=["'])/.exec(location?.lineText ?? "") ?? [];
  const hasMoved = source.includes(specifier) &&
    !source.split("\n")[location!.line - 1]?.includes(specifier);
  const line = hasMoved
    ? lineOf(source, source.indexOf(specifier))
    : location?.line ?? 1;
  const cure = cureOf(unresolvedIn(text), !!packageOf(path));
  const why = text.replace(/"(virtual:inlay-virtual:\w+:|module:(\.\/)?)/g, '"')
    .replaceAll(
      AS_MJS,
      "",
    );
  return { file, line, message: `${file}:${line}: ${why}${cure}` };
}

/** The specifier in esbuild's error for an import that leads nowhere, and else nothing. */
function unresolvedIn(text: string): string {
  return /^Could not resolve "(.*)"/.exec(text)?.[1] ?? "";
}

function cureOf(specifier: string, isInPackage: boolean): string {
  if (splitBare(specifier)) return "; install it, or pass --external";
  return specifier && !isInPackage ? "; fix the path" : "";
}

export function failure(
  error: Partial<esbuild.BuildFailure>,
  project: Project,
  met: Met,
): unknown {
  if (!error.errors?.length) return error;
  const faults = error.errors.map((each) => describe(each, project, met));
  const lines = [
    `Cannot build ${relative(".", project.main)}, so nothing was written:`,
    ...faults.map(({ message }) => `  ${message}`),
  ];
  const [{ file, line }] = faults;
  const failure = new InlayError(
    "INVALID_CONTENT",
    lines.map(printable).join("\n"),
    { file, line },
  );
  const isOfBundling = error.errors.every(({ text, detail }) =>
    needsFiles(detail) || ONLY_IN_BUNDLE.test(text) ||
    met.deadEnds.has(unresolvedIn(text))
  );
  return isOfBundling ? needingFiles(failure) : failure;
}
