// What the commands that write share: storing files, and telling what changed.

import { SEPARATOR } from "@std/path";
import { existsSync, readFileSync, statSync } from "node:fs";
import { commandLine, ioError, printable, quote } from "../../error.ts";
import { unsafePath } from "../../extract/unsafe_path.ts";
import { foldersOf } from "../../files/folder.ts";
import { isLink } from "../../format/link.ts";
import { entryTooLarge, MAX_BYTES } from "../../limits.ts";
import { isWindows } from "../../platform/runtime.ts";
import type { Draft } from "../../writer/draft.ts";
import { storeError, type StoreOptions } from "../../writer/entry.ts";
import {
  flag,
  type Flags,
  type Option,
  repeatable,
  UsageError,
} from "../command.ts";
import { deadLinksAmong, refuseOldReader } from "./link_checks.ts";
import { mayHoldSecrets } from "../../ignore/secrets.ts";
import { count, progress, say } from "../output/terminal.ts";
import type { Found } from "./walk.ts";

/** What `add` and `sync` both take. */
export const STORING: Record<string, Option> = {
  hidden: flag("take dotfiles too"),
  exclude: repeatable("leave out what matches"),
  git: flag("take what Git tracks or does not ignore, dotfiles too"),
  gitignore: flag("leave out what .gitignore files name, without running Git"),
  links: {
    type: "string",
    help: "skip symlinks (the default), follow them, or keep them as links",
  },
  compress: flag("store with gzip where that is smaller"),
  brotli: flag("store with Brotli where that is smaller"),
};

/** What `--compress` and `--brotli` ask for. */
export function compressionOf(
  { compress, brotli }: Flags,
): StoreOptions["compress"] {
  if (compress && brotli) {
    throw new UsageError("pass --compress or --brotli, not both");
  }
  return brotli ? "br" : compress === true;
}

/** `--as`, with the slashes that names have on every system. */
export function nameOf({ as }: Flags): string | undefined {
  return (as as string | undefined)?.replaceAll(SEPARATOR, "/");
}

export function storeFiles(
  draft: Draft,
  files: Found[],
  compress: StoreOptions["compress"],
): void {
  const step = progress("Reading files");
  const paths = new Map<string, string>();
  for (const [index, { name, path, link }] of files.entries()) {
    const twin = paths.get(name.normalize()) ?? path;
    if (twin !== path) {
      throw storeError(
        name,
        printable(`${twin} and ${path} both have this name; rename one`),
      );
    }
    paths.set(name.normalize(), path);
    try {
      if (link === undefined) storeFile(draft, name, path, compress);
      else draft.setLink(name, link);
    } catch (error) {
      throw ioError("read", path, error);
    }
    step(index + 1, files.length);
  }
  removeSupplanted(draft, files);
}

/** A link's name tells what it leads to, so one path can have had another name. */
function removeSupplanted(draft: Draft, files: Found[]): void {
  const { entries } = draft.layout;
  const names = new Set(files.map(({ name }) => name.normalize()));
  const taken = new Set([...names, ...foldersOf(names)].map(pathOf));
  const links = new Set(
    files.flatMap(({ name, link }) => link ? pathOf(name.normalize()) : []),
  );
  for (const [name, entry] of entries) {
    if (!names.has(name) && (isLink(entry) ? taken : links).has(pathOf(name))) {
      draft.delete(name);
    }
  }
}

const pathOf = (name: string) => name.replace(/\/$/, "");

function storeFile(
  draft: Draft,
  name: string,
  path: string,
  compress: StoreOptions["compress"],
): void {
  const stats = statSync(path);
  if (stats.isDirectory()) return draft.set(name, "");
  if (stats.size > MAX_BYTES) {
    throw storeError(name, `it ${entryTooLarge(MAX_BYTES)}`, "LIMIT");
  }
  // Windows has no execute bit, so there an entry keeps what it had.
  const executable = isWindows() ? undefined : (stats.mode & 0o100) !== 0;
  draft.set(name, readFileSync(path), { compress, executable });
}

/** The unsaved changes, sorted by name. */
export function differences(draft: Draft): [kind: string, name: string][] {
  function kindOf(name: string): string {
    if (!draft.changes.get(name)) return "removed";
    return draft.layout.entries.has(name) ? "changed" : "added";
  }
  return [...draft.changes.keys()].sort().map((name) => [kindOf(name), name]);
}

export async function saveAndReport(draft: Draft): Promise<void> {
  const changes = differences(draft);
  const links = changes.map(([, name]) => name).filter((name) =>
    draft.changes.get(name)?.isLink
  );
  if (links.length > 0) await refuseOldReader(draft.layout, links[0]);
  const notes = changes.flatMap(([kind, name]) => notesOn(draft, kind, name));
  const summary = ["added", "changed", "removed"].flatMap((kind) => {
    const { length } = changes.filter(([each]) => each === kind);
    return length > 0 ? `${count(length)} ${kind}` : [];
  });
  if (!existsSync(draft.path)) summary.unshift("created");

  progress("Saving")(0, 1);
  const isWritten = await draft.save();
  for (const note of [...notes, ...deadLinksAmong(links, draft.layout)]) {
    say(printable(note));
  }
  const outcome = isWritten
    ? summary.join(", ") || "types updated"
    : "nothing to change";
  say(printable(`${draft.layout.source.file}: ${outcome}.`));
}

/** What a user must hear of one change. */
function notesOn(draft: Draft, kind: string, name: string): string[] {
  if (kind === "removed") return [`Removed ${name}`];
  const notes: string[] = [];
  const unsafe = kind === "added" && unsafePath(name, true);
  if (unsafe) {
    notes.push(`Warning: extract will refuse ${quote(name)}, which ${unsafe}`);
  }
  if (mayHoldSecrets(name, draft.changes.get(name)!.bytes)) {
    notes.push(
      `Warning: ${name} may hold secrets, which anyone with the script can read. To take it out, run: ${
        commandLine("rm", draft.layout.source.file, name)
      }`,
    );
  }
  return notes;
}
