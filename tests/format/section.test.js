import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { load } from "inlay";
import cases from "./cases.json" with { type: "json" };
import { file } from "../support/folder.js";
import {
  assertFails,
  bytes,
  read,
  SAVED_AS,
  texts,
  withSection,
} from "../support/scripts.js";

for (
  const { case: name, source, text, unnamed, errorMentions, read } of cases
) {
  test(`the format: ${name}`, async () => {
    if (errorMentions) {
      const error = await load({ source }).then((files) =>
        read && files.text(read)
      )
        .then(() => ({ message: "no error" }), (error) => error);
      assertEquals(error.name, "InlayError");
      assertEquals(
        errorMentions.filter((each) => !error.message.includes(each)),
        [],
      );
      return;
    }
    const files = await load({ source });
    assertEquals(Object.entries(texts(files)), Object.entries(text));
    if (unnamed) assertEquals(files.text(), unnamed);
  });
}

const FAKE = "/*! __DATA__\n@@ fake\n*/";
const CODE = {
  "an opener in a string": 'a = "\\\n/*! __DATA__\\\n@@ fake\\\n*/";',
  "an opener in a nested template": "a = `${{ b: `\n" + FAKE + "` }.b}\n" +
    FAKE + "`;",
  "an opener in a template, with no closer": "a = `\n/*! __DATA__\n@@ fake\n`;",
  "an opener in a line comment": "// /*! __DATA__",
  "an opener in a block comment": "/* see\n" + FAKE,
  "an opener in a character class": "a = /[/*!]/;",
  "a backtick in a regular expression": "a = b.split(/`/);",
  "a regular expression after a keyword": "function f() { return /`/; }",
  "a regular expression after a condition": "if (a) /`/.test(b);",
  "a regular expression after a block": "{}\n/`/.test(b);",
  "a division before a template": "a = b / `/`.length;",
  "a division after a call": "a = f() / `/`.length;",
  "a division after ++": "a = b++ / `/`.length;",
  "a division after a non-null assertion": "a = b! / `/`.length;",
  "a division after a property called return": "a = b.return / `/`.length;",
  "an escaped backtick": "a = `\\``;",
  "a backtick in a shebang": "#!/usr/bin/env -S deno run `",
  "an apostrophe in JSX text": "a = <p>Don't <b>stop</b></p>;",
  "a decorator": "@sealed\nclass A {}",
};
for (const [name, code] of Object.entries(CODE)) {
  test(`the section is found after ${name}`, async () => {
    const files = await load({ source: withSection("@@ real\n1\n", code) });
    assertEquals(texts(files), { real: "1\n" });
  });
  test(`the section is found between ${name} and more code`, async () => {
    const source = withSection("@@ real\n1\n", code) + "run();\n";
    assertEquals(texts(await load({ source })), { real: "1\n" });
  });
}

const LOOKALIKES = {
  "inside another comment": `// code\n/* see\n${FAKE}\n`,
  "in a template, before a closing comment":
    "a = `\n/*! __DATA__\n@@ fake\n`;\n/*\n*/\n",
};
for (const [where, source] of Object.entries(LOOKALIKES)) {
  test(`an opener ${where} is no section, though a closer ends the file`, () =>
    assertFails(() => load({ source }), "NO_SECTION"));
}

test("a closing section is found after JSX text that would mislead a lexer", async () => {
  const code = "a = <p>a ` b</p>;";
  assertEquals(
    (await load({ source: withSection("@@ real\n`\n", code) })).names(),
    ["real"],
  );
});

test("a section may stand before code, and close after blanks", async () => {
  const files = await load({
    source: "/*! __DATA__\n@@ a\n1\n \t*/\nrun(2 * 3);\n",
  });
  assertEquals(texts(files), { a: "1\n" });
});

test("sections merge, unnamed text included", async () => {
  const source = withSection("one\n@@ a\n1\n") + withSection("two\n@@ b\n2\n");
  const files = await load({ source });
  assertEquals([files.text(), files.names()], ["one\ntwo\n", ["a", "b"]]);
});

const DAMAGE = {
  "text before the closer": ["@@ a.css\n/* c */\n", "a.css", ":4", "escaped"],
  "a glob": ["@@ a\n1\n@@ globs\n**/*.ts\n", "globs", ":6", "escaped"],
  "a header stranded after the closer": [
    "@@ a.js\n/**\n */\n@@ b\n",
    "a.js",
    ":5",
    "line 6",
  ],
  "a second closer": ["@@ a.js\n/**\n */\nf();\n", "a.js", ":5", "escaped"],
  "a quoted name that never ends": ['@@ "a\n', ":3", "JSON string"],
  "a control character in a name": ["@@ a\x1b[0m\n", ":3", "control"],
};
for (const [name, [body, ...mentions]] of Object.entries(DAMAGE)) {
  test(`a section is damaged by ${name}`, () =>
    assertFails(() => read(body), "DAMAGED_SECTION", ...mentions));
}

test("one name in two sections, or two spellings, gives both lines", async () => {
  const source = withSection("@@ caf\u00e9\n") + withSection("@@ cafe\u0301\n");
  const error = await assertFails(
    () => load({ source }),
    "DUPLICATE_NAME",
    ":7",
    "line 3",
  );
  assertEquals([error.line, error.entry], [7, "caf\u00e9"]);
});

test("no section says how to add one, and names the bundler", () =>
  assertFails(
    () => load({ source: "run();\n" }),
    "NO_SECTION",
    "/*! __DATA__",
    "bundler",
  ));

const SCRIPT = withSection(
  "top\n@@ grüße.txt\nä 世界\n@@ b.bat (crlf)\nb\n@@ c (noeol)\nc\n",
);
for (const [form, save] of Object.entries(SAVED_AS)) {
  test(`a script saved with ${form} reads the same`, async () => {
    const files = await load(file(save(SCRIPT)));
    assertEquals(texts(files), {
      "grüße.txt": "ä 世界\n",
      "b.bat": "b\r\n",
      c: "c",
    });
    assertEquals([files.text(), files.stat("c").line], ["top\n", 8]);
  });
}

const UNREADABLE = {
  "CR line ends": [bytes(SCRIPT.replaceAll("\n", "\r")), "CR alone"],
  "UTF-16 with no mark": [bytes(SCRIPT, "utf16le"), "UTF-16"],
  "a lower-case opener": [SCRIPT.replace("DATA", "data"), "line 2"],
};
for (const [form, [content, cause]] of Object.entries(UNREADABLE)) {
  test(`a script with ${form} gets the cause named`, () =>
    assertFails(() => load(file(content)), "NO_SECTION", cause));
}

test("a Latin-1 entry is an error, and its neighbours stay readable", async () => {
  const files = await load(
    file(bytes(withSection("@@ a\nok\n@@ b\n\ncafé\n"), "latin1")),
  );
  assertEquals(files.text("a"), "ok\n");
  await assertFails(() => files.bytes("b"), "NOT_TEXT", "tool.ts:7", "UTF-8");
});

test("a raw U+FFFD is an error", async () => {
  const files = await read("@@ a\n\ufffd\n");
  await assertFails(() => files.text("a"), "NOT_TEXT", ":4", "UTF-8");
});

test("a header pattern replaces @@", async () => {
  const files = await read("-- a.txt --\n@@ 1\n-- b --\n2\n", {
    header: /^-- (.+) --$/g,
  });
  assertEquals(texts(files), { "a.txt": "@@ 1\n", b: "2\n" });
});
