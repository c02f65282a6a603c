import {
  assertEquals,
  assertNotStrictEquals,
  assertStrictEquals,
} from "@std/assert";
import { test } from "node:test";
import { InlayError, json, trim, yaml } from "inlay";
import { seeded } from "../support/random.js";
import { assertFails, read } from "../support/scripts.js";

const plugins = [trim(), json(), yaml()];

test("a format matches the end of a name in any letter case", async () => {
  const files = await read(
    "@@ a.prod.JSON\n1\n@@ b.Yml\n[2]\n@@ c.txt\n 3\n@@ json\n4\n@@ dtxt\n5\n",
    { plugins },
  );
  assertEquals(Object.values(files.all()), [1, [2], "3", "4\n", "5\n"]);
});

test("formats chain in the order added", async () => {
  const files = await read("@@ a.html.ep\n x \n", {
    plugins: [trim({ extensions: [".html.ep"] })],
  });
  files.addFormat("ep", (text, name) => `${name}:${text}`).addFormat(
    "ep",
    (text) => [text],
  );
  assertEquals(files.get("a.html.ep"), ["a.html.ep:x"]);
  assertEquals(files.text("a.html.ep"), " x \n");
});

test("results are not cached", async () => {
  const files = await read("@@ a.json\n{}\n", { plugins });
  assertNotStrictEquals(files.get("a.json"), files.get("a.json"));
});

test("a plugin adds an encoding, which runs once and only when asked", async () => {
  let calls = 0;
  const reversed = async (host) => {
    await null;
    host.addEncoding("reversed", {
      decode: (bytes) => (calls++, bytes.toReversed()),
    });
  };
  const files = await read("@@ a (reversed, base64)\nYWI=\n", {
    plugins: [reversed],
  });
  assertEquals(calls, 0);
  assertEquals([files.text("a"), files.text("a"), calls], ["ba", "ba", 1]);
});

test("a plugin's fault gains the entry and the place", async () => {
  const files = await read("@@ a.x\n1\n2\n@@ b.y\n");
  const cause = new RangeError("too big");
  files.addFormat("x", () => {
    throw new InlayError("INVALID_CONTENT", "is odd", { line: 2 });
  }).addFormat("y", () => {
    throw cause;
  });
  await assertFails(
    () => files.get("a.x"),
    "INVALID_CONTENT",
    'Cannot read "a.x": <source>:5 is odd',
  );
  const error = await assertFails(
    () => files.get("b.y"),
    "INVALID_CONTENT",
    ":6",
    "too big",
  );
  assertStrictEquals(error.cause, cause);
});

test("a plugin that was not called is an error", () =>
  assertFails(
    () => read("", { plugins: [json] }),
    "INVALID_ARGUMENT",
    "json()",
  ));

// The header stands on line 3, so content starts on line 4.
const FAULTS = [
  ["a.json", '{\n  "a": 1,\n}', 5, "trailing comma"],
  ["a.json", "{\n\n  a: 1\n}", 6, "a quoted key"],
  ["a.json", "[\n1\n2]", 6, ", or ]"],
  ["a.json", '{\n"a": [\n', 5, "ends"],
  ["a.json", "1\n// note", 5, "the end"],
  ["a.yaml", "a: 1\nb: 2\na: 3", 6, "duplicated key"],
  ["a.yaml", "a:\n  - 1\n b: 2", 6, "YAML"],
  ["a.yaml", "a: 1\nb: [1,", 5, "YAML"],
];
for (const [name, content, line, why] of FAULTS) {
  test(`${name} ${JSON.stringify(content)} fails at line ${line} of the script`, async () => {
    const files = await read(`@@ ${name}\n${content}\n`, { plugins });
    const error = await assertFails(
      () => files.get(name),
      "INVALID_CONTENT",
      `<source>:${line} `,
      why,
    );
    assertEquals([error.entry, error.line], [name, line]);
  });
}

test("a fault keeps its line after trim has cut lines off", async () => {
  const files = await read("@@ a.json\n\n\n{,}\n", {
    plugins: [trim({ extensions: "json" }), json()],
  });
  await assertFails(() => files.get("a.json"), "INVALID_CONTENT", ":6 ");
});

test("YAML with several documents is an error, not the first alone", async () => {
  const files = await read("@@ a.yaml\na: 1\n---\nb: 2\n", { plugins });
  await assertFails(() => files.get("a.yaml"), "INVALID_CONTENT", "document");
});

test("json() takes what JSON.parse takes", async () => {
  const random = seeded(2);
  const pieces = [...'[]{},:"\\\n 1-.e', '"a"', "null"];
  for (let i = 0; i < 2000; i++) {
    const text = random.text(pieces, 5);
    const files = await read(`@@ a.json\n${text}\n`, { plugins });
    const parsed = await Promise.try(() => [JSON.parse(text)]).catch(() =>
      undefined
    );
    if (parsed) assertEquals([files.get("a.json")], parsed);
    else await assertFails(() => files.get("a.json"), "INVALID_CONTENT");
  }
});
