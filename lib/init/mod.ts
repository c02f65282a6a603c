// `inlay init`: makes the working folder a project that can import Inlay.
// It works out every change first, and then writes all or nothing.

import { existsSync, rmSync } from "node:fs";
import { type Contents, writeContents } from "../extract/contents.ts";
import { type Bytes, toBytes } from "../format/text.ts";
import { VERSION } from "../version.ts";
import type { Runtime } from "../project/runtimes.ts";
import {
  HOME,
  type LibraryChange,
  libraryChange,
  linkLibrary,
} from "./library.ts";
import { mainAmong, scriptsHere } from "./main_script.ts";
import type { Manifest } from "./manifest.ts";
import {
  addImports,
  existingManifests,
  hasOtherInlay,
  isPackageJson,
  mapOf,
  missingManifest,
  runtimeHere,
} from "./setup.ts";
import { starterFiles } from "./starter.ts";
import { tasksFor } from "./tasks.ts";

export interface Outcome {
  runtime: Runtime;
  /** Undefined if it is not clear which script is the main one. Then no task was added. */
  script?: string;
  /** What was changed, a line each. */
  changes: string[];
  /** What was left as it is, though `init` would have had it otherwise. */
  kept: string[];
}

export async function init(
  given: { script?: string; runtime?: Runtime },
): Promise<Outcome> {
  const existing = existingManifests();
  const scripts = scriptsHere();
  const found = given.script ??
    mainAmong(scripts, existing.map(({ value }) => value));
  const runtime = given.runtime ?? runtimeHere(existing, found);
  const usual = runtime === "node" ? "main.mjs" : "main.ts";
  const script = found ?? (scripts.length === 0 ? usual : undefined);
  const isNew = script !== undefined && !existsSync(script);
  const manifests = [
    ...existing,
    ...missingManifest(existing, runtime, scripts.length === 0),
  ];

  const maps = manifests.map(mapOf);
  const other = maps.find(hasOtherInlay);
  const library = other ? undefined : await libraryChange();
  if (library) maps.forEach(addImports);
  const kept = [
    ...other
      ? [`${other.file} names another copy of Inlay, so none was added.`]
      : [],
    ...script ? await addTasks(manifests, script, runtime) : [],
  ];

  const starter = [...isNew ? starterFiles(script, runtime) : []].filter((
    [path],
  ) => !existsSync(path));
  const edited = [...new Set([...manifests, ...maps])].flatMap((each) => {
    const content = each.content();
    return content ? [[each.file, content] as const] : [];
  });
  const changes = [
    ...library ? describe(library) : [],
    ...[...edited, ...starter].map(([path]) =>
      `${existsSync(path) ? "Changed" : "Wrote"} ${path}`
    ),
  ];
  write([...library?.files ?? [], ...edited, ...starter]);
  for (const path of library?.obsolete ?? []) rmSync(path, { force: true });

  // Bun finds the copy by itself, and a node_modules would stop it from installing other imports.
  const needsLink = runtime !== "bun" || isNew || existsSync("node_modules");
  if (library && manifests.some(isPackageJson) && needsLink && linkLibrary()) {
    changes.push(`Linked node_modules/inlay to ${HOME}`);
  }
  return { runtime, script, changes, kept };
}

/** Gives a line for each task that the project has for another purpose. */
async function addTasks(
  manifests: Manifest[],
  script: string,
  runtime: Runtime,
): Promise<string[]> {
  const tableOf = (manifest: Manifest) =>
    isPackageJson(manifest) ? "scripts" : "tasks";
  // Only Deno reads the tasks of a deno.json.
  const home = runtime === "deno"
    ? manifests[0]
    : manifests.find(isPackageJson)!;
  const name = manifests.map(({ value }) => value.name).find(Boolean);
  return Object.entries(await tasksFor(script, runtime, name)).flatMap(
    ([task, command]) => {
      const had = manifests.map((each) => each.value[tableOf(each)]?.[task])
        .find((each) => each !== undefined);
      if (had === undefined) {
        home.add(tableOf(home), task, command);
      }
      return had === undefined || JSON.stringify(had).includes(script)
        ? []
        : `Kept your task ${task}. Inlay's would be: ${command}`;
    },
  );
}

function describe({ files, had }: LibraryChange): string[] {
  if (files.size === 0) return [];
  if (had === VERSION) return [`Put back what ${HOME} lacked`];
  return [
    `Copied Inlay ${VERSION} to ${HOME}${had ? `, in place of ${had}` : ""}`,
  ];
}

function write(
  files: (readonly [path: string, content: string | Uint8Array])[],
): void {
  const contents: Contents = new Map(files.map(([path, content]) => {
    const isScript = typeof content === "string" && content.startsWith("#!");
    return [path, {
      bytes: toBytes(content) as Bytes,
      attributes: isScript ? ["executable"] : [],
    }];
  }));
  writeContents(".", contents, { overwrite: true });
}
