// Entries as `get` shows them, overrides and all, in the form that `embedded` gives.

import { follow } from "../format/link.ts";
import { sameBytes } from "../format/text.ts";
import { stat } from "../platform/disk.ts";
import { isWindows } from "../platform/runtime.ts";
import type { Embedded, Files } from "./files.ts";
import { type ShowsStored, storedOf, TARGET, targetIn } from "./stored.ts";

export function isOverridden(files: Files, name: string): boolean {
  // The first test spares an entry being decoded.
  return !storedOf(files, name) && files.stat(name).origin === "filesystem";
}

/** An overridden entry keeps its execute bit, and a new file brings its own. */
export function shownOf(files: Files, name: string): Embedded {
  if (!isOverridden(files, name)) return files.embedded(name);
  const { attributes, line } = files.stat(name);
  const isExecutable = line > 0 || isWindows()
    ? attributes.includes("executable")
    : stat(files.locate(name).file).mode & 0o100;
  return {
    bytes: files.bytes(name),
    attributes: isExecutable ? ["executable"] : [],
  };
}

/** A link stays one unless a file of its own, with other content, overrides it. */
export function shownTarget(files: Files, name: string): string | undefined {
  const target = targetIn(files, name);
  if (target === undefined || !isOverridden(files, name)) return target;
  const targetAt = (path: string) => {
    const link = [path, `${path}/`].find((each) => files.has(each));
    return link && targetIn(files, link);
  };
  const end = follow(name, targetAt);
  const isSame = typeof end === "string" && files.has(end) &&
    sameBytes(files.bytes(name), files.bytes(end));
  return isSame ? target : undefined;
}

/** The same files, for which `embedded` gives what is shown. */
export function asShown(files: Files): Files & ShowsStored {
  return {
    ...files,
    [TARGET]: (name) => shownTarget(files, name),
    embedded: (name) => shownOf(files, name),
  };
}
