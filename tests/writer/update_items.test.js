// update(): a comment and a spelling stay with their item, or the change is refused.

import { assertEquals, assertThrows } from "@std/assert";
import { test } from "node:test";
import { InlayError, json, jsonc, load, toml, yaml } from "inlay";
import { edit } from "inlay/writer";
import { file } from "../support/folder.js";
import { seeded } from "../support/random.js";

const plugins = [json(), jsonc(), yaml(), toml()];
const script = await edit(file(""), { plugins });

async function updated(name, text, change) {
  script.clear().setRaw(name, text).update(
    name,
    (value) => (change(value), value),
  );
  return (await load({ source: script.render() })).text(name);
}

/** Each row has a comment above it and one beside it. All read as the same id and size. */
const idOf = (n) => `123456789012345678${n}`;
const sizeOf = (n) => "1.1" + "0".repeat(n + 1);
const FORMS = {
  "a.jsonc": [
    '{ "rows": [\n',
    (n) =>
      `  // above ${n}\n  { "id": ${idOf(n)}, "size": ${
        sizeOf(n)
      }, "rank": 0 }, // beside ${n}\n`,
    "] }\n",
  ],
  "block.yaml": [
    "rows:\n",
    (n) =>
      `  # above ${n}\n  - id: ${idOf(n)}\n    size: ${
        sizeOf(n)
      } # beside ${n}\n    rank: 0\n`,
    "end: 1\n",
  ],
  "flow.yaml": [
    "rows: [\n",
    (n) =>
      `  # above ${n}\n  { id: ${idOf(n)}, size: ${
        sizeOf(n)
      }, rank: 0 }, # beside ${n}\n`,
    " ]\n",
  ],
  "tables.toml": [
    'title = "t"\n',
    (n) =>
      `\n# above ${n}\n[[rows]]\nid = ${idOf(n)}\nsize = ${
        sizeOf(n)
      } # beside ${n}\nrank = 0\n[rows.more]\na = 1\n`,
    "\n# other\n[other]\na = 1\n",
  ],
  "inline.toml": [
    "rows = [\n",
    (n) =>
      `  # above ${n}\n  { id = ${idOf(n)}, size = ${
        sizeOf(n)
      }, rank = 0 }, # beside ${n}\n`,
    "]\n",
  ],
};

for (const [name, [head, row, tail]] of Object.entries(FORMS)) {
  test(`${name}: after seeded changes, each row has its own comments and digits`, async () => {
    const { below, pick } = seeded(3);
    for (let round = 0; round < 60; round++) {
      const numbers = [0, 1, 2, 3, 4];
      let expected;
      const text = await updated(
        name,
        head + numbers.map(row).join("") + tail,
        ({ rows }) => {
          const numberOf = new Map(rows.map((each, n) => [each, n]));
          for (let steps = 1 + below(3); steps > 0; steps--) {
            pick([
              () => rows.splice(below(rows.length), 1),
              () => rows.reverse(),
              () => rows.push(rows.shift()),
              () =>
                rows.splice(below(rows.length), 0, { id: 7, size: 2, rank: 0 }),
              () => rows.forEach((each, rank) => each.rank = rank),
            ])();
          }
          expected = rows.flatMap((each) => numberOf.get(each) ?? []).flatMap((
            n,
          ) => [`above ${n}`, idOf(n), sizeOf(n), `beside ${n}`]);
        },
      );
      assertEquals(
        text.match(/(above|beside) \d|\d{19}|1\.1\d*/g),
        expected,
        text,
      );
    }
  });
}

const BASE =
  "base: &base\n  bucket: !Ref Logs\n  version: 1.10\n  mode: 0o755\n  mask: 0xFFFFFFFFFFFFFFFF\n  arn: !GetAtt [a, b]\n  drop: 1\n";
const COPY = BASE.replace("base: &base", "copy:").replace("  drop: 1\n", "");
const CASES = {
  "a merge that is written out": [
    "a.yaml",
    `${BASE}copy:\n  <<: *base\n`,
    (value) => delete value.copy.drop,
    BASE + COPY,
  ],
  "an alias whose anchor is gone": [
    "a.yaml",
    `${BASE}copy: *base\n`,
    (value) => (delete value.base, delete value.copy.drop),
    COPY,
  ],
  "an alias of a scalar that changes": [
    "a.yaml",
    "a: &v 1.10\nb: *v\n",
    (value) => value.a = 2,
    "a: &v 2\nb: 1.10\n",
  ],
  "a row that moves to another list": [
    "a.json",
    `{"a":[{"id":${idOf(1)}}],"b":[1]}\n`,
    ({ a, b }) => b.push(a.pop()),
    `{"a":[],"b":[1,{"id":${idOf(1)}}]}\n`,
  ],
  "a new item beside a removed one": [
    "a.yaml",
    "- { name: a, role: x } # A\n- { name: b, role: x } # B\n",
    (list) => list[1] = { name: "c", role: "x" },
    "- { name: a, role: x } # A\n- name: c\n  role: x\n",
  ],
  "a title above a list": [
    "a.yaml",
    "# Title\n- a\n- b\n",
    (list) => list.shift(),
    "# Title\n- b\n",
  ],
  "a changed copy of a row": [
    "a.yaml",
    "- { name: a, n: 1.0 } # A\n- { name: b, n: 2.0 } # B\n",
    (list) => list.splice(0, 2, { ...list[1], n: 3 }),
    "- { name: b, n: 3 } # B\n",
  ],
};
for (const [what, [name, text, change, expected]] of Object.entries(CASES)) {
  test(`what was typed stays right with ${what}`, async () => {
    assertEquals(await updated(name, text, change), expected);
  });
}

const UNKNOWABLE = [
  ["a.json", `[${idOf(1)}, ${idOf(2)}]`, (ids) => ids.slice(1)],
  [
    "a.json",
    `[{"id":${idOf(1)}},{"id":${idOf(2)}}]`,
    (rows) => rows.reverse().map((row, rank) => ({ ...row, rank })),
  ],
  ["a.yaml", "- a # first\n- a # second\n", (list) => list.slice(1)],
];
for (const [name, text, change] of UNKNOWABLE) {
  test(`${change} is refused for ${JSON.stringify(text)}`, () => {
    script.clear().setRaw(name, text).update(name, change);
    assertThrows(() => script.render(), InlayError, "cannot tell whether");
  });
}
