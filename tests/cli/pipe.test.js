// Stdin, however slowly it comes and however much of it.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { load } from "inlay";
import { file, textOf } from "../support/folder.js";
import { COMMAND, run } from "../support/process.js";

const piped = (source, path) =>
  run([
    "sh",
    "-c",
    `(${source}) | "$@"`,
    "sh",
    ...COMMAND,
    "add",
    path,
    "-",
    "--as",
    "a",
  ]);

const PIPES = {
  "slow": ["sleep 1; echo one; sleep 0.3; echo two", "one\ntwo\n"],
  "empty": ["sleep 0.5", ""],
  "large": ["sleep 0.5; yes line | head -c 5000000", "line\n".repeat(1e6)],
};
for (const [kind, [source, expected]] of Object.entries(PIPES)) {
  test(`add takes a pipe that is ${kind}`, async () => {
    const path = file("");
    const { code, stderr } = await piped(source, path);
    assertEquals(code, 0, stderr);
    assertEquals((await load(path)).text("a"), expected);
  });
}

test("add stops an endless pipe at the limit", async () => {
  const path = file("// code\n");
  const { code, stderr } = await piped("yes", path);
  assertStringIncludes(
    stderr,
    'Cannot store "a": it is past the limit of 256 MiB',
  );
  assertEquals([code, textOf(path)], [1, "// code\n"]);
});
