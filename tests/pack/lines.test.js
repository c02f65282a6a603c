// A packed script in a repository: short lines, small diffs, and formatters.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { builtInlay, INLAY, packed, RUN } from "../support/built.js";
import { file, folder, put, textOf } from "../support/folder.js";
import { succeed } from "../support/process.js";
import { withSection } from "../support/scripts.js";

const ENTRIES =
  "@@ a.json\n1\n@@ a.yaml\n2\n@@ a.toml\na = 3\n@@ a.csv\na\n4\n@@ a.jsonc\n[5,]\n";
const reading = (plugins) =>
  withSection(
    ENTRIES,
    `import { load, ${plugins} } from "inlay";
const files = await load(import.meta, { plugins: [${
      plugins.map((name) => `${name}()`)
    }] });
console.log(JSON.stringify(files.all()));`,
  );

/** The lines from Inlay's first to its last. */
const blockOf = (path) =>
  /^\/\/ Inlay [^]*^\/\/ End of Inlay/m.exec(textOf(path))[0];

const EVERYTHING = withSection(
  ENTRIES,
  `import * as inlay from "inlay";
import * as plugin from "inlay/plugin";
import * as record from "inlay/record";
import * as serve from "inlay/serve";
import * as template from "inlay/template";
import * as writer from "inlay/writer";
import {
${
    Array.from(
      { length: 30 },
      (_, i) => `  load   as  loadUnderAnotherName${i},\n`,
    ).join("")
  }} from 'inlay';
import "node:os";
console.log([inlay, plugin, record, serve, template, writer, loadUnderAnotherName0].length);`,
);

test("no line is over 500 characters, and unpack gives the script back", async () => {
  for (const name of ["tool.ts", "tool.mjs"]) {
    const path = await packed(file(EVERYTHING, name), name);
    assertEquals(textOf(path).match(/^.{501}/m), null);
    assertEquals(await succeed([...RUN, path]), "7\n");
    if (name === "tool.ts") await succeed(["deno", "check", path]);
    await succeed([...INLAY, "unpack", path, "-o", path]);
    assertEquals(textOf(path), EVERYTHING);
  }
});

for (
  const order of [["trim", "json", "yaml", "toml", "csv", "jsonc"], [
    "toml",
    "csv",
    "json",
    "yaml",
    "jsonc",
  ]]
) {
  test(`each plugin only adds to a packed script: ${order}`, async () => {
    const at = folder();
    let before = [];
    for (const count of order.keys()) {
      put(at("source.ts"), reading(order.slice(0, count + 1)));
      await succeed([...INLAY, "pack", at("source.ts"), "-o", at("tool.ts")]);
      const lines = blockOf(at("tool.ts")).split("\n");
      // The signature, the table of exports, the checksum, and the ends of the compressed text.
      const changed = before.filter((line) => !lines.includes(line));
      assert(
        changed.length <= 5,
        `${order[count]} changed ${changed.length} of ${before.length} lines`,
      );
      before = lines;
    }
    assertEquals(JSON.parse(await succeed([...RUN, at("tool.ts")])), {
      "a.json": 1,
      "a.yaml": 2,
      "a.toml": { a: 3 },
      "a.csv": [{ a: "4" }],
      "a.jsonc": [5],
    });
    assertStringIncludes(
      (await builtInlay(["pack", at("tool.ts"), "-o", at("tool.ts")])).stderr,
      "nothing to change",
    );
  });
}

const FORMATTERS = [["biome", "format", "--write"], ["prettier", "--write"], [
  "deno",
  "fmt",
], ["bun", "fmt"]];

for (const formatter of FORMATTERS) {
  test(`${formatter[0]} leaves Inlay's lines and the entries whole`, async () => {
    const at = folder({ "source.ts": reading(["json", "yaml"]) });
    await succeed([...INLAY, "types", "source.ts"], { cwd: at() });
    const scripts = { "a.ts": "pack", "b.mjs": "pack", "c.mjs": "build" };
    for (const [name, command] of Object.entries(scripts)) {
      await succeed([...INLAY, command, "source.ts", "-o", name], {
        cwd: at(),
      });
      const [block, prints] = [
        blockOf(at(name)),
        await succeed([...RUN, at(name)]),
      ];
      await succeed([...formatter, name], { cwd: at() });
      assertEquals(blockOf(at(name)), block);
      assertEquals(await succeed([...RUN, at(name)]), prints);
    }
    await succeed([...INLAY, "check", ...Object.keys(scripts)], { cwd: at() });
  });
}

test("it runs and unpacks after a checkout with CRLF", async () => {
  const source = reading(["json", "yaml"]);
  const path = await packed(file(source));
  const prints = await succeed([...RUN, path]);
  put(path, textOf(path).replaceAll("\n", "\r\n"));
  assertEquals(await succeed([...RUN, path]), prints);
  assertStringIncludes(
    (await builtInlay(["pack", path, "-o", path])).stderr,
    "nothing to change",
  );
  await succeed([...INLAY, "unpack", path, "-o", path]);
  assertEquals(textOf(path), source.replaceAll("\n", "\r\n"));
});
