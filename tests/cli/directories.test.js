// Real directories going in: prefixes, what is left out, and what is said.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { mkdirSync, rmSync } from "node:fs";
import { test } from "node:test";
import { load } from "inlay";
import { folder, listing, put } from "../support/folder.js";
import { inlay, needs, succeed } from "../support/process.js";
import { bytes, SAVED_AS, withSection } from "../support/scripts.js";

function project(paths, body = "") {
  const files = Array.isArray(paths)
    ? Object.fromEntries(paths.map((path) => [path, ""]))
    : paths;
  const at = folder({ "tool.ts": withSection(body), ...files });
  return {
    at,
    run: (command, ...args) =>
      inlay([command, "tool.ts", ...args], { cwd: at() }),
    names: async () => (await load(at("tool.ts"))).names().sort(),
  };
}

test("sync --as stores, checks and prunes under its prefix alone, and names what it removes", async () => {
  const { run, names } = project(
    ["dist/new.js"],
    "@@ sql/1.sql\n@@ public/old.js\n@@ public2/a\n",
  );
  const flags = ["dist", "--as", "./public/", "--prune"];
  assertEquals(
    (await run("sync", ...flags, "--check")).stdout,
    "added   public/new.js\nremoved public/old.js\n",
  );
  assertStringIncludes(
    (await run("sync", ...flags)).stderr,
    "Removed public/old.js\n",
  );
  assertEquals(await names(), ["public/new.js", "public2/a", "sql/1.sql"]);
});

for (const command of ["add", "sync"]) {
  test(`${command} takes --hidden and --exclude, never .git, and warns of secrets`, async () => {
    const key = "-----BEGIN OPENSSH " + "PRIVATE KEY-----\n";
    const { at, run, names } = project(
      [
        "d/.env",
        "d/.env.example",
        "d/x/.git/HEAD",
        "d/a.map",
        "d/x/b.map",
        "d/lib/c",
        "d/[id].js",
        "d/i.js",
      ],
    );
    put(at("d/deploy"), key);
    const excludes = ["**/*.map", "lib/**", "[id].js"].flatMap((
      glob,
    ) => ["--exclude", glob]);
    const { stderr } = await run(
      command,
      "d",
      "--as",
      "p",
      "--hidden",
      ...excludes,
    );
    assertEquals(await names(), [
      "p/.env",
      "p/.env.example",
      "p/deploy",
      "p/i.js",
    ]);
    assertEquals(stderr.match(/\S+(?= may hold secrets)/g), [
      "p/.env",
      "p/deploy",
    ]);
  });
}

test("--prune keeps what --exclude covers", async () => {
  const { run, names } = project(["d/a"], "@@ sql/1.sql\n@@ gone\n");
  await run("sync", "d", "--prune", "--exclude", "sql");
  assertEquals(await names(), ["a", "sql/1.sql"]);
});

test(
  "--gitignore takes what Git takes",
  needs("git", "--version"),
  async () => {
    const { at, run, names } = project([
      ...[
        "a.log",
        "keep.log",
        "A.LOG",
        "top",
        "x/top",
        "build/a",
        "x/build/a",
        "x/b.log",
        "x/y/c.tmp",
      ],
      ...["c.tmp", "x/only", "x/y/only", "[z]/a", "[z]/b", "z/a", "#a"],
    ].map((path) => `d/${path}`));
    put(at(".gitignore"), "*.log\n!keep.log\n/d/top\nbuild/\n# note\n\\#a\n");
    put(at("d/x/.gitignore"), "!build/\n*.tmp\n/only\n!b.log\n");
    put(at("d/[z]/.gitignore"), "a\n");
    await succeed(["git", "init"], { cwd: at() });
    const listed = await succeed([
      "git",
      "-c",
      "core.ignorecase=false",
      "ls-files",
      "-o",
      "--exclude-standard",
    ], { cwd: at("d") });
    await run("sync", "d", "--gitignore", "--hidden");
    assertEquals(await names(), listed.trim().split("\n").sort());
  },
);

test(
  "--git takes what Git tracks or does not ignore",
  needs("git", "--version"),
  async () => {
    const { at, names } = project(
      [
        "a",
        ".new",
        ".tracked",
        "forced.log",
        "b.log",
        "private",
        "global",
        "gone",
        "sub/a",
        "é/x y",
      ].map((path) => `d/${path}`),
    );
    const env = {
      GIT_CONFIG_GLOBAL: at("config"),
      GIT_CEILING_DIRECTORIES: at(".."),
    };
    const sync = () =>
      inlay(["sync", "tool.ts", "d", "--git"], { cwd: at(), env });
    assertStringIncludes(
      (await sync()).stderr,
      "pass --gitignore in place of --git",
    );

    const git = (line) =>
      succeed(["git", ...line.split(" ")], { cwd: at(), env });
    put(at("config"), `[core]\nexcludesFile = ${at("ignored")}\n`);
    put(at("ignored"), "global\n");
    put(at(".gitignore"), "*.log\n");
    for (
      const line of [
        "init",
        "init d/sub",
        "add -f d/.tracked d/forced.log d/gone",
      ]
    ) await git(line);
    put(at(".git/info/exclude"), "private\n");
    rmSync(at("d/gone"));
    assertStringIncludes(
      (await sync()).stderr,
      "Skipped sub: a repository of its own",
    );
    assertEquals(await names(), [
      ".new",
      ".tracked",
      "a",
      "forced.log",
      "é/x y",
    ]);
  },
);

