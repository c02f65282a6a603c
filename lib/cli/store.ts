// What the commands that write share: storing files, and telling what changed.

import { SEPARATOR } from "@std/path";
import { existsSync, readFileSync, statSync } from "node:fs";
import { ioError, printable } from "../error.ts";
import { entryTooLarge, MAX_BYTES } from "../limits.ts";
import { Draft } from "../writer/draft.ts";
import { storeError } from "../writer/entry.ts";
import { count, progress, say } from "./terminal.ts";
import type { Found } from "./walk.ts";

/** Opens a script that must be there already. */
export async function openExisting(script: string): Promise<Draft> {
  const draft = await Draft.open(script);
  if (existsSync(draft.path)) return draft;
  throw ioError("read", script, new Error("there is no such file"));
}

export function storeFiles(
  draft: Draft,
  files: Found[],
  compress: boolean,
): void {
  const step = progress("Reading files");
  const paths = new Map<string, string>();
  for (const [index, { name, path }] of files.entries()) {
    const twin = paths.get(name.normalize()) ?? path;
    if (twin !== path) {
      throw storeError(
        name,
        printable(`${twin} and ${path} both have this name; rename one`),
      );
    }
    paths.set(name.normalize(), path);
    try {
      const { size, mode } = statSync(path);
      if (size > MAX_BYTES) {
        throw storeError(name, `it ${entryTooLarge(MAX_BYTES)}`, "LIMIT");
      }
      // Windows has no execute bit, so there an entry keeps what it had.
      const executable = SEPARATOR === "/" ? (mode & 0o100) !== 0 : undefined;
      draft.set(name, readFileSync(path), { compress, executable });
    } catch (error) {
      throw ioError("read", path, error);
    }
    step(index + 1, files.length);
  }
}

/** The unsaved changes, sorted by name. */
export function differences(draft: Draft): [kind: string, name: string][] {
  return [...draft.changes.keys()].sort().map((name) => [
    !draft.changes.get(name)
      ? "removed"
      : draft.layout.entries.has(name)
      ? "changed"
      : "added",
    name,
  ]);
}

export async function saveAndReport(draft: Draft): Promise<void> {
  const kinds = differences(draft).map(([kind]) => kind);
  const summary = ["added", "changed", "removed"]
    .filter((kind) => kinds.includes(kind))
    .map((kind) =>
      `${count(kinds.filter((each) => each === kind).length)} ${kind}`
    );
  progress("Saving")(0, 1);
  const written = await draft.save();
  const outcome = written
    ? summary.join(", ") || "created"
    : "nothing to change";
  say(printable(`${draft.layout.source.file}: ${outcome}.`));
}
