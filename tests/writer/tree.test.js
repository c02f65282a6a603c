// A real tree through the tools that scripts meet.

import { assert, assertEquals } from "@std/assert";
import { isUtf8 } from "node:buffer";
import { chmodSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { load } from "inlay";
import {
  file,
  folder,
  isExecutable,
  listing,
  put,
  textOf,
} from "../support/folder.js";
import { CLI, ROOT, RUNTIME, script, succeed } from "../support/process.js";

const modules = join(ROOT, "node_modules");
/** The suite runs on Deno and on Bun, and each takes half of the files. */
const half = RUNTIME === "deno" ? 0 : 1;
const names = listing(modules).filter((name, index) => {
  if (index % 2 !== half) return false;
  const stats = lstatSync(join(modules, name));
  return stats.isFile() && stats.size < 100_000 &&
    !name.startsWith("inlay-tools");
});

let synced;
async function syncTree() {
  const at = folder({ "tool.ts": "export const answer = 42;\n" });
  for (const name of names) {
    put(at(`tree/${name}`), readFileSync(join(modules, name)));
    if (isExecutable(join(modules, name))) chmodSync(at(`tree/${name}`), 0o755);
  }
  await succeed([
    ...script(CLI, ["-A"]),
    "sync",
    "--hidden",
    at("tool.ts"),
    at("tree"),
  ]);
  return at("tool.ts");
}
const written = () => synced ??= syncTree();

const TOOLS = {
  "deno fmt": (path) => succeed(["deno", "fmt", "--no-config", path]),
  "Prettier": (path) => succeed(["prettier", "--write", path]),
  "conversion to CRLF": (path) =>
    put(path, textOf(path).replaceAll("\n", "\r\n")),
};
for (const [tool, apply] of Object.entries(TOOLS)) {
  test(`a real tree extracts identically after ${tool}`, async () => {
    assert(names.length > 1000, `only ${names.length} files`);
    const path = file("let  untidy\n" + textOf(await written()));
    await apply(path);
    assert(!textOf(path).startsWith("let  untidy\n"), "the tool did not run");
    const at = folder();
    assertEquals(
      (await (await load(path)).extract(at())).written.toSorted(),
      names,
    );
    const differing = names.filter((name) =>
      !readFileSync(at(name)).equals(readFileSync(join(modules, name))) ||
      isExecutable(at(name)) !== isExecutable(join(modules, name))
    );
    assertEquals(differing, []);
    assert(names.some((name) => isExecutable(at(name))));
  });
}

test("the written script passes deno fmt --check and deno lint", async () => {
  await succeed(["deno", "fmt", "--no-config", "--check", await written()]);
  await succeed(["deno", "lint", "--no-config", await written()]);
});

test("at least 95% of the tree's UTF-8 files stay readable text", async () => {
  const files = await load(await written());
  const texts = names.filter((name) => isUtf8(files.bytes(name)));
  const readable = texts.filter((name) =>
    !files.stat(name).attributes.includes("base64")
  );
  assert(
    readable.length >= 0.95 * texts.length,
    `${readable.length} of ${texts.length}`,
  );
});
