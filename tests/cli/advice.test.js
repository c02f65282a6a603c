// The library's errors name options, and the command's name flags.

import { assert, assertMatch } from "@std/assert";
import { join } from "node:path";
import { test } from "node:test";
import { load } from "inlay";
import { folder } from "../support/folder.js";
import { inlay, ROOT } from "../support/process.js";
import { assertFails, withSection } from "../support/scripts.js";

test("a file that differs is replaced with overwrite, or with --force", async () => {
  const at = folder({ "tool.ts": withSection("@@ a\n1\n"), "out/a": "2" });
  const files = await load(at("tool.ts"));
  const { message } = await assertFails(
    () => files.extract(at("out")),
    "EXTRACT_REFUSED",
    "{ overwrite: true }",
  );
  assert(!message.includes("--"), message);
  const { stderr } = await inlay(["extract", "tool.ts", "out"], { cwd: at() });
  assertMatch(stderr, /to replace it, pass --force$/m);
});

test("unpack, which has no --force, does not ask for it", async () => {
  const at = folder({ "LICENSES.txt": "mine" });
  const built = join(ROOT, "tests/frozen/v3/built_folders.mjs");
  const { stderr } = await inlay(["unpack", built, "-o", at()]);
  assertMatch(stderr, /exists and differs; to replace it, remove it first$/m);
});

test("no command tells its user to call a function or set an option", async () => {
  const at = folder({
    "none.ts": "",
    "plugin.ts": withSection("@@ a (rot13)\n"),
    "tabs.ts": withSection("@@ a (indent=tab)\nflat\n"),
    "latin.ts": new Uint8Array(
      [...withSection("\u00e9\n")].map((char) => char.charCodeAt(0)),
    ),
  });
  for (
    const args of [["ls", "none.ts"], ["cat", "plugin.ts", "a"], [
      "cat",
      "tabs.ts",
      "a",
    ], ["check", "latin.ts", "tabs.ts", "none.ts"]]
  ) {
    const { code, stdout, stderr } = await inlay(args, { cwd: at() });
    assert(
      code === 1 && !/\w\(\)|load\(|add its plugin/.test(stdout + stderr),
      stdout + stderr,
    );
  }
});
