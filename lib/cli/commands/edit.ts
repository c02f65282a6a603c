import { join, SEPARATOR } from "@std/path";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { decodeEntry } from "../../chain/decode.ts";
import { InlayError, messageOf, printable } from "../../error.ts";
import { notInScript } from "../../files/missing.ts";
import { holderOf } from "../../format/link.ts";
import { sameBytes } from "../../format/text.ts";
import { env } from "../../platform/process.ts";
import type { Command } from "../command.ts";
import { saveAndReport } from "../intake/store.ts";
import { openExisting } from "../open.ts";

export const command: Command = {
  usage: "SCRIPT NAME",
  summary: "Open an entry in $VISUAL or $EDITOR",
  arity: [2, 2],
  options: {},
  run,
};

async function run([script, name]: string[]): Promise<void> {
  const draft = await openExisting(script);
  const named = draft.layout.entries.get(name.normalize());
  if (!named) throw notInScript(name, draft.layout);
  const entry = holderOf(draft.layout, named);
  const before = decodeEntry(draft.layout, entry, draft.chain);
  const editor = env("VISUAL") || env("EDITOR");
  if (!editor) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      "Cannot find an editor: set VISUAL or EDITOR",
    );
  }

  const folder = mkdtempSync(join(tmpdir(), "inlay-"));
  const path = join(folder, fileNameFor(name));
  let isWorthKeeping = false;
  try {
    writeFileSync(path, before);
    const { status, signal, error } = openEditor(editor, path);
    const after = readFileSync(path);
    isWorthKeeping = !sameBytes(after, before);
    if (status !== 0) {
      const why = error?.message ??
        `it ended with ${signal ?? `status ${status}`}`;
      throw new Error(printable(`Cannot edit with ${editor}: ${why}`));
    }
    const { attributes } = entry;
    const compress = attributes.includes("br")
      ? "br"
      : attributes.includes("gzip");
    draft.set(entry.name, after, { compress });
    await saveAndReport(draft);
    isWorthKeeping = false;
  } catch (cause) {
    const kept = isWorthKeeping ? `\nYour text is kept in ${path}` : "";
    throw new InlayError("IO", messageOf(cause) + kept, { cause });
  } finally {
    if (!isWorthKeeping) rmSync(folder, { recursive: true, force: true });
  }
}

/** The last part of a name, so that the editor knows the kind of file. */
function fileNameFor(name: string): string {
  const last = name.split(/[\\/]/).at(-1)!.slice(-80);
  const safe = SEPARATOR === "/" ? last : last.replace(/[^\w.-]/g, "_");
  return /^\.*$/.test(safe) ? "entry" : safe;
}

/** The editor is a command line, as for Git. The path is never part of it. */
function openEditor(
  editor: string,
  path: string,
): ReturnType<typeof spawnSync> {
  return SEPARATOR === "/"
    ? spawnSync("/bin/sh", ["-c", `${editor} "$1"`, "sh", path], {
      stdio: "inherit",
    })
    : spawnSync(`${editor} "${path}"`, { stdio: "inherit", shell: true });
}
