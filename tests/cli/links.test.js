// `--links`, and whole trees going in and coming out.

import { assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { load } from "inlay";
import { builtInlay, RUN } from "../support/built.js";
import {
  bytesOf,
  folder,
  isExecutable,
  put,
  textOf,
} from "../support/folder.js";
import { inlay, ROOT, succeed } from "../support/process.js";
import { seeded } from "../support/random.js";
import { texts } from "../support/scripts.js";

function project(files, links) {
  const at = folder({ "tool.ts": "", ...files });
  for (const [path, target] of Object.entries(links)) {
    fs.symlinkSync(target, at(path));
  }
  const run = (command, ...args) =>
    inlay([command, "tool.ts", ...args], { cwd: at() });
  return { at, run, stored: async () => texts(await load(at("tool.ts"))) };
}

test("links are skipped by default, and the message names the other ways", async () => {
  const { run, stored } = project({ "d/a": "a" }, { "d/b": "a" });
  assertStringIncludes(
    (await run("sync", "d")).stderr,
    "Skipped b: a symlink; to store it, pass --links follow or --links keep",
  );
  assertEquals(await stored(), { a: "a" });
  assertEquals((await run("sync", "d", "--links", "all")).code, 2);
});

test("--links follow stores what links lead to, and names loops and dead ones", async () => {
  const { run, stored } = project({ "d/a": "a", "other/o": "o" }, {
    "d/b": "a",
    "d/far": "../other",
    "other/back": "../d",
    "d/up": "..",
    "d/self": "self",
    "d/dead": "none",
  });
  const { stderr } = await run("sync", "d", "--links", "follow");
  assertEquals(await stored(), { a: "a", b: "a", "far/o": "o" });
  for (const name of ["far/back", "up", "self"]) {
    assertStringIncludes(
      stderr,
      `Skipped ${name}: a link that leads in a loop`,
    );
  }
  assertStringIncludes(stderr, "Skipped dead: a dead link, to none");
});

test("--links keep stores links readably, those that are named too", async () => {
  const { at, run } = project({ "d/a": "a\n", "e/x": "" }, {
    "d/b": "a",
    "d/e": "../e",
    "top": "d/a",
    "d/dead": "none",
  });
  const { stderr } = await run("add", "d", "e", "top", "--links", "keep");
  assertStringIncludes(stderr, 'Warning: the link "d/dead" leads to "d/none"');
  assertStringIncludes(
    textOf(at("tool.ts")),
    "@@ d/b (type=link)\na\n@@ d/dead (type=link)\nnone\n@@ d/e/ (type=link)\n../e\n@@ e/x\n@@ top (type=link)\nd/a\n",
  );
});

for (
  const links of [{ "d/l": "/etc/hosts" }, { "d/l": "../tool.ts" }, {
    "d/here": ".",
    "d/l": "here/../tool.ts",
  }]
) {
  test(`--links keep refuses a link to ${links["d/l"]}`, async () => {
    const { at, run } = project({ "d/a": "" }, links);
    for (const command of ["add", "sync"]) {
      const { code, stderr } = await run(command, "d", "--links", "keep");
      assertStringIncludes(stderr, "Cannot keep the link");
      assertEquals([code, textOf(at("tool.ts"))], [1, ""]);
    }
  });
}

test("sync --check does not call an entry a match that it could not compare", async () => {
  const { at, run } = project({
    "d/a": "old",
    "d/sub/b": "old",
    "new/b": "new",
  }, {});
  await run("sync", "d");
  for (const [path, target] of [["d/a", "../new/b"], ["d/sub", "../new"]]) {
    fs.rmSync(at(path), { recursive: true });
    fs.symlinkSync(target, at(path));
  }
  const { code, stdout } = await run("sync", "d", "--check");
  assertEquals([code, stdout], [1, "unknown a\nunknown sub/b\n"]);
});

test("a link that becomes a folder, and a file that becomes a link, leave no stale entry", async () => {
  const { at, run, stored } = project({ "d/a/x": "x", "d/f": "f" }, {
    "d/b": "a",
  });
  await run("sync", "d", "--links", "keep");
  assertEquals((await run("sync", "d", "--check")).code, 0);
  for (const path of ["d/b", "d/f"]) fs.unlinkSync(at(path));
  put(at("d/b/y"), "y");
  fs.symlinkSync("a", at("d/f"));
  await run("sync", "d", "--links", "keep");
  assertEquals(await stored(), { "a/x": "x", "b/y": "y", "f/": "" });
});

test("a script whose packed reader knows no links gets none until it is packed again", async () => {
  const old = bytesOf(join(ROOT, "tests/frozen/v2/packed.ts"));
  const { at, run } = project({ "tool.ts": old, "d/a": "" }, { "d/b": "a" });
  assertStringIncludes(
    (await run("sync", "d", "--links", "keep")).stderr,
    "pack it again",
  );
  assertEquals(bytesOf(at("tool.ts")), old);
  await builtInlay(["pack", at("tool.ts"), "-o", at("tool.ts")]);
  assertEquals((await run("sync", "d", "--links", "keep")).code, 0);
  assertEquals(await succeed([...RUN, at("tool.ts")]), "port 8080\n");
});

test("ls -l aligns sizes and attributes, and adds them up", async () => {
  const { run } = project({ "d/large": "a".repeat(12000), "d/small": "a\n" }, {
    "d/link": "large",
  });
  await run("sync", "d", "--links", "keep", "--compress");
  const [, stored] = /^12000 +(\d+)/m.exec((await run("ls", "-l")).stdout);
  assertEquals((await run("ls", "-l")).stdout.split("\n"), [
    " Size  Stored  Attributes   Name",
    `12000      ${stored}  gzip,base64  large`,
    "    0       6  type=link    link -> large",
    "    2       2  -            small",
    `12002      ${Number(stored) + 8}               total of 3 entries`,
    "",
  ]);
});

/** Each path below a folder, with what Git would hold of it. */
function treeAt(root) {
  return fs.readdirSync(root).sort().map((name) => {
    const path = join(root, name);
    const stats = fs.lstatSync(path);
    if (stats.isSymbolicLink()) return [name, fs.readlinkSync(path)];
    return [
      name,
      stats.isDirectory() ? treeAt(path) : [isExecutable(path), bytesOf(path)],
    ];
  });
}

test("a random tree of files, modes and inner links comes out as it went in", async () => {
  const { below, bytes, pick, text } = seeded(26);
  const { at, run } = project({ "in/first": "" }, {});
  const folders = [at("in")];
  const targets = [at("in")];
  for (let i = 0; i < 400; i++) {
    const path = join(
      pick(folders),
      text([..."a.é *(@", "(type=link)"], 3) + i + pick(["", " ", "*"]),
    );
    const kind = pick(["file", "file", "folder", "link", "link"]);
    if (kind === "link") {
      fs.symlinkSync(relative(dirname(path), pick(targets)) || ".", path);
    } else if (kind === "folder") {
      put(join(folders[folders.push(path) - 1], "file"), "");
    } else {fs.writeFileSync(path, below(2) ? bytes(20) : "text\n", {
        mode: pick([0o644, 0o755]),
      });}
    targets.push(path);
  }
  const flags = ["in", "--links", "keep", "--hidden"];
  for (
    const command of [["sync", ...flags], ["extract", "out"], [
      "sync",
      ...flags,
      "--check",
    ], ["check"]]
  ) {
    const { code, stdout, stderr } = await run(...command);
    assertEquals(code, 0, stdout + stderr);
  }
  assertEquals(treeAt(at("out")), treeAt(at("in")));
});
