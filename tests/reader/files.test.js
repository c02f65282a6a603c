import { assert, assertEquals } from "@std/assert";
import { test } from "node:test";
import { combine, json, trim } from "inlay";
import { folder, listing, textOf } from "../support/folder.js";
import {
  assertFails,
  bytes,
  read,
  SAVED_AS,
  toBase64,
} from "../support/scripts.js";

const stored = (content) => read(`@@ a (base64)\n${toBase64(content)}\n`);

test("get() starts from text or bytes by the content, not by how it is stored", async () => {
  assertEquals((await stored("é")).get("a"), "é");
  assertEquals((await stored([0xff, 1])).get("a"), bytes([0xff, 1]));
  assertEquals((await stored([0x61, 0])).get("a"), bytes([0x61, 0]));
});

test("get() and has() know no inherited names", async () => {
  const files = await read("@@ a\n");
  assertEquals(
    [files.get("toString"), files.has("constructor"), files.has("")],
    [undefined, false, false],
  );
});

test("all() has no prototype, and leaves out the unnamed text", async () => {
  const all =
    (await read("top\n@@ __proto__\n1\n@@ a.json\n2\n", { plugins: [json()] }))
      .all();
  assertEquals(Object.getPrototypeOf(all), null);
  assertEquals(Object.entries(all), [["__proto__", "1\n"], ["a.json", 2]]);
});

test("text() drops a byte-order mark, decodes UTF-16, and refuses the rest", async () => {
  for (const form of ["a byte-order mark", "UTF-16LE", "UTF-16BE"]) {
    assertEquals((await stored(SAVED_AS[form]("é😀"))).text("a"), "é😀");
  }
  const latin1 = await stored([0xe9]);
  await assertFails(() => latin1.text("a"), "NOT_TEXT", '"a"', "bytes()");
});

test("bytes that a caller changes do not harm later reads", async () => {
  const files = await stored([0xff, 1]);
  for (
    const each of [files.bytes("a"), files.get("a"), files.embedded("a").bytes]
  ) each.fill(0);
  files.stat("a").attributes.pop();
  assertEquals(files.bytes("a"), bytes([0xff, 1]));
  assertEquals(files.stat("a").attributes, ["base64"]);
});

test("lines() drops line ends of both kinds, and keeps blank lines", async () => {
  const files = await read("x\n\ny\n@@ a (crlf, noeol)\n1\n2\n@@ empty\n");
  assertEquals([...files.lines()], ["x", "", "y"]);
  assertEquals([...files.lines("a")], ["1", "2"]);
  assertEquals([...files.lines("empty")], []);
});

test("names() keeps the script's order, and takes a glob", async () => {
  const all = ["z.ts", "src/a.ts", "src/x/b.js", ".env", "a+b.md"];
  const files = await read(all.map((name) => `@@ ${name}\n`).join(""));
  assertEquals(files.names(), all);
  const globs = {
    "*.ts": ["z.ts"],
    "**/*.ts": ["z.ts", "src/a.ts"],
    "src/**": ["src/a.ts", "src/x/b.js"],
    "src/*": ["src/a.ts"],
    "**/?.{js,md}": ["src/x/b.js"],
    "[!a-y]*": ["z.ts", ".env"],
    "a+b.md": ["a+b.md"],
  };
  for (const [glob, names] of Object.entries(globs)) {
    assertEquals(files.names(glob), names, glob);
  }
  await assertFails(() => files.names("{a"), "INVALID_ARGUMENT", "{a");
});

test("stat() and locate() give the script's lines", async () => {
  const files = await read("@@ a\n1\né\n@@ b (base64, executable)\nYWI=\n");
  assertEquals(files.stat("b"), {
    name: "b",
    size: 2,
    line: 6,
    attributes: ["base64", "executable"],
    origin: "embedded",
  });
  assertEquals([files.locate("a", 2).line, files.locate("b", 2).line], [5, 6]);
});

test("a missing name suggests close ones", async () => {
  const files = await read("@@ hello.txt\n@@ views/page.html\n");
  for (const name of ["helo.txt", "HELLO.TXT", "hello"]) {
    await assertFails(
      () => files.text(name),
      "NOT_FOUND",
      'did you mean "hello.txt"?',
    );
  }
  await assertFails(
    () => files.bytes("page.html"),
    "NOT_FOUND",
    '"views/page.html"',
  );
  await assertFails(
    () => files.stat("zebra"),
    "NOT_FOUND",
    "no name comes close",
  );
});

for (
  const header of ["  @@ b.txt", "@@b.txt", "@ b.txt", "@@@ b.txt (noeol)"]
) {
  test(`a missing name points out the header ${JSON.stringify(header)}`, async () => {
    const files = await read(`@@ a\n1\n${header}\n2\n`);
    await assertFails(
      () => files.text("b.txt"),
      "NOT_FOUND",
      "line 5 is not a header",
    );
  });
}

test("a message cannot control the terminal", async () => {
  const files = await read("@@ a\n");
  const { message } = await assertFails(
    () => files.text("\x1b[2J\x9b\u202e"),
    "NOT_FOUND",
  );
  assert(/^[ -~]+$/.test(message), message);
});

test("preload shows a fault at start", async () => {
  const body = "@@ a.json\n{\n";
  assertEquals((await read(body, { plugins: [json()] })).names(), ["a.json"]);
  await assertFails(
    () => read(body, { plugins: [json()], preload: true }),
    "INVALID_CONTENT",
    "a.json",
  );
});

async function combined() {
  return combine({
    app: await read("@@ a.txt\n app\n", { plugins: [trim()] }),
    theme: await read("top\n@@ a.txt\n theme\n@@ b.txt\nb\n"),
  });
}

test("combine() takes the first part that has a name, or the part named", async () => {
  const files = await combined();
  assertEquals({ ...files.all() }, { "a.txt": "app", "b.txt": "b\n" });
  assertEquals([files.get("theme/a.txt"), files.get("app/b.txt")], [
    " theme\n",
    undefined,
  ]);
  assertEquals([files.text(), files.stat("b.txt").line], ["top\n", 6]);
  await assertFails(
    () => files.text("c.txt"),
    "NOT_FOUND",
    "app or theme",
    "a.txt",
  );
});

test("combine() adds formats after each part's own, and extracts the winners", async () => {
  const files = (await combined()).addFormat("txt", (text) => `<${text}>`);
  assertEquals(files.get("a.txt"), "<app>");
  const at = folder();
  await files.extract(at());
  assertEquals([listing(at()), textOf(at("a.txt"))], [
    ["a.txt", "b.txt"],
    " app\n",
  ]);
});
