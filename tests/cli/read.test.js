// Usage, and the commands that only read.

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import { test } from "node:test";
import { file, folder, listing, textOf } from "../support/folder.js";
import {
  COMMAND,
  inlay,
  onTerminal,
  ROOT,
  run,
  TERMINAL,
} from "../support/process.js";
import { bytes, withSection } from "../support/scripts.js";

const tool = file(withSection(
  "top\n@@ a.txt\none\x1b[2J\n@@ x/b\u202e.bin (base64)\n/wA=\n",
  'throw new Error("the script ran");',
));

test("--help names every command, and each has its own", async () => {
  const { code, stdout } = await inlay(["--help"]);
  assertEquals([code, stdout.match(/(?<=^ {2}inlay )\w+/gm)], [0, [
    "init",
    "build",
    "new",
    "pack",
    "unpack",
    "ls",
    "cat",
    "extract",
    "add",
    "rm",
    "sync",
    "edit",
    "types",
    "check",
    "cache",
  ]]);
  assertStringIncludes((await inlay(["sync", "--help"])).stdout, "--prune");
});

test("--version agrees with package.json", async () => {
  const { stdout } = await inlay(["--version"]);
  assertEquals(
    stdout,
    `inlay ${JSON.parse(textOf(join(ROOT, "package.json"))).version}\n`,
  );
});

const MISUSE = [
  [[], "a command is missing"],
  [["extrct"], "did you mean extract?"],
  [["ls"], "the argument SCRIPT is missing"],
  [["add", "a.ts"], "the argument PATH is missing"],
  [["sync", "a.ts", "d", "--prun"], 'no flag "--prun"; did you mean --prune?'],
  [["sync", "a.ts", "d", "--as"], "--as needs a value"],
  [["pack", "a.ts"], "-o OUT is missing"],
  [["ls", "a", "b"], '"b" is one argument too many'],
  [["ls", "a", "--jsn"], "--jsn"],
  [["extract", "a", "--only"], "--only"],
  [["add", "a.ts", "-"], "--as"],
];
for (const [args, why] of MISUSE) {
  test(`inlay ${args.join(" ")} exits 2 with the usage`, async () => {
    const { code, stdout, stderr } = await inlay(args);
    assertEquals([code, stdout], [2, ""]);
    for (const text of [why, "Usage:"]) assertStringIncludes(stderr, text);
  });
}

test("ls prints names that cannot control the terminal", async () => {
  assertEquals((await inlay(["ls", tool])).stdout, "a.txt\nx/b\\u202e.bin\n");
});

test("ls --json gives exact names and facts", async () => {
  assertEquals(JSON.parse((await inlay(["ls", tool, "--json"])).stdout)[1], {
    name: "x/b\u202e.bin",
    size: 2,
    line: 6,
    attributes: ["base64"],
    origin: "embedded",
  });
});

test("cat prints exact bytes, or the unnamed text", async () => {
  assertEquals(
    (await inlay(["cat", tool, "x/b\u202e.bin"])).bytes,
    bytes([255, 0]),
  );
  assertEquals((await inlay(["cat", tool])).stdout, "top\n");
});

test(
  "cat spells out control characters on a terminal",
  TERMINAL,
  async () => {
    assertStringIncludes(
      await onTerminal([...COMMAND, "cat", tool, "a.txt"]),
      "one\\u001b[2J",
    );
  },
);

test("a failure exits 1 with one line on stderr", async () => {
  for (
    const args of [["cat", tool, "a.tx"], ["ls", tool + "\x1b.gone"], [
      "ls",
      file("code();"),
    ]]
  ) {
    const { code, stdout, stderr } = await inlay(args);
    assertEquals([code, stdout], [1, ""]);
    assertMatch(stderr, /^inlay: Cannot \P{Cc}+\n$/u);
  }
});

test("a closed pipe ends quietly", async () => {
  const long = file(withSection(`@@ a\n${"line\n".repeat(300_000)}`));
  const pipeline = 'set -o pipefail; "$@" | head -n 1';
  const { code, stdout, stderr } = await run([
    "bash",
    "-c",
    pipeline,
    "bash",
    ...COMMAND,
    "cat",
    long,
    "a",
  ]);
  assertEquals([code, stdout, stderr], [0, "line\n", ""]);
});

test("extract takes --only and --force, and defaults to the working directory", async () => {
  const at = folder({ "a.txt": "mine" });
  const refused = await inlay(["extract", tool], { cwd: at() });
  assertEquals([refused.code, listing(at())], [1, ["a.txt"]]);
  assertStringIncludes(refused.stderr, "--force");
  await inlay(["extract", tool, "--only", "*.txt", "--force"], { cwd: at() });
  assertEquals([listing(at()), textOf(at("a.txt"))], [
    ["a.txt"],
    "one\x1b[2J\n",
  ]);
});

test("deno task extract runs extract, and with no script prints its usage", async () => {
  const task = (...args) =>
    run(["deno", "task", "--quiet", "extract", ...args], {
      cwd: join(ROOT, "examples"),
    });
  const at = folder();
  assertEquals((await task("hello.ts", at())).code, 0);
  assertEquals(textOf(at("note.bin")), "inlay\n");
  assertStringIncludes((await task()).stderr, "Usage: inlay extract SCRIPT");
});
