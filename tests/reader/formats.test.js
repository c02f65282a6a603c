// toml(), jsonc() and csv().

import { assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { inspect } from "node:util";
import { csv, json, jsonc, load, toml, yaml } from "inlay";
import { edit } from "inlay/writer";
import { seeded } from "../support/random.js";
import { assertFails, read, SAVED_AS } from "../support/scripts.js";

const pluginsWith = (
  options,
) => [toml(), json(), jsonc(), yaml(), csv(options)];

async function parse(name, content, options) {
  const source = (await edit("unsaved.ts")).setRaw(name, content).render();
  return (await load({ source }, { plugins: pluginsWith(options) })).get(name);
}

async function written(name, value, options) {
  const script = await edit("unsaved.ts", { plugins: pluginsWith(options) });
  return (await load({ source: script.set(name, value).render() })).text(name);
}

const ROWS = [{ name: "Zoë", note: "a,b\nc" }, { name: "007", note: "" }];
const SAMPLES = [
  ["a.toml", '[t]\nname = """\nZoë\n"""\n', { t: { name: "Zoë\n" } }],
  ["b.toml", "id = 1234567890123456789\nn = 1\n", {
    id: 1234567890123456789n,
    n: 1,
  }],
  ["a.jsonc", '// a\n{ "b": ["//", /* c */ 1,], }\n', { b: ["//", 1] }],
  ["a.csv", 'name,note\nZoë,"a,b\nc"\n007,\n', ROWS],
  ["b.csv", '\nname;note;\n;;\nZoë;"a,b\nc";\n\n007;;\n;;\n', ROWS],
  ["c.csv", 'sep=|\nname|note\nZoë|"a,b\nc"\n007|', ROWS],
  ["d.csv", "price;size\n1,5;2,5\n", [{ price: "1,5", size: "2,5" }]],
  ["e.csv", "tags\na;b\nc\n", [{ tags: "a;b" }, { tags: "c" }]],
  ["f.csv", 'name, note\nAnn, "hello, ""you""" \n', [{
    name: "Ann",
    note: 'hello, "you"',
  }]],
  ["g.csv", "name|price\nAnn|1\n", [{ name: "Ann", price: "1" }]],
  ["h.csv", '"sep=;"\na;b\n1;2,5\n', [{ a: "1", b: "2,5" }]],
  ["i.csv", "pattern\na|b\n", [{ pattern: "a|b" }]],
  ["j.csv", "a|b,c\n1|2,3\n", [{ "a|b": "1|2", c: "3" }]],
  ["k.csv", ",price\nAnn,1\n", [{ "": "Ann", price: "1" }]],
  [
    "l.csv",
    "name\nAnn\nBob\nCy; Di\n",
    ["Ann", "Bob", "Cy; Di"].map((name) => ({ name })),
  ],
  ["d.tsv", 'title\tmark\nA\t"\nB\t"\n', [{ title: "A", mark: '"' }, {
    title: "B",
    mark: '"',
  }]],
  ["e.tsv", "Last, First\nDoe, Ann\n", [{ "Last, First": "Doe, Ann" }]],
  ["f.tsv", 'title\tyear\n"Heroes" live\t1977\n', [{
    title: '"Heroes" live',
    year: "1977",
  }]],
  ["g.tsv", '"a"\tb\nA\t"x\nB\ty"\n', [{ a: "A", b: "x\nB\ty" }]],
  ["b.tsv", "a,b\n1,2\n", [{ a: "1", b: "2" }]],
  ["c.tsv", "a,b\tc\n1,2\t3\n", [{ "a,b": "1,2", c: "3" }]],
  ["a.TSV", 'name\tnote\nZoë\t"a,b\nc"\n007\t\n', ROWS],
];
for (const [name, text, value] of SAMPLES) {
  test(`${name} reads the same however it was saved, and writes back`, async () => {
    for (
      const content of [
        text,
        ...Object.values(SAVED_AS).map((save) => save(text)),
        await written(name, value),
      ]
    ) {
      assertEquals(structuredClone(await parse(name, content)), value);
    }
  });
}

test("csv() gives plain rows, or takes a separator", async () => {
  assertEquals(
    await parse("a.csv", "a,b;a\n1,2;3\n", { header: false, separator: ";" }),
    [["a,b", "a"], ["1,2", "3"]],
  );
});

const FAULTS = [
  ["a.toml", "a = 1\nb = ", 5, "not valid TOML"],
  ["a.toml", "a = 1\nb\u00a0= 2", 5, "no-break space"],
  ["a.toml", "a = 1\nb = 2024-02-30", 5, "not valid TOML"],
  ["a.json", "{\n\u201ca\u201d: 1}", 5, "curly quotes"],
  ["a.jsonc", "// a\n[,]", 5, "JSON needs"],
  ["a.jsonc", "1\n/* a", 5, "never closes"],
  ["a.csv", 'a,b\n"1\n1",2\n3', 7, "ragged row"],
  ["a.csv", "a,b,a\n1,2,3", 4, 'repeats the column "a"'],
  ["a.csv", "Report\na;b\n1;2", 4, "a title above the header"],
  ["a.csv", "Report,\na,b\n1,2", 4, "a title above the header"],
  ...[
    "Sales\nMarch\nname;price\nAnn;1",
    "Sales\nMarch\nname|price\nAnn|1\nBob|2\nTotal",
    "Sales,\nMarch,\nname,price\nAnn,1",
    ",Sales,\n,name,price\n,Ann,1",
  ].map((text) => ["a.csv", text, 4, "a title above the header"]),
  ["a.csv", "| a | b |\n| --- | --- |\n| 1 | 2 |", 5, "Markdown table"],
  ["a.tsv", 'a\tb\nA\t"Heroes\nB\t12"', 5, "unclear quote"],
  ["a.csv", "a,b;c\n1,2;3", 4, "unclear separator"],
  ["a.csv", 'a,b\n1,"2\n3,4', 5, "a quote"],
  ...["json", "jsonc", "toml", "csv"].map((
    end,
  ) => [`a.${end}`, "```\n1\n```", 4, "Markdown fence"]),
];
for (const [name, text, line, why] of FAULTS) {
  test(`${name} ${JSON.stringify(text)} fails at line ${line} of the script`, async () => {
    const files = await read(`@@ ${name}\n${text}\n`, {
      plugins: pluginsWith(),
    });
    await assertFails(
      () => files.get(name),
      "INVALID_CONTENT",
      `<source>:${line} `,
      why,
    );
  });
}

test("a cell that a spreadsheet would run is written as text", async () => {
  const rows = [["=1+1", "@a", "-b", "+c", "-5", "x;=y"]];
  assertEquals(
    await written("a.csv", rows, { header: false }),
    `'=1+1,'@a,'-b,'+c,-5,"x;=y"\n`,
  );
});

test("csv() reads back any cells that it wrote", async () => {
  const random = seeded(3);
  const cell = () => random.text([..."='\"-1,;|\t\n a"], 3);
  for (let i = 0; i < 800; i++) {
    const name = i < 400 ? "a.csv" : "a.tsv";
    const rows = [0, 1].map(() =>
      i % 2 ? { a: cell(), b: cell() } : { a: cell() }
    );
    assertEquals(await parse(name, await written(name, rows)), rows);
  }
});

const UNWRITABLE = [
  ["a.toml", { a: null }, "cannot hold null"],
  ...["toml", "jsonc", "json", "yaml"].flatMap((end) =>
    [
      /a/,
      new Error("a"),
      Promise.resolve(),
      new ArrayBuffer(1),
      new Date(NaN),
      Symbol(),
    ]
      .map((a) => [`a.${end}`, { a }, "cannot hold"])
  ),
  ["a.toml", { a: new URL("https://example.com/") }, "cannot hold a URL"],
  ["a.csv", [{ a: {} }], "an object"],
  ["a.csv", [{ a: "\r" }], "CR"],
  ["a.csv", [["a"]], "array of objects"],
];
for (const [name, value, why] of UNWRITABLE) {
  test(`${name} refuses to write ${inspect(value).split("\n").slice(0, 2).join("")}`, () =>
    assertFails(() => written(name, value), "INVALID_CONTENT", why));
}

test("toml() writes sorted keys", async () => {
  assertStringIncludes(
    await written("a.toml", { b: 1, a: "x" }),
    'a = "x"\nb = 1\n',
  );
});
