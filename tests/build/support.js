// Builds projects, and runs the results where the project is not.

import { assertEquals } from "@std/assert";
import { dirname } from "node:path";
import { builtInlay, RUN } from "../support/built.js";
import { folder } from "../support/folder.js";
import { succeed } from "../support/process.js";

/** Builds a project's script into an empty folder. */
export async function built(
  at,
  { script = "tool.ts", name = "tool.mjs", flags = [], env } = {},
) {
  const path = folder()(name);
  const { code, stderr } = await builtInlay([
    "build",
    script,
    "-o",
    path,
    ...flags,
  ], { cwd: at(), env });
  assertEquals(code, 0, stderr);
  return { path, stderr };
}

/** What a built script prints, which must be the same with an empty cache, and on Node. */
export async function printed(path, ...args) {
  const options = { cwd: dirname(path), env: { DENO_DIR: folder()() } };
  const output = await succeed([...RUN, path, ...args], options);
  if (path.endsWith(".mjs")) {
    assertEquals(await succeed(["node", path, ...args], options), output);
  }
  return output;
}

/** The files of a package in node_modules. */
export function packageOf(name, files, manifest = {}) {
  const all = {
    "package.json": JSON.stringify({ name, version: "1.2.3", ...manifest }),
    ...files,
  };
  return Object.fromEntries(
    Object.entries(all).map((
      [path, text],
    ) => [`node_modules/${name}/${path}`, text]),
  );
}
