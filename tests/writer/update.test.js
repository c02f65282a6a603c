// update(): one value changes, and the rest of the entry stays.

import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { dirname } from "node:path";
import { test } from "node:test";
import { csv, json, jsonc, load, toml, trim, yaml } from "inlay";
import { edit } from "inlay/writer";
import { project } from "../support/built.js";
import { file, listing, textOf } from "../support/folder.js";
import { run, RUNTIME, succeed } from "../support/process.js";
import {
  assertFails,
  bytes,
  SAVED_AS,
  withSection,
} from "../support/scripts.js";
import { SAMPLES } from "./update_samples.js";

const plugins = [trim(), json(), jsonc(), yaml(), toml(), csv()];

/** An entry's bytes after `change`, which works in place, or gives a value. */
async function after(name, content, change, options = { plugins }) {
  const script = (await edit(file(""), options)).setRaw(name, content);
  script.update(name, (value) => change(value) ?? value);
  return (await load({ source: script.render() })).bytes(name);
}

const set = (change) => (value) => void change(value);

const CHANGES = [
  ["a.yaml", (v) => v.port++, "port: 1 #", "port: 2 #"],
  ["a.yaml", (v) => v.ref = "Other", "!Ref Bucket", "!Ref Other"],
  ["a.yaml", (v) => v.ref = 5, "!Ref Bucket", "5"],
  ["a.yaml", (v) => v.nothing = "no", "nothing:", "nothing: 'no'"],
  ["a.yaml", (v) => v.server.host = "it's", "'example.com'", "'it''s'"],
  [
    "a.yaml",
    (v) => v.port = { a: [1] },
    "port: 1 # the port",
    "port: # the port\n    a:\n      - 1",
  ],
  ["a.yaml", (v) => delete v.port, "port: 1 # the port\n", ""],
  ["a.yaml", (v) => v.server.paths.shift(), "    - /a # first\n", ""],
  [
    "a.yaml",
    (v) => v.server.paths[2].more = true,
    "0x10\n",
    "0x10\n      more: true\n",
  ],
  [
    "a.yaml",
    (v) => v.server.note = "two\nlines",
    "one line",
    "two\n        lines",
  ],
  [
    "a.yaml",
    (v) => v.tall.reverse(),
    "  one, # first\n  two,",
    "  two,\n  one, # first",
  ],
  ["a.jsonc", (v) => v.port++, ": 1, //", ": 2, //"],
  ["a.jsonc", (v) => delete v.id, '\t"id": 1234567890123456789,\n', ""],
  [
    "a.jsonc",
    (v) => v.server.more = [1],
    "[ ]]\n",
    '[ ]],\n\t\t"more": [\n\t\t\t1\n\t\t]\n',
  ],
  ["a.json", (v) => v.list.unshift(0), "[1, 2,", "[0, 1, 2,"],
  ["a.json", (v) => v.a.b = new Date(0), "true", '"1970-01-01T00:00:00.000Z"'],
  ["a.json", (v) => v.z = undefined, '    "z": 1.10,\n', ""],
  ["b.json", (v) => v.list.push({ c: 1 }), "[]]", '[],{"c":1}]'],
  ["a.toml", (v) => v.port++, "port = 1 #", "port = 2 #"],
  ["a.toml", (v) => v.id++, "456789\n", "456790\n"],
  ["a.csv", (v) => v[0].name = "Al", '"Ann"', '"Al"'],
  ["a.csv", (v) => v[1].price = 5, "002", "5"],
  [
    "a.csv",
    (v) => v.push({ note: "n", name: "=Di" }),
    "=1\n",
    "=1\n'=Di;;;n\n",
  ],
  ["a.csv", (v) => v.shift(), '"Ann";1,50;;\n', ""],
  ["a.tsv", (v) => v.push({ a: "w", b: "3" }), "\tz", "\tz\n3\tw"],
];
for (const [name, change, from, to] of CHANGES) {
  test(`${name}: ${change} changes only that, however it was saved`, async () => {
    assertStringIncludes(SAMPLES[name], from);
    for (const save of [bytes, ...Object.values(SAVED_AS)]) {
      const actual = await after(name, save(SAMPLES[name]), set(change));
      const expected = save(SAMPLES[name].replace(from, () => to));
      assertEquals(
        String.fromCharCode(...actual),
        String.fromCharCode(...expected),
      );
    }
  });
}

const ALIASED =
  "base: &base\n  port: 1\nsame: *base\ndev:\n  <<: *base\n  name: dev\n";
