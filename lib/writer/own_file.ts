// The file that an edit changes. Not every script has one.

import { basename, fromFileUrl, resolve } from "@std/path";
import { existsSync } from "node:fs";
import { InlayError, quote } from "../error.ts";
import {
  builtSources,
  originOf,
  type ScriptLocation,
} from "../platform/script.ts";

/** What the runtimes call code from stdin, an argument or a prompt. */
const NO_FILE = /^(\[(stdin|eval\d*|repl)\]|\$deno\$(stdin|eval|repl)\.\w+)$/;

/** `file` is what messages call it, and `path` is absolute. */
export function fileToEdit(
  from: ScriptLocation,
): { file: string; path: string } {
  const { file, path: given, url = "" } = originOf(from);
  const refusal = (why: string) =>
    new InlayError("INVALID_ARGUMENT", `Cannot edit ${quote(file)}: ${why}`, {
      file,
    });
  if (!given) throw refusal("it is not a local file");

  const path = resolve(given instanceof URL ? fromFileUrl(given) : given);
  // Any other missing file is one to create.
  const isGone = "resolve" in Object(from) && !existsSync(path);
  if (NO_FILE.test(basename(path)) || isGone || builtSources().has(url)) {
    throw refusal(
      "this code has no file of its own, as when it is run from stdin, or bundled. Save it as a file and run that, or pass the path of the script to edit.",
    );
  }
  return { file, path };
}
