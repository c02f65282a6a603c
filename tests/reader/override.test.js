import { assertEquals } from "@std/assert";
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { json, load, yaml } from "inlay";
import { folder, put, textOf } from "../support/folder.js";
import { linked, script, succeed } from "../support/process.js";
import {
  assertFails,
  bytes,
  read,
  SAVED_AS,
  withSection,
} from "../support/scripts.js";

async function overridden(body, others, options) {
  const at = folder({ "tool.ts": withSection(body), ...others });
  const files = await load(at("tool.ts"), {
    plugins: [json(), yaml()],
    preferFilesystem: "./assets",
    ...options,
  });
  return { at, files };
}

test("an override is seen by the very next read, and so is its removal", async () => {
  const { at, files } = await overridden("@@ x/a.json\n0\n");
  const seen = () => [files.get("x/a.json"), files.stat("x/a.json").origin];
  assertEquals(seen(), [0, "embedded"]);
  for (const value of [1, 2]) {
    put(at("assets/x/a.json"), String(value));
    assertEquals(seen(), [value, "filesystem"]);
  }
  rmSync(at("assets"), { recursive: true });
  assertEquals(seen(), [0, "embedded"]);
});

test("a file with no embedded entry stays invisible", async () => {
  const { files } = await overridden("@@ a\n", { "assets/b": "1" });
  assertEquals([files.names(), files.has("b"), files.get("b")], [
    ["a"],
    false,
    undefined,
  ]);
});

test("extract() writes the embedded bytes, not the override", async () => {
  const { at, files } = await overridden("@@ a\nin\n", { "assets/a": "out" });
  await files.extract(at("copy"));
  assertEquals([files.text("a"), textOf(at("copy/a"))], ["out", "in\n"]);
});

test("the directory is relative to the script, wherever it starts", async () => {
  const code = linked(`import { load } from "inlay";
    console.log((await load(import.meta, { preferFilesystem: "assets" })).text("a"));`);
  const at = folder({
    "app #1/tool.ts": withSection("@@ a\nembedded\n", code),
    "app #1/assets/a": "beside the script",
    "assets/a": "in the working directory",
  });
  symlinkSync(at("app #1/tool.ts"), at("link.ts"));
  for (const path of ["app #1/tool.ts", "link.ts"]) {
    assertEquals(
      await succeed(script(at(path), ["-R"]), { cwd: at() }),
      "beside the script\n",
    );
  }
});

test("no name reaches outside the directory", async () => {
  const outside = folder({ secret: "secret" })("secret");
  const names = [
    "../secret",
    "x/../../secret",
    "..\\secret",
    "%2e%2e/secret",
    outside,
    `file://${outside}`,
    "..",
  ];
  const { files } = await overridden(
    names.map((name) => `@@ ${name}\nsafe\n`).join(""),
    {
      secret: "secret",
      "assets/x/y": "",
    },
  );
  assertEquals(Object.values(files.all()), names.map(() => "safe\n"));
});

test("a link that leads outside is an error, and one that stays inside works", async () => {
  const { at, files } = await overridden("@@ out\n@@ in\n", {
    "assets2/s": "s",
    "assets/real": "real",
  });
  symlinkSync(at("assets2/s"), at("assets/out"));
  symlinkSync("real", at("assets/in"));
  await assertFails(() => files.text("out"), "IO", "leads out");
  assertEquals(files.text("in"), "real");
});

test("odd characters and either spelling of an accent find their file", async () => {
  const { files } = await overridden("@@ a #?%20.txt\n@@ caf\u00e9\n", {
    "assets/a #?%20.txt": "1",
    "assets/cafe\u0301": "2",
  });
  assertEquals(Object.values(files.all()), ["1", "2"]);
});

test("a failure to read is an error, not a silent fallback", async () => {
  const { at, files } = await overridden("@@ dir\n@@ loop\n@@ big\n", {
    "assets/big": "12345",
  }, { maxEntryBytes: 4 });
  mkdirSync(at("assets/dir"));
  symlinkSync("loop", at("assets/loop"));
  await assertFails(() => files.get("dir"), "IO", at("assets/dir"));
  await assertFails(() => files.get("loop"), "IO", at("assets/loop"));
  await assertFails(() => files.get("big"), "LIMIT", at("assets/big"));
});

test("a fault gives the override's path and line", async () => {
  const { at, files } = await overridden("@@ a.json\n@@ b.yaml\n@@ c.json\n", {
    "assets/a.json": "[\r\n1,\r\n]",
    "assets/b.yaml": "a: 1\n\na: 2\n",
    "assets/c.json": bytes('\n"é"', "latin1"),
  });
  await assertFails(
    () => files.get("a.json"),
    "INVALID_CONTENT",
    at("assets/a.json:2"),
  );
  await assertFails(
    () => files.get("b.yaml"),
    "INVALID_CONTENT",
    at("assets/b.yaml:3"),
  );
  await assertFails(
    () => files.get("c.json"),
    "NOT_TEXT",
    at("assets/c.json:2"),
    "UTF-8",
  );
});

for (const [form, save] of Object.entries(SAVED_AS)) {
  test(`an override saved with ${form} gives the same value`, async () => {
    const { files } = await overridden("@@ a.json\n@@ b.yaml\n", {
      "assets/a.json": save('{\n"k": "é\\n"\n}\n'),
      "assets/b.yaml": save("k: |\n  é\n"),
    });
    assertEquals(Object.values(files.all()), [{ k: "é\n" }, { k: "é\n" }]);
  });
}

test("{ source } takes an absolute directory, and refuses a relative one", async () => {
  const at = folder({ a: "out" });
  for (const preferFilesystem of [at(), pathToFileURL(at())]) {
    assertEquals((await read("@@ a\n", { preferFilesystem })).text("a"), "out");
  }
  await assertFails(
    () => read("", { preferFilesystem: "./x" }),
    "INVALID_ARGUMENT",
    "new URL",
  );
});

test("of a list of folders, the first that has a file wins", async () => {
  const { at, files } = await overridden(
    "@@ a\nentry\n@@ b\nentry\n@@ c\nentry\n",
    {
      "mine/a": "mine",
      "mine/unseen": "mine",
      "mine/www/z": "mine",
      "assets/a": "assets",
      "assets/b": "assets",
      "dist/z": "dist",
      "dist/y": "dist",
      "sql/1": "sql",
    },
    {
      preferFilesystem: [
        undefined,
        "./absent",
        "./mine",
        { dir: "./dist", as: "www", newFiles: true },
        "./assets",
        { dir: "./sql", newFiles: true },
      ],
    },
  );
  assertEquals(
    files.names().map((name) => `${name} ${files.text(name).trim()}`),
    ["a mine", "b assets", "c entry", "1 sql", "www/y dist", "www/z mine"],
  );
  assertEquals(files.locate("b").file, at("assets/b"));
  rmSync(at("mine"), { recursive: true });
  assertEquals([files.text("a"), files.text("www/z")], ["assets", "dist"]);
});

test("an empty list overrides nothing, and a bad item is refused", async () => {
  assertEquals(
    (await read("@@ a\n1\n", { preferFilesystem: [] })).text("a"),
    "1\n",
  );
  await assertFails(
    () => overridden("", {}, { preferFilesystem: ["./a", { as: "b" }] }),
    "INVALID_ARGUMENT",
    "needs a dir",
  );
});
