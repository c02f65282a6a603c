import { InlayError, ioError, printable, quote } from "../error.ts";
import type { ExtractOptions, ExtractResult, Files } from "../files/files.ts";
import { notFound } from "../files/missing.ts";
import { pathOfUrl, paths } from "../platform/runtime.ts";
import { makePlan } from "./plan.ts";
import { writeAll } from "./write.ts";

/** `Files.extract`, for any `Files`. `onStep` hears of each step of the work. */
export function extract(
  files: Files,
  dir: string | URL = ".",
  { overwrite = false, only }: ExtractOptions = {},
  onStep: (done: number, total: number) => void = () => {},
): ExtractResult {
  const root = dir instanceof URL ? pathOfUrl(dir) : dir || ".";
  const names = only === undefined ? files.names() : select(files, only);
  let done = 0;
  const step = () => onStep(++done, 2 * names.length);
  try {
    const plan = makePlan(files, names, paths().resolve(root), overwrite, step);
    if (plan.refusals.length > 0) throw refusal(root, plan.refusals);
    writeAll(plan, step);
    const written = plan.writes.map(({ name }) => name);
    return { written, unchanged: plan.unchanged };
  } catch (error) {
    throw ioError("extract to", root, error);
  }
}

/** The names that match. A glob that matches none is taken for a mistake. */
function select(files: Files, only: string | readonly string[]): string[] {
  const matches = [only].flat().flatMap((glob) => {
    const names = files.has(glob) ? [glob.normalize()] : files.names(glob);
    if (names.length > 0) return names;
    throw notFound(glob, "the entries to extract", files.names());
  });
  return [...new Set(matches)];
}

function refusal(root: string, refusals: [string, string][]): InlayError {
  const lines = [
    `Cannot extract to ${root}, so nothing was written:`,
    ...refusals.map(([name, why]) => `  ${quote(name)} ${why}`),
  ];
  return new InlayError("EXTRACT_REFUSED", lines.map(printable).join("\n"), {
    entry: refusals[0][0],
  });
}
