// The tasks `start`, `extract` and `build`.

import { basename, resolve } from "@std/path";
import { posix } from "node:path";
import { pathTo } from "../check/folders.ts";
import { commandLine, shellWord } from "../error.ts";
import { isFile, readText } from "../project/read.ts";
import type { Runtime } from "../project/runtimes.ts";
import { RUN } from "./runtime.ts";

/** `name` is the project's, if its manifest gives one. */
export async function tasksFor(
  script: string,
  runtime: Runtime,
  name: unknown,
): Promise<Record<string, string>> {
  return {
    start: `${RUN[runtime]} ${shellWord(script)}`,
    extract: commandLine(
      "extract",
      script,
      ...await folderOf(script),
      "--keep",
    ),
    build: commandLine(
      "build",
      script,
      "-o",
      `dist/${fileNameOf(name)}.mjs`,
    ),
  };
}

/** Without its scope, and in letters that every shell takes as they are. */
function fileNameOf(name: unknown): string {
  const given = basename(typeof name === "string" ? name : resolve());
  return given.replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, "-").replace(
    /^[.-]+|-+$/g,
    "",
  ) || "main";
}

/** The words that send `extract` to the script's own override folder, or else to `assets` beside it. */
async function folderOf(script: string): Promise<string[]> {
  const usual = [posix.join(posix.dirname(script), "assets")];
  const text = isFile(script) ? readText(script) : "";
  if (!text.includes("preferFilesystem")) return usual;
  const { kindOf, parseLeniently } = await import("../code/parse.ts");
  const { overridesIn } = await import("../code/loads/overrides.ts");
  const [folder] = overridesIn(
    parseLeniently({ file: script, text }, kindOf(script)),
  )
    .flatMap(({ folders }) => folders);
  if (!folder) return usual;
  return [
    pathTo(folder).replaceAll("\\", "/"),
    ...folder.as ? ["--root", folder.as] : [],
  ];
}
