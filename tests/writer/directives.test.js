import { assert, assertEquals } from "@std/assert";
import { test } from "node:test";
import { load } from "inlay";
import { edit } from "inlay/writer";
import { file, textOf } from "../support/folder.js";
import { seeded } from "../support/random.js";
import { assertFails, read, withSection } from "../support/scripts.js";

async function stored(text) {
  const section = (await edit("unsaved.ts")).setRaw("a", text).render();
  assertEquals((await load({ source: section })).text("a"), text);
  return section.slice("/*! __DATA__\n@@ a".length, -"*/\n".length);
}

// Two are cut, because bun test would obey them in this very file.
const DIRECTIVES = [
  "@__PURE__",
  "#__NO_SIDE_EFFECTS__",
  "@__NEXT_TOOL__",
  "sourceMappingURL=a.map",
  "sourceURL=a",
  "//# debugId=1",
  "@vitest" + "-environment jsdom",
  "@jest" + "-environment-options {}",
  "// @ts-nocheck",
  " * @newtool-mode strict",
  "c8 ignore start",
  "istanbul ignore file",
  "node:coverage disable",
  "// deno-coverage-ignore-file",
  "// newtool disable all",
];
for (const text of DIRECTIVES) {
  test(`the writer breaks up ${text}, in content and in a name`, async () => {
    assert(!(await stored(text + "\n")).includes(text));
    const section = (await edit("unsaved.ts")).setRaw(text, "").render();
    assert(!section.includes(text));
    assertEquals((await load({ source: section })).names(), [text]);
  });
}

const ORDINARY = [
  "@media print {} @import 'a'; @font-face {}",
  " * @param name - see @font-face",
  "// @scope-name/package, and ada@my-host.example",
  "// we ignore all errors here, and disable the button",
  "if __name__ == '__main__': # comment",
];
for (const text of ORDINARY) {
  test(`the writer leaves ${text} as it is`, async () => {
    assertEquals(await stored(text + "\n"), `\n${text}\n`);
  });
}

const INDENTED = [
  ["\ta\n\t\t * b\n * c\n", " (indent=tab)\n\ta\n\t\t * b\n * c\n"],
  ["\ta\n\tb\n    c\n", " (indent=tab, escaped)\n\ta\n\tb\n\\u{20}   c\n"],
  ["    a\n    b\n\t\tc\n", " (escaped)\n    a\n    b\n\\u{9}\tc\n"],
  ["a\tb\n", "\na\tb\n"],
];
for (const [text, form] of INDENTED) {
  test(`${JSON.stringify(text)} has escapes only where tabs and spaces mix`, async () => {
    assertEquals(await stored(text), form);
  });
}

test("any indentation comes back after its tabs have become spaces", async () => {
  const random = seeded(11);
  const expand = (indent) =>
    " ".repeat(
      [...indent].reduce((n, char) => n + (char === "\t" ? 4 - n % 4 : 1), 0),
    );
  for (let i = 0; i < 500; i++) {
    const text = random.text([
      "\t",
      "\t",
      " ",
      "  ",
      "a",
      "\\",
      "\n",
      "\n",
      "\r\n",
    ], 24);
    const form = (await stored(text)).replace(/(?<=\n)[ \t]+/g, expand);
    assertEquals((await read(`@@ a${form}`)).text("a"), text);
  }
});

test("an entry whose tabs are gone is an error", async () => {
  const files = await read("@@ a (indent=tab)\nflat\n");
  await assertFails(() => files.text("a"), "DAMAGED_SECTION", "<source>:4");
});

const JSX = [
  "export const a = <p>assets/* first</p>;",
  "const a = <><b x='>' y={<i>`</i>}>a ` b {c /* d */}<br/> http://e /* f</b></>;",
  "const a = () => { return <ul>{b.map((c) => <li>'/*</li>)}</ul>; };",
  "const a = <p>b; const f = <T,>(x: T) => '{';",
];
for (const code of JSX) {
  test(`the section is found below ${code}`, async () => {
    for (const after of ["", "go();\n"]) {
      const path = file(
        withSection("@@ old\n</p></T>\n", code) + after,
        "tool.tsx",
      );
      await (await edit(path)).setRaw("new", "").save();
      assertEquals((await load(path)).names(), ["old", "new"]);
    }
  });
}

const UNEXPLAINED = [
  "/* open\n/*! __DATA__\n@@ a\n*/\n",
  "\n/** __DATA__\n@@ a\n*/\n",
  "\n/*! __data__\n@@ a\n*/\n",
  "go(`);\n/*! __DATA__\n@@ a\n`\n@@ b\n*/\ngo();",
];
for (const text of UNEXPLAINED) {
  test(`the writer adds no section to ${JSON.stringify(text)}`, async () => {
    const path = file(text);
    await assertFails(
      () => edit(path),
      "DAMAGED_SECTION",
      "tool.ts:2 looks like one",
    );
    assertEquals(textOf(path), text);
  });
}
