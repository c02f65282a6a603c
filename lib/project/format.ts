// Whether a module is an ES module or CommonJS.

import { dirname, join } from "@std/path";
import { findAbove, MANIFESTS, memoized, readJson } from "./read.ts";

export type Format = "module" | "commonjs";

/** What the extension says, or else the `type` of the nearest package.json. */
export function declaredFormatOf(path: string): Format | undefined {
  if (/\.m[jt]s$/i.test(path)) return "module";
  if (/\.c[jt]s$/i.test(path)) return "commonjs";
  return typeIn(dirname(path));
}

const typeIn = memoized((folder: string): Format | undefined =>
  readJson(findAbove(join(folder, "module"), ["package.json"])).type
);

/** `syntax` is the format that the module's code can only be, if there is one. */
export function formatOf(path: string, syntax: Format | undefined): Format {
  if (/\.[cm][jt]s$/i.test(path)) return declaredFormatOf(path)!;
  // Bun goes by the code, and where it and package.json disagree, no other runtime runs it.
  if (syntax) return syntax;
  const isForNode = /\.js$/i.test(path) &&
    findAbove(path, MANIFESTS)?.endsWith("package.json");
  return isForNode ? declaredFormatOf(path) ?? "commonjs" : "module";
}
