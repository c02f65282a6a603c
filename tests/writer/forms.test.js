// What the writer makes of hard content, and that the same bytes come back.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { json, load, trim, yaml } from "inlay";
import { edit } from "inlay/writer";
import { folder, put, textOf } from "../support/folder.js";
import {
  CONFIG,
  linked,
  RUNTIMES,
  script,
  succeed,
} from "../support/process.js";
import { seeded } from "../support/random.js";
import {
  assertFails,
  bytes,
  SAVED_AS,
  toBase64,
  withSection,
} from "../support/scripts.js";

const fresh = (options) => edit(folder()("tool.ts"), options);
const PNG = bytes(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==",
  "base64",
);

// The content, its attributes, and the lines under the header.
const HARD = {
  "CSS with comments": ["/* a */\nb {}\n", "escaped", "/* a *\\/\nb {}\n"],
  "a glob": ["**/*.ts\n", "escaped", "**\\/*.ts\n"],
  "a Makefile": [
    "all:\n\t@cc $< \\\n\t  -o $@\n",
    "indent=tab",
    "all:\n\t@cc $< \\\n\t  -o $@\n",
  ],
  "a patch": [
    "@@ -1 +1 @@\n \n-a\n",
    "escaped",
    "\\@@ -1 +1 @@\n\\u{20}\n-a\n",
  ],
  "a .bat file": ["@echo off\r\ncd C:\\x\r\n", "crlf", "@echo off\ncd C:\\x\n"],
  "mixed line ends": ["a\r\nb\nc\r", "noeol, escaped", "a\\u{d}\nb\nc\\u{d}\n"],
  "Markdown with two trailing spaces": [
    "a  \nb\n",
    "escaped",
    "a \\u{20}\nb\n",
  ],
  "HTML with a script": [
    "<script></SCRIPT>\n",
    "escaped",
    "<script><\\/SCRIPT>\n",
  ],
  "minified JSON with no final newline": [
    '{"a":"\\/"}',
    "noeol",
    '{"a":"\\/"}\n',
  ],
  "backslashes beside escapes": [
    "*/ \\d \\/ \\u{1} \\\\\n",
    "escaped",
    "*\\/ \\d \\\\/ \\\\u{1} \\\\\\\n",
  ],
  "an empty file": ["", "", ""],
  "a byte-order mark": ["\ufeffa\n", "escaped", "\\u{feff}a\n"],
  "a UTF-16 file": [SAVED_AS["UTF-16LE"]("a\n"), "base64", "//5hAAoA\n"],
  "a PNG": [PNG, "base64", toBase64(PNG).replace(/.{1,76}/g, "$&\n")],
  "a script with a section of its own": [
    withSection("@@ a\n"),
    "escaped",
    "// code\n/*! __DATA__\n\\@@ a\n*\\/\n",
  ],
};
for (const [name, [content, attributes, lines]] of Object.entries(HARD)) {
  test(`the writer keeps ${name}`, async () => {
    const source = (await fresh()).setRaw("f", content).render();
    assertEquals(
      source,
      `/*! __DATA__\n@@ f${attributes && ` (${attributes})`}\n${lines}*/\n`,
    );
    assertEquals((await load({ source })).bytes("f"), bytes(content));
  });
}

const PIECES = [
  ..."\n\n\r\t \"'`/*\\@(),#aé😀\x1b\x7f\x85\xa0\u2028\u202e\u200b\u3000\ufeff\ufffd",
  ...[
    "\r\n",
    "*/",
    "@@",
    "@@ ",
    "</script",
    "</ScRiPt>",
    "\\u{41}",
    "u{41}",
    "${",
    "e\u0301",
  ],
  ...[
    "/*! __DATA__\n",
    "*/ throw 1; /*",
    "-1 +1 @@",
    " (base64)",
    "@jsxImportSource x",
    "<!--",
  ],
  ...[
    "//# sourceMappingURL=x",
    "@ts-nocheck",
    "deno-lint-ignore",
    "@deno-types=x",
  ],
];
const NAME_PIECES = PIECES.filter((piece) => !/\p{Cc}/u.test(piece));

