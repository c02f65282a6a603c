// A built script does what its project did. What the project prints on Deno is right.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { builtInlay, project } from "../support/built.js";
import { folder, put, textOf } from "../support/folder.js";
import { succeed } from "../support/process.js";
import { withSection } from "../support/scripts.js";
import { serveRegistry } from "../support/server.js";
import { built, packageOf, printed } from "./support.js";

const reading = (text) =>
  withSection(
    `@@ a.txt\n\t${text} </script> \n`,
    'import { load } from "inlay";\nexport const text = (await load(import.meta)).text("a.txt");',
  );

const PROJECTS = {
  "neighbours, packages, JSON and text": {
    "tool.ts": `import twice, { type Kind, name as called } from "./a.ts";
import * as old from "old";
import { modern } from "modern/deep";
import data from "./data.json" with { type: "json" };
import words from "./words.txt" with { type: "text" };
import { basename } from "node:path";
const kind: Kind = 2;
console.log(twice(kind), twice.name, called, old.default.value, modern, data.a, words, basename("/a/b"));`,
    "a.ts":
      'export type Kind = number; export const name = "a"; export default function double(n: Kind) { return 2 * n; }',
    "data.json": '{ "a": 1 }',
    "words.txt": "a `b`",
    ...packageOf("old", {
      "index.js": 'exports.value = require("path").sep + require("./b.json");',
      "b.json": "7",
    }),
    ...packageOf("modern", { "x.js": "export const modern = true;" }, {
      type: "module",
      exports: { "./deep": "./x.js" },
    }),
  },
  "order, effects, top-level await and a lazy import": {
    "tool.ts": `console.log("main");
import "./a.ts";
import "quiet";
const { late } = await import("./late.ts");
console.log(late, import.meta.main !== false);`,
    "a.ts": 'import "./b.ts"; console.log("a", import.meta.main);',
    "b.ts":
      'await new Promise((done) => setTimeout(done, 1)); console.log("b");',
    "late.ts": 'console.log("late"); export const late = 1;',
    ...packageOf("quiet", {
      "index.js": 'import "../../a.ts"; console.log("effect");',
    }, { type: "module", sideEffects: false }),
  },
  "live bindings": {
    "tool.ts": `import { add, count } from "./count.ts";
import * as all from "./count.ts";
add();
console.log(count, JSON.stringify({ count }), all.count, ((count) => count)(9));`,
    "count.ts":
      "export let count = 0; export function add() { [count] = [count + 1]; }",
  },
  "a cycle through the main script": {
    "tool.ts": `import { early, later, word } from "./a.ts";
export function greet() { return "hello " + word(); }
export let state = 1;
state++;
export default [state];
console.log(early, later());`,
    "a.ts": `import list, { greet, state } from "./tool.ts";
export function word() { return "you"; }
export const early = greet();
export const later = () => state + " " + list;`,
  },
  "a section in each module": {
    "tool.ts": withSection(
      "@@ a.txt\nmain\n",
      `import { InlayError, load } from "inlay";
import { fail, text as mine } from "./a.ts";
import { text as theirs } from "theme";
console.log(JSON.stringify([mine, theirs, (await load(import.meta)).text("a.txt")]));
console.log(await fail().catch((error) => error instanceof InlayError && error.line));`,
    ),
    "a.ts":
      'import { json } from "inlay";\nexport const fail = async () => (await load(import.meta.url, { plugins: [json()] })).get("b.json");\n' +
      reading("neighbour").replace("*/", "@@ b.json\n{,\n*/"),
    ...packageOf("theme", { "index.js": reading("package") }, {
      type: "module",
    }),
  },
  "package.json, read in each usual way": {
    "tool.ts": `import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import old from "old";
import { versions } from "modern";
const require = createRequire(import.meta.url);
console.log(old, versions.join(), require("old"), typeof require("node:os").EOL);
console.log(JSON.parse(readFileSync(new URL("./package.json", import.meta.url), "utf8")).type);`,
    ...packageOf("old", {
      "lib/a.js":
        `var fs = require("fs"), path = require("path"), root = path.join(__dirname, "..");
module.exports = JSON.parse(fs.readFileSync(path.resolve(root, "package.json"))).version + require(__dirname + "/../package.json").name;`,
    }, { main: "lib/a.js" }),
    ...packageOf("modern", {
      "index.js": `import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
const __dirname = dirname(fileURLToPath(import.meta.url));
const require = createRequire(import.meta.url);
export const versions = [JSON.parse(await readFile(join(__dirname, "package.json"), "utf8")).version, require("./package.json").name];
const find = (from, name) => readFile(new URL(name, from), "utf8");
versions.push(JSON.parse(await find(import.meta.url, "package.json")).name);`,
    }, { type: "module" }),
  },
  "JSX, an enum and exports passed on": {
    "deno.json":
      '{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": "tiny" }, "imports": { "tiny/jsx-runtime": "./jsx.ts", "@/": "./lib/" } }',
    "jsx.ts": "export const jsx = (tag: string) => tag;",
    "lib/a.tsx": "export const a = <a />;",
    "tool.tsx":
      'import { a } from "@/a.tsx";\nexport { a as b } from "@/a.tsx";\nenum E { A }\nconsole.log(a, <b />, E[0]);',
  },
};

