// update(): an object under a new key keeps its text, or the change is refused.

import { assertEquals, assertThrows } from "@std/assert";
import { test } from "node:test";
import { InlayError, jsonc, load, toml, yaml } from "inlay";
import { edit } from "inlay/writer";
import { file } from "../support/folder.js";

const script = await edit(file(""), { plugins: [yaml(), toml(), jsonc()] });

function rendered(name, text, change) {
  return script.clear().setRaw(name, text).update(name, change).render();
}

const updated = async (name, ...rest) =>
  (await load({ source: rendered(name, ...rest) })).text(name);
const rename = ({ old, ...rest }) => ({ ...rest, fresh: old });

const TIME = "1979-05-27T07:32:00.999999Z";
const SAMPLES = [
  ["a.jsonc", '{\n  // above\n  "old": { "a": 1.0 }, // beside\n  "z": 1\n}\n'],
  [
    "a.yaml",
    "# title\nold: # beside\n  # above\n  - name: a # one\n    n: 1.0\nend: 1\n",
  ],
  ["a.yaml", "first: 1\nold: { a: 1.0, # one\n  b: [2] } # two\n"],
  ["a.yaml", "old: &x\n  text: | # kept\n    # no comment\nother: *x\n"],
  [
    "a.toml",
    `# above\n[[old]]\nf = 1.0 # ratio\n\n[old.in]\nt = ${TIME}\n\n[other]\n\n[[ old ]] # two\nf = 2.0\n`,
  ],
  ["a.toml", "old.a = 1.0 # one\nb = 2\nold . c = [ # list\n  2.0,\n]\n"],
  ["a.toml", "old = { a = 1.0, b = { c = 0x10 } } # inline\n"],
  ["a.toml", `old = ${TIME} # when\n`],
];

for (const [name, text] of SAMPLES) {
  test(`only the key changes in ${JSON.stringify(text)}`, async () => {
    for (const typed of [text, text.replaceAll("\n", "\r\n")]) {
      assertEquals(
        await updated(name, typed, rename),
        typed.replaceAll("old", "fresh"),
      );
    }
  });
}

const PAIRS = {
  "a.yaml": (a, b, n = 1) =>
    `rows:\n  - ${a}:\n      n: ${n} # one\n      f: 1.0\n    ${b}:\n      n: 2 # two\n`,
  "a.toml": (a, b, n = 1) =>
    `[[rows]]\n[rows.${a}]\nn = ${n} # one\nf = 1.0\n[rows.${b}]\nn = 2 # two\n`,
};

for (const [name, textFor] of Object.entries(PAIRS)) {
  const inRow = (change) => ({ rows }) => ({ rows: rows.map(change) });
  const after = (change) => updated(name, textFor("a", "b"), inRow(change));

  test(`${name}: keys deep inside swap, need quotes, change, and replace others`, async () => {
    assertEquals(
      await after(({ a, b }) => ({ a: b, b: a })),
      textFor("b", "a"),
    );
    assertEquals(
      await after(({ a, b }) => ({ "it's: y": a, b })),
      textFor(`"it's: y"`, "b"),
    );
    assertEquals(
      await after(({ a, b }) => ({ c: Object.assign(a, { n: 7 }), b })),
      textFor("c", "b", 7),
    );
    const replaced = await after(({ a }) => ({ b: a }));
    assertEquals([
      /# one\n *f( =|:) 1\.0/.test(replaced),
      replaced.includes("two"),
    ], [true, false]);
  });

  test(`${name}: a move that would lose something is refused, and a copy is not`, async () => {
    for (
      const move of [
        ({ a, b }) => ({ b, deep: { a } }),
        ({ a, b }) => ({ b, list: [a] }),
      ]
    ) {
      assertThrows(
        () => rendered(name, textFor("a", "b"), inRow(move)),
        InlayError,
        "would lose",
      );
    }
    assertEquals(
      (await after((row) => ({ ...row, copy: row.b }))).includes("# two"),
      true,
    );
  });
}

test("TOML refuses to move a whole float or microseconds, and moves what it can write", async () => {
  const wrap = (all) => ({ deep: { t: all.t } });
  for (const typed of ["1.0", "1e3", TIME]) {
    assertThrows(
      () => rendered("a.toml", `[t]\nv = ${typed}\n`, wrap),
      InlayError,
      typed,
    );
  }
  assertEquals(
    (await updated("a.toml", "[t]\nv = 1.5\n", wrap)).includes("1.5"),
    true,
  );
});

test("a comment that leads up to a moved object counts as its own", () => {
  const wrap = ({ t }) => ({ deep: { t } });
  for (
    const [name, text] of [["a.yaml", "t: # why\n  v: 1\n"], [
      "a.toml",
      "# why\n[t]\nv = 1\n",
    ]]
  ) {
    assertThrows(() => rendered(name, text, wrap), InlayError, "# why");
  }
});