for (const seed of [1, 2, 3]) {
  test(`any names and bytes come back, and stay data (seed ${seed})`, async () => {
    const random = seeded(seed);
    const entries = new Map(Array.from({ length: 1500 }, () => [
      (random.text(NAME_PIECES, 4) || "a").normalize(),
      random.below(8)
        ? bytes(random.text(PIECES, 12))
        : random.bytes(random.below(200)),
    ]));
    const path = folder()("tool.ts");
    put(
      path,
      linked(
        `import { load } from "inlay";\n\nconsole.log(String((await load(import.meta)).names().length));\n`,
      ),
    );
    const write = async () => {
      const draft = await edit(path);
      for (const [name, content] of entries) {
        draft.setRaw(name, content, { compress: random.below(2) });
      }
      return await draft.save();
    };
    assertEquals([await write(), await write()], [{ changed: true }, {
      changed: false,
    }]);

    const files = await load(path);
    assertEquals(
      new Map(files.names().map((name) => [name, files.bytes(name)])),
      entries,
    );
    for (const runtime of RUNTIMES) {
      assertEquals(
        await succeed(script(path, [], runtime)),
        `${entries.size}\n`,
      );
    }
    const before = textOf(path);
    await succeed(["deno", "fmt", "--no-config", "--line-width=200", path]);
    assertEquals(textOf(path), before);
    await succeed(["deno", "lint", ...CONFIG, path]);
  });
}

test("compress is used only where it makes the entry smaller", async () => {
  const draft = await fresh();
  const contents = {
    short: "abc\n",
    long: "abc\n".repeat(500),
    noise: seeded(4).bytes(2000),
  };
  for (const [name, content] of Object.entries(contents)) {
    draft.setRaw(name, content, { compress: true });
  }
  const files = await load({ source: draft.render() });
  assertEquals(
    Object.keys(contents).map((name) => files.stat(name).attributes),
    [[], ["gzip", "base64"], ["base64"]],
  );
  assertEquals(files.text("long"), contents.long);
});

test("set() is the inverse of get(), with the same text for the same value", async () => {
  const plugins = [trim(), json(), yaml()];
  const written = async (value) =>
    (await fresh({ plugins })).set("a.json", value).set("a.yaml", value).set(
      "a.txt",
      "x",
    ).render();
  const source = await written({ b: ["*/", "no"], a: null });
  assertEquals(await written({ a: null, b: ["*/", "no"] }), source);
  assertStringIncludes(source, '{\n  "a": null,\n  "b": [\n    "*\\/",');
  const value = { a: null, b: ["*/", "no"] };
  assertEquals({ ...(await load({ source }, { plugins })).all() }, {
    "a.json": value,
    "a.txt": "x",
    "a.yaml": value,
  });
});

test("own write steps run in order, then the plugins' in reverse", async () => {
  const step = (mark) => (text) => text + mark;
  const plugin = (mark) => (host) => host.addFormat("x", { write: step(mark) });
  const draft = await fresh({ plugins: [plugin("1"), plugin("2")] });
  draft.addFormat("x", step("a")).addFormat("x", step("b")).set("f.x", "");
  assertStringIncludes(draft.render(), "\nab21\n");
});

test("a plugin's encoding is applied, with base64 over it if need be", async () => {
  const flip = (bytes) => bytes.map((byte) => ~byte);
  const plugins = [
    (host) => host.addEncoding("flip", { encode: flip, decode: flip }),
  ];
  const source = (await fresh({ plugins })).setRaw("a", "x", {
    encoding: "flip",
  }).render();
  assertStringIncludes(source, "@@ a (flip, base64)\n");
  assertEquals((await load({ source }, { plugins })).text("a"), "x");
});

test("bytes that the caller changes after setRaw() are not what is stored", async () => {
  const content = bytes("a\n");
  const draft = (await fresh()).setRaw("a", content);
  content.fill(0x62);
  assert(draft.render().includes("@@ a\na\n"));
});

const cycle = {};
cycle.self = cycle;
const REFUSED = {
  "an empty name": ["", "x", "INVALID_ARGUMENT"],
  "a name with a line end": ["a\nb", "x", "INVALID_ARGUMENT"],
  "an object with no format": ["a.toml", {}, "INVALID_ARGUMENT"],
  "half a surrogate pair": ["a", "\ud800", "INVALID_ARGUMENT"],
  "NaN as JSON": ["a.json", [NaN], "INVALID_CONTENT"],
  "a Map as JSON": ["a.json", new Map([[1, 2]]), "INVALID_CONTENT"],
  "a cycle as JSON": ["a.json", cycle, "INVALID_CONTENT"],
  "a cycle as YAML": ["a.yaml", cycle, "LIMIT"],
};
for (const [what, [name, value, code]] of Object.entries(REFUSED)) {
  test(`set() refuses ${what}`, async () => {
    const draft = await fresh({ plugins: [json(), yaml()] });
    await assertFails(() => draft.set(name, value), code, "Cannot store");
  });
}