const OTHERS = [
  ["a.yaml", ALIASED, set((v) => v.dev.port = 2), ALIASED + "  port: 2\n"],
  [
    "a.yaml",
    ALIASED,
    set((v) => v.base.port = v.dev.port = 2),
    ALIASED.replace("1", "2"),
  ],
  [
    "a.yaml",
    ALIASED,
    set((v) => delete v.base),
    "same:\n  port: 1\ndev:\n  name: dev\n  port: 1\n",
  ],
  ["a.yaml", "# only this\n", () => ({ a: 1 }), "# only this\na: 1\n"],
  ["a.yaml", "--- 1 # one\n", () => 2, "--- 2 # one\n"],
  [
    "a.yaml",
    "- id: 1234567890123456789\n- id: 1.10\n",
    (v) => v.reverse(),
    "- id: 1.10\n- id: 1234567890123456789\n",
  ],
  [
    "a.toml",
    "[[a]]\nb = 1 # one\n",
    set((v) => v.a.push(2)),
    "# one\na = [ { b = 1 }, 2 ]\n",
  ],
  ["a.csv", "a,b\n1,2\n", () => [], "a,b\n"],
  ["a.csv", "a,b\n1,2\n", ([{ b }]) => [{ c: "3", b }], "b,c\n2,3\n"],
  ["a.txt", " 1\n", (text) => text + "0", " 10\n"],
  ["a.bin", "1\n", (text) => text + "0", "1\n0"],
];
for (const [name, before, change, expected] of OTHERS) {
  test(`${name}: ${JSON.stringify(before)} becomes ${JSON.stringify(expected)}`, async () =>
    assertEquals(
      new TextDecoder().decode(await after(name, before, change)),
      expected,
    ));
}

test("update() keeps compression and the execute bit, and creates what is missing", async () => {
  const path = file("");
  const script = await edit(path, { plugins });
  await script.set("a.json", { n: 1, text: "a".repeat(999) }, {
    compress: "br",
    executable: true,
  }).save();
  const seen = [];
  const count = (
    value,
  ) => (seen.push(value?.n), { ...value, n: (value?.n ?? 0) + 1 });
  await script.update("a.json", count).update("b.json", count).update(
    "b.json",
    count,
  ).save();
  const files = await load(path, { plugins });
  assertEquals([seen, files.get("a.json").n, files.get("b.json")], [
    [1, undefined, 1],
    2,
    { n: 2 },
  ]);
  assertEquals(files.stat("a.json").attributes, ["br", "base64", "executable"]);
  assertEquals(await script.update("a.json", (value) => value).save(), {
    changed: false,
  });
});

test("if a change throws, its error comes out and nothing is saved", async () => {
  const before = withSection("@@ a.json\n1\n");
  const path = file(before);
  const script = (await edit(path, { plugins })).set("b.json", 2).update(
    "a.json",
    () => {
      throw new RangeError("mine");
    },
  );
  await assertRejects(() => script.save(), RangeError, "mine");
  assertEquals([textOf(path), listing(dirname(path))], [before, ["tool.ts"]]);
});

const REFUSED = [
  ["a.json", "1", () => {}, "INVALID_ARGUMENT", "return the new value"],
  ["a.json", "1", () => Promise.resolve(1), "INVALID_ARGUMENT", "a promise"],
  ["a.json", "{\n,}", () => 1, "INVALID_CONTENT", "tool.ts:5 "],
  ["a.jsonc", "{}", () => ({ a: /a/ }), "INVALID_CONTENT", "a RegExp"],
  [
    "a.yaml",
    "a: 1234567890123456789",
    ({ a }) => ({ b: a }),
    "INVALID_CONTENT",
    "would be rounded",
  ],
];
for (const [name, text, change, code, why] of REFUSED) {
  test(`update() of ${name} refuses ${change}`, async () => {
    const script = await edit(file(withSection(`@@ ${name}\n${text}\n`)), {
      plugins,
    });
    await assertFails(() => script.update(name, change).save(), code, why);
  });
}

test("a plugin's patch is used and checked; one without is written whole", async () => {
  const withFormat = (more) => ({
    plugins: [(host) => host.addFormat("n", { write: String, ...more })],
  });
  const read = (text) => parseInt(text);
  const patch = (text, value) => text.replace(/\d+/, value);
  const next = (n) => n + 1;
  assertEquals(
    await after("a.n", "1 apple", next, withFormat({ read, patch })),
    bytes("2 apple"),
  );
  assertEquals(
    await after("a.n", "1 apple", next, withFormat({ read })),
    bytes("2"),
  );
  await assertFails(
    () => after("a.n", "1", next, withFormat({ read, patch: () => "7" })),
    "INVALID_CONTENT",
    "would not read as the new value",
  );
});

const COUNTER = `import { yaml } from "inlay";
import { edit } from "inlay/writer";
const script = await edit(import.meta, { plugins: [yaml()] });
await script.update("state.yaml", (state) => ({ runs: state.runs + 1 })).save();`;
const RUNNERS = RUNTIME === "bun"
  ? [["bun", "run"]]
  : [["deno", "run", "-A"], ["node", "--input-type=module"]];

test("twenty runs at once give 20", async () => {
  const at = project({
    "tool.js": withSection("@@ state.yaml\nruns: 0 # so far\n", COUNTER),
  });
  await Promise.all(
    Array.from(
      { length: 20 },
      () => succeed([...RUNNERS[0], "tool.js"], { cwd: at() }),
    ),
  );
  assertStringIncludes(textOf(at("tool.js")), "runs: 20 # so far");
});

for (const runner of RUNNERS) {
  test(`on ${runner[0]}, a script from stdin is told that it has no file`, async () => {
    const at = project();
    const before = listing(at());
    const { code, stderr } = await run([...runner, "-"], {
      cwd: at(),
      input: COUNTER,
    });
    assert(code !== 0);
    assertStringIncludes(stderr, "has no file of its own");
    assertEquals(listing(at()), before);
  });
}
