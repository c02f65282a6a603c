import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { json, load, yaml } from "inlay";
import { edit } from "inlay/writer";
import { seeded } from "../support/random.js";
import { assertFails, read } from "../support/scripts.js";

async function parse(text, options) {
  return (await read(`@@ a.yaml\n${text}\n`, { plugins: [yaml(options)] })).get(
    "a.yaml",
  );
}

/** The text, its value, and its value under YAML 1.2 where that is another. */
const VALUES = [
  ["2024-03-01: launch", { "2024-03-01": "launch" }],
  ["2024-02-30", "2024-02-30"],
  ["2024-02-29", new Date("2024-02-29"), "2024-02-29"],
  [
    "2024-01-02 03:04:05.6 -1",
    new Date("2024-01-02T04:04:05.600Z"),
    "2024-01-02 03:04:05.6 -1",
  ],
  ["a: &x\nb: *x", { a: null, b: null }],
  ["0o644", 420],
  ["a: 1\rb: 2", { a: 1, b: 2 }],
  ["0644", 420, 644],
  ["[1_000, 0b101, -0x1F]", [1000, 5, -31], ["1_000", "0b101", "-0x1F"]],
  ["[no, on, 1:30, 1e3, -.inf, ~]", [
    "no",
    "on",
    "1:30",
    1000,
    -Infinity,
    null,
  ]],
  ["{ b: 2, <<: [{ a: 1, b: 1 }, { a: 3 }] }", { a: 1, b: 2 }, {
    b: 2,
    "<<": [{ a: 1, b: 1 }, { a: 3 }],
  }],
  ["[!!str 1, !!binary AQI=, !!set { a }, !!pairs [b: 1]]", [
    "1",
    Uint8Array.of(1, 2),
    { a: null },
    [["b", 1]],
  ]],
  ["", null],
];
for (const [text, value, core = value] of VALUES) {
  test(`yaml() reads ${JSON.stringify(text)}`, async () => {
    assertEquals([await parse(text), await parse(text, { schema: "core" })], [
      value,
      core,
    ]);
  });
}

test("a key called __proto__ is a key", async () => {
  assertEquals(Object.keys(await parse("__proto__: { a: 1 }")), ["__proto__"]);
});

const FAULTS = [
  ["server:\n\thost: x", 5, "indented with a tab"],
  ["a: 1\n---\nb: 2", 5, "a second YAML document"],
  ["a: *b", 4, "*b has no anchor"],
  ["a: 1\nb:\u00a02\nc: 3", 5, "no-break space"],
  ["a:\n  b:\u00a02", 5, "no-break space"],
  ["```yaml\na: 1\n```", 4, "Markdown fence"],
];
for (const [text, line, why] of FAULTS) {
  test(`yaml() refuses ${JSON.stringify(text)}`, () =>
    assertFails(
      () => parse(text),
      "INVALID_CONTENT",
      `<source>:${line} `,
      why,
    ));
}

test("a long chain of merge keys is past a limit", () => {
  const links = Array.from(
    { length: 4000 },
    (_, i) => `- &a${i + 1} { <<: *a${i}, k${i}: 1 }`,
  );
  return assertFails(
    () => parse(`- &a0 {}\n${links.join("\n")}`),
    "LIMIT",
    "500,000 keys",
  );
});

test("writing out nested aliases is past a limit", async () => {
  const levels = Array.from(
    { length: 9 },
    (_, i) => `k${i + 1}: &k${i + 1} [${Array(9).fill(`*k${i}`)}]`,
  );
  const value = await parse(`k0: &k0 [1]\n${levels.join("\n")}`);
  const script = await edit("unsaved.ts", { plugins: [yaml(), json()] });
  for (const name of ["a.yaml", "a.json"]) {
    await assertFails(() => script.set(name, value), "LIMIT", "setRaw");
  }
});

for (const options of [{}, { schema: "core" }]) {
  test(`yaml(${JSON.stringify(options)}) reads back what it wrote`, async () => {
    const random = seeded(15);
    const pieces = [
      ..."01_.-ebox:# '\n\u00a0\t",
      "<<",
      "2024-01-02",
      "null",
      "no",
      ".inf",
    ];
    const plugins = [yaml(options)];
    const script = await edit("unsaved.ts", { plugins });
    for (let i = 0; i < 500; i++) {
      const text = random.text(pieces, 4);
      const value = { [text]: [text, 1e-7, new Date(i), Uint8Array.of(i)] };
      const files = await load(
        { source: script.set("a.yaml", value).render() },
        { plugins },
      );
      assertEquals(files.get("a.yaml"), value);
    }
  });
}

test("what nests deep keeps its values and its faults", async () => {
  const deep = (inner) =>
    "- ".repeat(450) + "{ a: ".repeat(450) + inner + " }".repeat(450);
  let value = await parse(deep("[1, b]"));
  for (let i = 0; i < 900; i++) value = value.a ?? value[0];
  assertEquals(value, [1, "b"]);
  await assertFails(
    () => parse(deep("[1,, b]")),
    "INVALID_CONTENT",
    "not valid YAML",
  );
});
