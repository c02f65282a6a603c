// A plain build is right, or says that it may not be.

import {
  assert,
  assertEquals,
  assertMatch,
  assertStringIncludes,
} from "@std/assert";
import { mkdirSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { linkPackages } from "../../tools/built.ts";
import { builtInlay, INLAY } from "../support/built.js";
import { folder, listing, textOf } from "../support/folder.js";
import { run, RUNTIME, succeed } from "../support/process.js";
import { withSection } from "../support/scripts.js";
import { built, packageOf, printed } from "./support.js";

const projectOf = (files) =>
  folder({ "package.json": '{ "type": "module" }', ...files });
const ESM = { type: "module" };

/** A module `a.js` or `a.cjs`, what the verdict says of it, and any other files. */
const DOUBTFUL = [
  ["a.js", "console.log(import.meta.dirname);", "asks where it is"],
  ["a.cjs", "const here = __dirname; exports.here = here;", "asks where it is"],
  ["a.js", 'console.log(import.meta.resolve("x"));', "asks where it is"],
  ["a.cjs", 'require.resolve("./a.cjs");', "asks where a module is"],
  ["a.js", "await import(process.argv[2]);", "imports what it computes"],
  ["a.cjs", '["./b.cjs"].map(require);', "passes require on"],
  [
    "a.js",
    'import { createRequire } from "node:module"; globalThis.r = createRequire(import.meta.url);',
    "passes require on",
  ],
  [
    "a.cjs",
    'eval("require")("./b.cjs");',
    "reaches require or import through eval",
  ],
  ["a.cjs", "delete require.cache.a;", "touches the state"],
  ["a.cjs", "if (!module.parent) console.log(1);", "touches the state"],
  ["a.cjs", "leaked = 1;", "needs sloppy mode"],
  ["a.js", 'import "./tool.js"; await 0;', "has a top-level await in a cycle"],
  [
    "a.js",
    "await 0;",
    "has a top-level await that a cycle of imports waits for",
    {
      "tool.js": 'import "./b.js";',
      "b.js": 'import "./c.js";',
      "c.js": 'import "./b.js"; import "./a.js";',
    },
  ],
  [
    "a.cjs",
    'require("module").prototype.require = () => {};',
    "touches the state",
  ],
  [
    "a.js",
    'import { Module as M } from "node:module"; Reflect.set(M.prototype, "require", String);',
    "touches the state",
  ],
  [
    "a.js",
    'import "two";',
    'imports "two", for which Bun takes another file',
    packageOf("two", { "a.js": "", "b.js": "" }, {
      exports: { bun: "./a.js", default: "./b.js" },
    }),
  ],
  [
    "a.js",
    'import a from "old"; a();',
    'imports the default of "old"',
    packageOf("old", {
      "index.js": "exports.__esModule = true; exports.default = () => {};",
    }),
  ],
];
for (const [name, code, says, more] of DOUBTFUL) {
  test(`the verdict is given for: ${code}`, async () => {
    const at = projectOf({
      "tool.js": `import "./${name}";`,
      [name]: "\n" + code,
      ...more,
    });
    const { path, stderr } = await built(at, { script: "tool.js" });
    assertStringIncludes(stderr.replace(":2: ", ":2 "), `  ${name}:2 ${says}`);
    assert(
      stderr.endsWith(`  inlay build tool.js -o ${path} --whole\n`),
      stderr,
    );
  });
}

test("a package's files get the same warnings as the project's, though most are not parsed", async () => {
  const rows = DOUBTFUL.filter(([, code, , more]) =>
    !more && !/tool\.js|leaked/.test(code)
  );
  await Promise.all(rows.map(async ([name, code, says]) => {
    const at = projectOf({
      "tool.js": `import "theirs/${name}";`,
      ...packageOf(
        "theirs",
        { [name]: `"use strict";\n${code}`, "b.cjs": "" },
        ESM,
      ),
    });
    assertStringIncludes(
      (await built(at, { script: "tool.js" })).stderr,
      `${name}:2 ${says}`,
    );
  }));
});

test("a refusal ends with the command for --whole, ready to paste", async () => {
  const at = projectOf({
    "my tool.cjs": "",
    "tool.js": 'import "./a.wasm";',
    "a.wasm": "",
  });
  for (
    const [script, word] of [["my tool.cjs", "'my tool.cjs'"], [
      "tool.js",
      "tool.js",
    ]]
  ) {
    const { code, stderr } = await builtInlay([
      "build",
      script,
      "-o",
      "out.mjs",
    ], { cwd: at() });
    assertEquals([code, stderr.trim().split("\n").at(-1)], [
      1,
      `  inlay build ${word} -o out.mjs --whole`,
    ]);
  }
});

test("--whole is offered only where it would help", async () => {
  const FAULTS = [
    [true, 'export * from "./b.js";'],
    [true, 'import "./with.cjs";'],
    [true, 'import "./a.css";'],
    [true, 'if (require("./with.cjs")) return;', "main.js", "{}"],
    [true, 'if (process.env.NEVER) await import("./absent.js");'],
    [false, 'import "./absent.js";'],
    [false, 'import "./with.cjs"; import "absent";'],
    [false, 'import { absent } from "./b.js"; absent();'],
    [false, 'import "./broken.js";'],
    [false, "const = 1;"],
    [false, "console.log({ a: 1, a: 2 }); import './twice.js';"],
    [false, "/*! __DATA__\n@@ a\n@@ a\n*/"],
  ];
  await Promise.all(
    FAULTS.map(async ([helps, code, name = "tool.js", manifest]) => {
      const at = projectOf({
        [name]: code,
        "b.js": "export const b = 1;",
        "with.cjs": "with (Math) PI;",
        "a.css": "",
        "broken.js": "const = 1;",
        "twice.js": "console.log({ a: 1, a: 2 });",
        ...manifest && { "package.json": manifest },
      });
      const { stderr } = await builtInlay(["build", name, "-o", "out.mjs"], {
        cwd: at(),
      });
      assertMatch(stderr, /^(inlay|Warning): /m);
      assertEquals(stderr.includes("--whole"), helps, `${code}\n${stderr}`);
    }),
  );
});

test("ordinary code and packages stay quiet", async () => {
  const at = projectOf({
    "tool.js":
      `import { createRequire } from "node:module"; import { fileURLToPath } from "node:url"; import "./a.cjs";
import { z } from "zod"; import { marked } from "marked"; import { Hono } from "hono";
const own = fileURLToPath(import.meta.url), require = createRequire(own);
if (process.argv[1] === own) console.log(typeof z, typeof marked, typeof Hono, require("./package.json").type);`,
    "a.cjs":
      'if (typeof require === "function" && require.main === module) console.log("main");',
  });
  mkdirSync(at("node_modules"));
  linkPackages(at(), ["zod", "marked", "hono"]);
  const { path, stderr } = await built(at, { script: "tool.js" });
  assert(!stderr.includes("--whole"), stderr);
  assertEquals(await printed(path), "object function function module\n");
});

const reading = (text) =>
  withSection(
    `@@ a\n${text}\n`,
    'import { load } from "inlay";\nexport const text = (await load(import.meta)).text("a").trim();',
  );
const JSX = "/** @jsxImportSource tiny */\n";
const DECORATED =
  "const mark = (_, { kind }) => void (globalThis.kind = kind); class A { @mark method() {} }";

/** What each project prints. */
const RIGHT = {
  "a neighbour and a package with the name of OUT": ["main neighbour package", {
    "main.ts": withSection(
      "@@ a\nmain\n",
      'import { load } from "inlay"; import { text } from "./tool.mjs"; import { text as theirs } from "other";\nconsole.log((await load(import.meta)).text("a").trim(), text, theirs);',
    ),
    "tool.mjs": reading("neighbour"),
    ...packageOf("other", { "tool.mjs": reading("package") }, {
      exports: "./tool.mjs",
    }),
  }],
  "decorators and a JSX pragma in every module": ["method a b", {
    "main.tsx":
      `${JSX}import { b } from "./b.tsx"; console.log(kind, <a />, b);`,
    "b.tsx": `${JSX}${DECORATED} export const b = <b />;`,
    ...packageOf("tiny", { "jsx.js": "export const jsx = (tag) => tag;" }, {
      ...ESM,
      exports: { "./jsx-runtime": "./jsx.js" },
    }),
  }],
  "an optional package that is absent": ["none none", {
    "main.ts":
      'import { get } from "./a.ts"; let own; try { await import("absent"); } catch { own = "none"; } console.log(own, await get().catch(() => "none"));',
    "a.ts": 'export const get = () => import("absent");',
  }],
  "an inner name that a module's member has too": ["1 2 3 4 5 6", {
    "main.ts": 'import { all } from "./b.js"; console.log(...all);',
    "a.js":
      "export const a = 1, b = 2, c = 3, d = 4, e = 5; export function f() { return 6; }",
    "b.js": `import * as lib from "./a.js";
function first() { const a = lib.a; return a; }
function second(b = 0) { return (() => lib["b"])() + b; }
function third() { try { throw 0; } catch (c) { return lib.c + c; } }
export const all = [first(), second(), third(), (function d() { return d && lib.d; })()];
for (const e of [0]) all.push(lib.e + e);
all.push((({ f }) => lib.f() + f)({ f: 0 }));`,
  }],
  "a package whose own source map has other names": ["1 2", {
    "main.ts": 'import both from "mapped"; console.log(...both());',
    ...packageOf("mapped", {
      // As from a bundler: its map says that `a2` was once `a`.
      "index.js":
        "module.exports = function () {\nvar\na\n= 1,\na2\n= 2; return [\na\n,\na2\n]; };\n//# source" +
        "MappingURL=index.map",
      "index.map": JSON.stringify({
        version: 3,
        sources: ["old.js"],
        sourcesContent: ["a"],
        names: [],
        mappings: ";;AAAA;;AAAA;;AAAA;;AAAA",
      }),
    }),
  }],
  "names and the text of functions": [
    "Thing Thing make make make default (config,{options}) 42",
    {
      "main.ts":
        `import * as a from "./a.js"; import other, * as b from "./b.js"; import { once } from "node:events"; import { Worker } from "node:worker_threads";
const [sent] = await once(new Worker(\`(\${b.work})()\`, { eval: true }), "message");
console.log(a.Thing.own, b.Thing.name, a.make.name, b.make.name, b.inner().name, other.name, /\\(.*?\\)/.exec(b.make)[0].replaceAll(" ", ""), sent);`,
      "a.js":
        "export const config = 1, options = 2; export class Thing { static own = Thing.name; } export function make() {}",
      "b.js": `import { Thing as Base } from "./a.js";
export class Thing extends Base { copy() { return new Thing(); } }
export const make = (config, { options }) => [config, options];
export function inner() { function make() {} return make; }
export function work() { const make = () => "42"; require("node:worker_threads").parentPort.postMessage(make()); }
export default () => {};`,
    },
  ],
};
for (const [what, [prints, files]] of Object.entries(RIGHT)) {
  test(`a build with ${what} is right`, async () => {
    const { path } = await built(projectOf(files), {
      script: Object.keys(files)[0],
    });
    assertEquals(await printed(path), prints + "\n");
  });
}

test("a package that looks for a missing file gets ENOENT, as from its source", async () => {
  const at = projectOf({
    "tool.ts": 'import code from "looker"; console.log(code);',
    ...packageOf("looker", {
      "index.js":
        'try { require("fs").readFileSync(__dirname + "/de.json"); } catch (error) { module.exports = error.code; }',
    }),
  });
  const { path } = await built(at);
  for (const runner of [["deno", "run", "-R"], ["bun"], ["node"]]) {
    assertEquals(await succeed([...runner, path]), "ENOENT\n");
  }
});

test("the default import of bun:sqlite is its class", async () => {
  const at = projectOf({
    "tool.ts": 'import "./a.ts";',
    "a.ts":
      'import Database, { Statement } from "bun:sqlite"; console.log(new Database().query("select 1") instanceof Statement);',
  });
  assertEquals(await succeed(["bun", (await built(at)).path]), "true\n");
});

test("unpack shows all the code, and a linked package's licence is kept", async () => {
  const at = folder({
    "app/package.json": "{}",
    "app/tool.ts": 'import { text } from "ours"; console.log(text);',
    "app/node_modules/.keep": "",
    "ours/package.json":
      '{ "name": "ours", "version": "1.0.0", "license": "MIT", "type": "module" }',
    "ours/LICENSE": "Copyright Us",
    "ours/index.js": reading("a section").replace(
      "\n",
      "\nglobalThis.hidden = 'a word';",
    ),
  });
  symlinkSync(at("ours"), at("app/node_modules/ours"));
  const { path } = await built(at, { script: "app/tool.ts" });
  assertStringIncludes(textOf(path), "// ours 1.0.0:\n// Copyright Us");

  const out = folder();
  await succeed([...INLAY, "unpack", path, "-o", out()]);
  const all = listing(out()).filter((name) => name.includes(".")).map((name) =>
    textOf(out(name))
  ).join();
  for (
    const text of [
      "console.log(text)",
      'globalThis.hidden = "a word"',
      "a section",
      "Copyright Us",
      "EXTRACT_REFUSED",
      "DUPLICATE_NAME",
    ]
  ) {
    assert(all.includes(text), text);
  }
});

test("a built file keeps its entries under another bundler, or if it is large, says why it has not", async () => {
  for (
    const [filler, says] of [["", /^kept\n$/], [
      "filler\n".repeat(200_000),
      /it was made by inlay build, and a bundler/,
    ]]
  ) {
    const code = reading(`kept\n@@ b\n${filler}`).replace(
      ".trim();",
      ".trim(); console.log(text);",
    );
    const { path } = await built(projectOf({ "tool.ts": code }));
    const out = folder()("again");
    await succeed(
      RUNTIME === "bun"
        ? ["bun", "build", "--compile", path, "--outfile", out]
        : ["deno", "bundle", "--quiet", path, "-o", `${out}.mjs`],
      { cwd: folder()() },
    );
    const { stdout, stderr } = await run(
      RUNTIME === "bun" ? [out] : ["deno", "run", `${out}.mjs`],
    );
    assert(says.test(stdout + stderr), (stdout + stderr).slice(-500));
  }
});