for (const [what, files] of Object.entries(PROJECTS)) {
  test(`a project with ${what} prints the same when built`, async () => {
    const at = project(files);
    const script = Object.keys(files).find((name) => name.startsWith("tool."));
    const prints = await succeed(["deno", "run", "-A", script], { cwd: at() });
    for (const name of ["tool.mjs", "tool.ts"]) {
      const { path, stderr } = await built(at, { script, name });
      assertEquals(await printed(path), prints);
      // One project has an entry that is broken on purpose.
      assert(!/Warning(?!: a\.ts:9: "b\.json")/.test(stderr), stderr);
    }
  });
}

test("paths in tsconfig.json count", async () => {
  const at = project({
    "tsconfig.json":
      '{ "compilerOptions": { "paths": { "~/*": ["./src/*"] } } }',
    "src/a.ts": "export const a = 'found';",
    "tool.ts": 'import { a } from "~/a";\nconsole.log(a);',
  });
  assertEquals(await printed((await built(at)).path), "found\n");
});

test("an external stays an import, in its turn, live and lazy", async () => {
  const at = project({
    "tool.ts":
      'import { read } from "./a.ts";\nconsole.log(read());\nif (!read) await import("./never.ts");',
    "a.ts":
      'import "./b.ts"; import add, { n } from "theirs/x.js"; export const read = () => (add(), String(n));',
    "b.ts": 'console.log("first");',
    "never.ts": 'import "missing"; import { a } from "node:missing"; a();',
  });
  const { path } = await built(at, {
    flags: ["--external", "theirs", "--external", "missing"],
  });
  const theirs = packageOf("theirs", {
    "x.js":
      'console.log("second"); export let n = 0; export default () => n++;',
  }, { type: "module" });
  for (
    const [name, text] of Object.entries({ ...theirs, "package.json": "{}" })
  ) put(join(dirname(path), name), text);
  assertEquals(await printed(path), "first\nsecond\n1\n");
});

test("https:, jsr: and npm: come from Deno, with no node_modules", async () => {
  await using server = serveRegistry({
    "/web/a.ts": 'export { text } from "./b.ts";',
    "/web/b.ts": reading("remote"),
  });
  const at = folder({
    "tool.ts": `import { text } from "${server.url}/web/a.ts";
import { n } from "jsr:@scope/name@1";
import ejs from "npm:ejs@3.1.10";
import { parse } from "npm:@babel/parser@7.29.21";
console.log(text.trim(), String(n), ejs.render("<%= 1 %>"), parse("1").type);`,
  });
  const { path } = await built(at, { env: { JSR_URL: server.url } });
  await server.close();
  assertEquals(await printed(path), "remote </script> 5 1 File\n");
  for (
    const line of [
      "// Package: jsr:@scope/name 1.0.0",
      "// Package: ejs 3.1.10, Apache-2.0",
      "// Copyright The Scope.",
    ]
  ) {
    assertStringIncludes(textOf(path), line);
  }
});

const FAULTS = [
  [
    { "tool.ts": '\nimport "missing";' },
    'tool.ts:2: Could not resolve "missing"',
  ],
  [{ "a.ts": '\n\nimport "./missing.ts";' }, "a.ts:3: Could not resolve"],
  [
    { "tool.ts": '\nimport { b } from "./a.ts"; b();', "a.ts": "export {};" },
    "tool.ts:2: No matching export",
  ],
  [
    { "tool.ts": '\nimport { lod } from "inlay"; lod();' },
    "tool.ts:2: No matching export",
  ],
  [
    { "a.ts": '\nimport "./b.node";', "b.node": "" },
    "a.ts:2: This is a native addon",
  ],
  [{ "a.ts": '\nrequire("bindings")("b");' }, "a.ts:2 loads a native addon"],
  [{ "a.ts": "\nconst = import.meta;" }, "a.ts:2 has a syntax error"],
];
for (const [files, message] of FAULTS) {
  test(`build writes nothing, and says: ${message}`, async () => {
    const at = project({ "tool.ts": 'import "./a.ts";', ...files });
    const { code, stderr } = await builtInlay([
      "build",
      "tool.ts",
      "-o",
      "out.mjs",
    ], { cwd: at() });
    assertEquals([code, existsSync(at("out.mjs"))], [1, false]);
    assertStringIncludes(stderr, message);
  });
}

test("what may fail later gets a warning with its place", async () => {
  const at = project({
    "tool.ts": 'import "./a.ts";\nexport const later = (name) => import(name);',
    "a.ts": `import { join } from "node:path";
export const uses = (name) => [
  require(name),
  new URL("./data.bin", import.meta.url),
  join(import.meta.dirname, name),
  new Worker(new URL("./worker.ts", import.meta.url)),
];
globalThis.uses = uses;`,
    "data.bin": "",
    "worker.ts": "",
  });
  const { stderr } = await built(at);
  assertEquals(stderr.match(/(?<=^ {2})\S+:\d+ \w+/gm).sort(), [
    "a.ts:3 imports",
    "a.ts:4 asks",
    "a.ts:5 asks",
    "a.ts:6 asks",
    "tool.ts:2 imports",
  ]);
});
