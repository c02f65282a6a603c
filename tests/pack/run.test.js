// A packed script, alone in an empty folder, in every way that it can be run.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { PRINTS, sample } from "../package/sample.js";
import { builtInlay, PACKAGE, packed, RUN } from "../support/built.js";
import {
  bytesOf,
  file,
  folder,
  isExecutable,
  listing,
  put,
  textOf,
} from "../support/folder.js";
import {
  linked,
  ROOT,
  run,
  RUNTIME,
  script,
  succeed,
} from "../support/process.js";
import { withSection } from "../support/scripts.js";
import { listen } from "../support/server.js";

/** Runs in the script's folder, with a cache that has nothing. */
function alone(command, path, options) {
  const env = { DENO_DIR: folder()() };
  return succeed(command, { cwd: dirname(path), env, ...options });
}

test("it runs by path and from stdin", async () => {
  const path = await packed(file(sample()));
  assertEquals(await alone([...RUN, path], path), PRINTS);
  assertEquals(
    await alone([...RUN, "-"], path, { input: textOf(path) }),
    PRINTS,
  );
  assertEquals(listing(dirname(path)), ["tool.ts"]);
});

test("with a shebang it comes out executable, and runs so", async () => {
  const source = file(`#!/usr/bin/env -S ${RUN.join(" ")}\n${sample()}`);
  for (const name of ["tool", "tool.ts", "tool.mjs"]) {
    const path = await packed(source, name);
    assertEquals(await alone([path], path), PRINTS);
  }
  assert(!isExecutable(await packed(file(sample()))));
});

test(
  "it runs from a URL",
  { skip: RUNTIME !== "deno" && "Deno only" },
  async () => {
    const path = await packed(file(sample()));
    const headers = { "content-type": "text/typescript" };
    await using server = listen(() => new Response(bytesOf(path), { headers }));
    assertEquals(await alone([...RUN, `${server.url}/tool.ts`], path), PRINTS);
  },
);

test("hello.ts packs to under 65 KB, and as JavaScript runs on Node too", async () => {
  const hello = join(ROOT, "examples/hello.ts");
  const prints = await succeed(script(hello));
  for (const name of ["hello.ts", "hello.js", "hello.mjs"]) {
    const path = await packed(hello, name);
    assert(statSync(path).size < 65_000, `${statSync(path).size} bytes`);
    assertEquals(await alone([...RUN, path], path), prints);
    if (name !== "hello.ts") {
      assertEquals(await alone(["node", path], path), prints);
    }
  }
});

test("every entry point packs, and so does what loads on demand", async () => {
  const source = file(withSection(
    "@@ a.html\n$(a)\n@@ b.toml\nb = 1\n@@ c.csv\nc\n2\n@@ d.jsonc\n[3,]\n@@ GET https://example.test/\nHTTP/1.1 200 OK\n\nfour\n",
    `import { combine, csv, InlayError, jsonc, load, toml, yaml } from "inlay";
import { expectText } from "inlay/plugin";
import { record } from "inlay/record";
import { serve } from "inlay/serve";
import { render } from "inlay/template";
import { edit } from "inlay/writer";

const plugins = [toml(), csv(), jsonc(), yaml()];
const files = combine({ own: await load(import.meta, { plugins, preferFilesystem: "./none" }) });
await (await edit("made.pl", { plugins })).set("e.yaml", { e: 5 }).save();
const tape = await record(import.meta);
console.log(JSON.stringify([
  render(files, "a.html", { a: "<" }),
  ["b.toml", "c.csv", "d.jsonc"].map((name) => files.get(name)),
  await (await fetch("https://example.test/")).text(),
  (await load("made.pl", { plugins })).get("e.yaml"),
  (await serve(files, { root: "" })(new Request("http://localhost/a.html"))).status,
  (await files.extract("out", { only: "a.html" })).written,
  await (async () => expectText(1))().catch((error) => error instanceof InlayError),
]));
await tape.close();`,
  ));
  for (const runner of [RUNTIME === "deno" ? [...RUN, "-RW"] : RUN, ["node"]]) {
    const path = await packed(source, "tool.mjs");
    assertEquals(JSON.parse(await alone([...runner, path], path)), [
      "&lt;\n",
      [{ b: 1 }, [{ c: "2" }], [3]],
      "four\n",
      { e: 5 },
      200,
      ["a.html"],
      true,
    ]);
  }
});

test("the packed YAML reader, which is cut down, reads as the whole one does", async () => {
  const entries = [
    "%YAML 1.1\n%TAG !e! tag:example.test,2000:\n---\n- !e!x &a { b: [1, 'c', \"\\u00e9\"], ? d }\n- <<: *a # note\n- >-\n  e\n\n  f\n- !!binary AQI=\n- [g: 2024-01-02]\n...",
    "a:\n\tb: 1",
    "a: [1",
    "a\n---\nb",
    "",
  ].map((text, i) => `@@ ${i}.yaml\n${text}\n`).join("");
  const code = `import { load, yaml } from "inlay";
const files = await load(import.meta, { plugins: [yaml()] });
for (const name of files.names()) {
  try { console.log(JSON.stringify(files.get(name))); }
  catch (error) { console.log(error.message.replace(/\\S+:\\d+/, "")); }
}`;
  const source = file(withSection(entries, code));
  const whole = await succeed(script(file(linked(textOf(source)))));
  assertEquals(await succeed([...RUN, await packed(source)]), whole);
});

test("it holds only what the script imports, and says so of the rest", async () => {
  const path = await packed(
    file(withSection("", 'import { load } from "inlay";\nload(import.meta);')),
  );
  assert(!/Licence: (?!Inlay|@std)|trailing comma/.test(textOf(path)));
  put(
    path,
    textOf(path).replace("{ load }", "{ load, yaml }").replace(
      "load(",
      "yaml();load(",
    ),
  );
  assertStringIncludes(
    (await run([...RUN, path])).stderr,
    "packed without yaml; run inlay pack",
  );
  await builtInlay(["pack", path, "-o", path]);
  await succeed([...RUN, path]);
  assertStringIncludes(textOf(path), "// Licence: yaml, ISC. Copyright");
});

test("new makes a script that runs, and never overwrites", async () => {
  const at = folder({ "mine.ts": "mine" });
  for (const name of ["a.ts", "b.mjs"]) {
    assertEquals((await builtInlay(["new", at(name)])).code, 0);
    assertStringIncludes(await succeed([...RUN, at(name)]), "8080");
  }
  await builtInlay(["new", at("c")]);
  assertStringIncludes(await succeed([at("c")]), "8080");
  const { code, stderr } = await builtInlay(["new", at("mine.ts")]);
  assertEquals([code, textOf(at("mine.ts"))], [1, "mine"]);
  assertStringIncludes(stderr, "it exists");
});

test("the code that a usual start compiles is about 8 KB", () => {
  const { loader, quick } = JSON.parse(
    textOf(join(PACKAGE, "pkg/parts.json")),
  );
  const reader = quick.parts[quick.exports.inlay.load];
  assertEquals(reader.imports, []);
  const size = loader.length + reader.code.length;
  assert(size < 8.25 * 1024, `${size} bytes`);
});
