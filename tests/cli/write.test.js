// add, rm, sync and edit.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { chmodSync, rmSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { load } from "inlay";
import { file, folder, listing, put, textOf } from "../support/folder.js";
import { inlay, succeed } from "../support/process.js";
import { bytes, texts, withSection } from "../support/scripts.js";

/** A folder with tool.ts, and commands that run in it on that script. */
function project(files, body = "") {
  const at = folder({ "tool.ts": withSection(body), ...files });
  return {
    at,
    run: ([command, ...args], options) =>
      inlay([command, "tool.ts", ...args], { cwd: at(), ...options }),
    entries: async () => texts(await load(at("tool.ts"))),
  };
}

test("add names files from the working directory, from -C, or by --as", async () => {
  const { run, entries } = project({ "a/b/c": "1", "a/d": "2", ".env": "3" });
  await run(["add", "./a/b", ".env"]);
  await run(["add", "-C", "a", "d"]);
  await run(["add", "a/d", "--as", "renamed"]);
  await run(["add", "a/b", "--as", "lib"]);
  assertEquals(await entries(), {
    "a/b/c": "1",
    ".env": "3",
    d: "2",
    renamed: "2",
    "lib/c": "1",
  });
});

test("add - takes the bytes of stdin", async () => {
  const { at, run } = project();
  const input = new Uint8Array(300_000).fill(0xff);
  await run(["add", "-", "--as", "in", "--compress"], { input });
  const files = await load(at("tool.ts"));
  assertEquals([files.bytes("in"), files.stat("in").attributes], [
    bytes(input),
    ["gzip", "base64"],
  ]);
});

test("add stores nothing if one path is outside or missing", async () => {
  const { run, entries } = project({ a: "1" });
  const outside = await run(["add", "a", file("x")]);
  const missing = await run(["add", "a", "gone"]);
  assertEquals([outside.code, missing.code, await entries()], [1, 1, {}]);
  for (const cure of ["-C", "--as"]) assertStringIncludes(outside.stderr, cure);
  assertStringIncludes(missing.stderr, "Cannot add gone");
});

test("a walk says what it skips, and keeps the execute bit", async () => {
  const { at, run } = project({ "run.sh": "", ".git/config": "" });
  chmodSync(at("run.sh"), 0o755);
  symlinkSync("run.sh", at("link"));
  await succeed(["mkfifo", at("pipe")]);
  const { stdout, stderr } = await run(["sync", "."]);
  assertEquals([stdout, stderr.split("\n")], ["", [
    "Skipped .git: Git's own data",
    "Skipped link: a symlink; to store it, pass --links follow or --links keep",
    "Skipped pipe: a special file",
    "Skipped tool.ts: the script itself",
    "tool.ts: 1 entry added.",
    "",
  ]]);
  await run(["sync", ".", "--hidden"]);
  assertEquals(
    textOf(at("tool.ts")),
    withSection("@@ run.sh (executable)\n"),
  );
});

test("sync --check lists the differences, and writes nothing", async () => {
  const body = "@@ same\n@@ edited\nold\n@@ gone\n@@ .hidden\n";
  const { at, run, entries } = project({
    "d/same": "",
    "d/edited": "new",
    "d/new": "",
    "d/.hidden": "x",
  }, body);
  const check = await run(["sync", "d", "--check", "--prune"]);
  assertEquals([check.code, check.stdout], [
    1,
    "changed .hidden\nchanged edited\nremoved gone\nadded   new\n",
  ]);
  assertEquals(textOf(at("tool.ts")), withSection(body));

  await run(["sync", "d"]);
  assertEquals((await entries()).gone, "");
  await run(["sync", "d", "--prune"]);
  assertEquals(await entries(), {
    same: "",
    edited: "new",
    ".hidden": "x",
    new: "",
  });
  assertEquals((await run(["sync", "d", "--check", "--prune"])).code, 0);
});

test("sync --prune with a directory that is missing drops nothing", async () => {
  const { run, entries } = project({}, "@@ a\n");
  assertEquals(
    [(await run(["sync", "typo", "--prune"])).code, await entries()],
    [1, { a: "" }],
  );
});

test("rm removes all the names or none", async () => {
  const { run, entries } = project({}, "@@ a\n@@ b\n@@ c.txt\n");
  assertStringIncludes(
    (await run(["rm", "a", "c.tx"])).stderr,
    'did you mean "c.txt"?',
  );
  await run(["rm", "b", "c.txt"]);
  assertEquals(await entries(), { a: "" });
});

test("edit opens an entry under its own file name, and stores the result", async () => {
  const name = "dir/$(touch x) 'a'.css";
  const { at, run, entries } = project({
    editor: 'basename "$2" >> "$2"; echo "/* $1 */" >> "$2"',
  }, `@@ ${name}\nold\n`);
  await run(["edit", name], {
    env: { VISUAL: "sh editor --wait", EDITOR: "false" },
  });
  assertEquals(await entries(), {
    [name]: "old\n$(touch x) 'a'.css\n/* --wait */\n",
  });
  assertEquals(listing(at()), ["editor", "tool.ts"]);
});

const MISHAPS = {
  "the editor fails": "exit 3",
  "the entry changed meanwhile": "cp theirs.ts tool.ts",
};
for (const [mishap, command] of Object.entries(MISHAPS)) {
  test(`edit keeps the text, and says where, if ${mishap}`, async () => {
    const { at, run, entries } = project({
      editor: `echo mine > "$1"; ${command}`,
    }, "@@ a\n");
    put(at("theirs.ts"), withSection("@@ a\ntheirs\n"));
    const { code, stderr } = await run(["edit", "a"], {
      env: { EDITOR: "sh editor", TMPDIR: at() },
    });
    const kept = /kept in (.*)/.exec(stderr)[1];
    assertEquals([code, textOf(kept), (await entries()).a === "mine\n"], [
      1,
      "mine\n",
      false,
    ]);
  });
}

test("rm and edit create no script", async () => {
  const { at, run } = project();
  rmSync(at("tool.ts"));
  for (const command of ["rm", "edit"]) {
    assertEquals((await run([command, "a"])).code, 1);
  }
  assertEquals(listing(at()), []);
});