test("--gitignore passes over a Latin-1 comment and a line of only !, and names a Latin-1 rule", async () => {
  const { at, run, names } = project(["d/a", "d/x/a", "d/x/b"]);
  put(at("d/.gitignore"), bytes("# caf\xe9\na\n!\n/\n", "latin1"));
  await run("sync", "d", "--gitignore");
  assertEquals(await names(), ["x/b"]);
  put(at("d/.gitignore"), bytes("a\ncaf\xe9\n", "latin1"));
  assertStringIncludes(
    (await run("sync", "d", "--gitignore")).stderr,
    ".gitignore:2: this rule is not UTF-8",
  );
});

for (const [form, save] of Object.entries(SAVED_AS)) {
  test(`a .gitignore saved with ${form} counts, in a folder that is itself ignored`, async () => {
    const { at, run, names } = project([
      "dist/a",
      "dist/b",
      "dist/c",
      ".git/HEAD",
    ]);
    put(at(".gitignore"), save("a\ndist\nb\n"));
    await run("sync", "dist", "--gitignore");
    assertEquals(await names(), ["c"]);
  });
}

test("a dotfile that has an entry is kept in step, and its neighbours stay out", async () => {
  const { run, names } = project(
    { "d/.github/ci.yml": "new", "d/.github/other": "", "d/.env": "" },
    "@@ .github/ci.yml\nold\n",
  );
  assertEquals(
    (await run("sync", "d", "--check")).stdout,
    "changed .github/ci.yml\n",
  );
  await run("sync", "d");
  assertEquals(await names(), [".github/ci.yml"]);
});

test("an empty folder is stored when it is named, and reported when it is met", async () => {
  const { at, run, names } = project(["d/a"]);
  mkdirSync(at("d/logs"));
  assertStringIncludes(
    (await run("sync", "d")).stderr,
    "Skipped logs/: an empty folder",
  );
  await run("add", "-C", "d", "logs");
  assertEquals((await run("sync", "d", "--prune", "--check")).code, 0);
  await run("extract", "out");
  assertEquals([await names(), listing(at("out"))], [["a", "logs/"], [
    "a",
    "logs",
  ]]);
  rmSync(at("d/logs"), { recursive: true });
  await run("sync", "d", "--prune");
  assertEquals(await names(), ["a"]);
});

test("a name that extract would refuse is warned of at once", async () => {
  const { run } = project(["d/q:a.txt", "d/a\\b", "d/aux.js", "d/fine"]);
  const { stderr } = await run("sync", "d");
  assertEquals(stderr.match(/(?<=will refuse ).*/g), [
    '"a\\\\b", which holds a backslash',
    '"aux.js", which is not a file name on Windows',
    '"q:a.txt", which starts with a drive letter',
  ]);
});

test("rm takes globs, and an exact name wins over one", async () => {
  const { run, names } = project(
    [],
    "@@ [id]/a\n@@ [id]/b\n@@ i/a\n@@ x.map\n@@ y.map\n",
  );
  assertEquals(
    (await run("rm", "[id]/a")).stderr,
    "Removed [id]/a\ntool.ts: 1 entry removed.\n",
  );
  await run("rm", "\\[id]/*", "*.map");
  assertEquals([await names(), (await run("rm", "*.map")).code], [["i/a"], 1]);
});

test("creating a script says so", async () => {
  const at = folder({ a: "" });
  assertEquals(
    (await inlay(["add", "new.ts", "a"], { cwd: at() })).stderr,
    "new.ts: created, 1 entry added.\n",
  );
});

test("--brotli stores with Brotli, and edit keeps that", async () => {
  const text = "the same line\n".repeat(99);
  const { at, run } = project({ "a.txt": text });
  await run("add", "a.txt", "--brotli");
  await inlay(["edit", at("tool.ts"), "a.txt"], {
    env: { EDITOR: "sed -i s/same/next/" },
  });
  const files = await load(at("tool.ts"));
  assertEquals([files.stat("a.txt").attributes, files.bytes("a.txt")], [
    ["br", "base64"],
    bytes(text.replaceAll("same", "next")),
  ]);
});

test("a name that is decomposed on disk is the same file", async () => {
  const name = "dé/café.txt".normalize("NFD");
  const { at, run } = project([`d/${name}`]);
  await run("sync", "d");
  assertStringIncludes((await run("extract", "d")).stderr, "1 unchanged");
  assertEquals(listing(at("d")).length, 2);
});

test("extract takes --root, --exclude, --keep and --dry-run", async () => {
  const { at, run } = project(
    { "out/a": "mine" },
    "@@ t/a\n@@ t/b\n@@ t/c.md\n@@ u/d\n",
  );
  const flags = ["out", "--root", "t", "--exclude", "**/*.md", "--keep"];
  assertEquals([
    (await run("extract", ...flags, "--dry-run")).stdout,
    listing(at("out")),
  ], ["b\n", ["a"]]);
  assert((await run("extract", ...flags)).stderr.startsWith("Kept a\n"));
  assertEquals(listing(at("out")), ["a", "b"]);
});
