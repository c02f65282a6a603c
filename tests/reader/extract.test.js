import { assertEquals } from "@std/assert";
import { chmodSync, statSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { json } from "inlay";
import {
  bytesOf,
  file,
  folder,
  isExecutable,
  listing,
  textOf,
} from "../support/folder.js";
import {
  CLI,
  linked,
  run,
  script,
  succeed,
  withLittleRoom,
} from "../support/process.js";
import { assertFails, bytes, read, withSection } from "../support/scripts.js";

test("extract() writes exact bytes and execute bits, and then has nothing to do", async () => {
  const files = await read(
    "top\n@@ a.json\n{ }\n@@ bin/x/run (executable)\n@@ b (base64)\n/wA=\n",
    { plugins: [json()] },
  );
  const at = folder();
  assertEquals(await files.extract(at("new/out")), {
    written: files.names(),
    unchanged: [],
  });
  assertEquals(listing(at("new/out")), [
    "a.json",
    "b",
    "bin",
    "bin/x",
    "bin/x/run",
  ]);
  assertEquals([textOf(at("new/out/a.json")), bytesOf(at("new/out/b"))], [
    "{ }\n",
    bytes([255, 0]),
  ]);
  assertEquals([
    isExecutable(at("new/out/bin/x/run")),
    isExecutable(at("new/out/b")),
  ], [true, false]);
  assertEquals(await files.extract(pathToFileURL(at("new/out"))), {
    written: [],
    unchanged: files.names(),
  });
});

test("only picks names, and one that matches nothing is an error", async () => {
  const files = await read("@@ a.ts\n@@ b.md\n@@ [id].js\n@@ ../bad\n");
  const at = folder();
  await files.extract(at(), { only: ["*.ts", "[id].js"] });
  assertEquals(listing(at()), ["[id].js", "a.ts"]);
  await assertFails(
    () => files.extract(at(), { only: "b.mdx" }),
    "NOT_FOUND",
    "b.md",
  );
});

const REFUSED = {
  "an absolute path": ["/inlay-test"],
  "..": ["../a", "a/../../b"],
  "a drive letter": ["C:/a", "c:a"],
  "a backslash": ["a\\b"],
  "no file name": ["a//", "a//b", "."],
  "too long a name": ["é".repeat(128)],
  "a file that is also a folder": ["a", "a/b"],
  "two names for one file": ["a", "./a"],
};
for (const [why, names] of Object.entries(REFUSED)) {
  test(`extract() refuses ${why}, and writes nothing`, async () => {
    const files = await read(
      ["good", ...names].map((name) => `@@ ${name}\n`).join(""),
    );
    const at = folder();
    await assertFails(
      () => files.extract(at("out"), { overwrite: true }),
      "EXTRACT_REFUSED",
      ...names.map((name) => JSON.stringify(name)),
    );
    assertEquals(listing(at()), []);
  });
}

test("extract() follows a symlink only within the directory", async () => {
  const at = folder({ "out/real/keep": "", "outside/file": "old" });
  symlinkSync("../outside", at("out/dir"));
  symlinkSync("../outside/file", at("out/file"));
  symlinkSync("../outside/none", at("out/dangling"));
  symlinkSync("real", at("out/inside"));
  const files = await read(
    "@@ dir/a\n@@ file\n@@ dangling\n@@ inside/a\n1\n@@ real/a\n2\n",
  );
  await assertFails(
    () => files.extract(at("out"), { overwrite: true }),
    "EXTRACT_REFUSED",
    '"dir/a" leads outside',
    '"file" leads outside',
    '"dangling"',
    '"real/a" lands on the same file',
  );
  assertEquals([listing(at("outside")), textOf(at("outside/file"))], [
    ["file"],
    "old",
  ]);
  await files.extract(at("out"), { only: "inside/a" });
  assertEquals(textOf(at("out/real/a")), "1\n");
});

test("a file that differs needs overwrite, and then keeps its mode", async () => {
  const files = await read("@@ new\n@@ a\n1\n@@ b\n2\n");
  const at = folder({ a: "x\n", b: "mine" });
  chmodSync(at("a"), 0o600);
  await assertFails(
    () => files.extract(at()),
    "EXTRACT_REFUSED",
    '"a"',
    '"b"',
    "overwrite: true",
    "{ overwrite: true }",
  );
  assertEquals([listing(at()), textOf(at("b"))], [["a", "b"], "mine"]);
  await files.extract(at(), { overwrite: true });
  assertEquals([textOf(at("a")), statSync(at("a")).mode & 0o777], [
    "1\n",
    0o600,
  ]);
});

test("a folder or a file in the way is refused even with overwrite", async () => {
  const files = await read("@@ a\n@@ b/c\n");
  const at = folder({ "a/keep": "", b: "" });
  await assertFails(
    () => files.extract(at(), { overwrite: true }),
    "EXTRACT_REFUSED",
    '"a"',
    '"b/c"',
  );
  await assertFails(() => files.extract(at("b")), "IO", "not a directory");
});

test("a damaged entry stops the extraction before the first write", async () => {
  const files = await read("@@ a\n1\n@@ b (base64)\n?\n");
  const at = folder();
  await assertFails(() => files.extract(at()), "INVALID_CONTENT", '"b"');
  assertEquals(listing(at()), []);
});

test("a write that fails leaves no file half written", async () => {
  const path = file(withSection(`@@ small\n1\n@@ old\n${"x".repeat(5e6)}\n`));
  const at = folder({ old: "old" });
  const { code, stderr } = await run(
    withLittleRoom([...script(CLI, ["-A"]), "extract", path, at(), "--force"]),
  );
  assertEquals(
    [code, stderr.startsWith("inlay: Cannot extract")],
    [1, true],
    stderr,
  );
  assertEquals([listing(at()), textOf(at("old"))], [["old"], "old"]);
});

test("extract() needs permission for its directory alone", async () => {
  const code = linked(`import { load } from "inlay";
    await (await load(import.meta)).extract("out");`);
  const at = folder({ "tool.ts": withSection("@@ x/a\n1\n", code) });
  await succeed(script(at("tool.ts"), ["-R=out", "-W=out"]), { cwd: at() });
  assertEquals(textOf(at("out/x/a")), "1\n");
});
