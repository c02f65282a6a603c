// Both builds read a project as its runtimes do: what the source prints, the result prints.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { cpSync } from "node:fs";
import { basename, dirname } from "node:path";
import { test } from "node:test";
import { built, packageOf } from "../build/support.js";
import { builtInlay, PACKAGE, packed } from "../support/built.js";
import { folder, textOf } from "../support/folder.js";
import { RUNTIME, succeed } from "../support/process.js";
import { SAVED_AS, withSection } from "../support/scripts.js";
import { COMMANDS, printedBy, RUNTIMES, takeAway } from "../whole/support.js";

const KINDS = [[], ["--whole"]];
const ESM = { "package.json": '{ "type": "module" }' };
const json = JSON.stringify;
const factory = (name, more) =>
  json({ compilerOptions: { jsx: "react", jsxFactory: name }, ...more });
const JSX =
  'const a = () => "a", b = () => "b", React = { createElement: () => "none" }; console.log(<p />);';
const DECORATED =
  "function mark(_: any, key: any) { console.log(typeof key); } class A { @mark m() {} }";

/** The runtime whose rule it is, and the files. The first is the main script. */
const PROJECTS = {
  "modules of its own that are named like Inlay's": ["bun", {
    "main.ts":
      'import { trim } from "./inlay-utils/mod.ts"; import { json } from "./inlay/mod.ts"; import { load } from "inlay"; console.log(trim, json, load);',
    "inlay-utils/mod.ts": 'export const trim = "a";',
    "inlay/mod.ts": 'export const json = "b";',
    "own.ts": 'export const load = "c";',
    "tsconfig.json": json({
      compilerOptions: { paths: { inlay: ["./own.ts"] } },
    }),
  }],
  "a resolve of its own": ["deno", {
    "main.js": 'import "./a.js";',
    "a.js":
      'const resolve = () => "data:text/javascript,export default 2"; console.log(String((await import(resolve(import.meta.dirname, "b.js"))).default));',
    "b.js": "export default 3;",
    ...ESM,
  }],
  "a CommonJS main script with import.meta in a comment": ["node", {
    "main.js":
      '// No import.meta here.\n"use strict";\nexports.a = 1;\nif (require.main === module) console.log(require("node:path").sep, require("./b"), String(module.exports.a));',
    "b.js": 'module.exports = "b";',
    "package.json": "{}",
  }],
  "an ES module that asks whether it has require": ["node", {
    "main.js": "console.log(typeof require, typeof module);",
    ...ESM,
  }, ["deno", "node"]],
  "import.meta.main": ["deno", {
    "main.ts":
      'const { main } = import.meta; if (import.meta.main) console.log("main", String(main));',
  }],
  "the settings of its workspace's root": ["deno", {
    "apps/a/main.tsx": JSX + DECORATED,
    "apps/a/deno.json": json({ compilerOptions: { jsxFactory: "b" } }),
    "deno.json": json({
      workspace: ["./apps/*"],
      compilerOptions: {
        jsx: "react",
        jsxFactory: "a",
        experimentalDecorators: true,
      },
    }),
  }],
  "a deno.json above it that does not list it": ["deno", {
    "a/main.tsx": JSX,
    "a/deno.json": "{}",
    "deno.json": factory("a"),
  }],
  "a deno.json with options, and a tsconfig.json": ["deno", {
    "main.tsx": JSX,
    "deno.json": factory("a"),
    "tsconfig.json": factory("b"),
  }],
  "a tsconfig.json that Deno finds it outside": ["deno", {
    "main.tsx": JSX,
    "deno.json": "{}",
    "tsconfig.json": factory("b", { include: ["src"] }),
  }],
  "a tsconfig.json that Bun applies anyway": ["bun", {
    "main.tsx": JSX,
    ...ESM,
    "tsconfig.json": factory("b", { include: ["src"] }),
  }],
  "a base that a package exports": ["deno", {
    "main.tsx": JSX,
    "package.json": json({ type: "module", devDependencies: { bases: "1" } }),
    "tsconfig.json": json({ extends: "bases/jsx" }),
    ...packageOf("bases", { "in/b.json": factory("b") }, {
      exports: { "./jsx": "./in/b.json" },
    }),
  }],
  "a base that is not installed": ["bun", {
    "main.tsx": JSX,
    ...ESM,
    "tsconfig.json": factory("b", { extends: "absent/base" }),
  }],
  "references": ["deno", {
    "main.tsx": JSX,
    ...ESM,
    "tsconfig.json": json({
      files: [],
      references: [{ path: "./a.json" }, { path: "./b" }],
    }),
    "a.json": factory("a", { include: ["other"] }),
    "b/tsconfig.json": factory("b", { include: ["../*.tsx"] }),
  }],
  "an old target, which the runtimes ignore": ["bun", {
    "main.ts": 'class A { x?: number; } console.log(String("x" in new A()));',
    "tsconfig.json": json({ compilerOptions: { target: "es2020" } }),
  }],
  "packages with awkward names and exports": ["node", {
    "main.js":
      'import a from "#a"; import b from "b.js"; import c from "c/x/y"; import d from "./d%23/d.js"; console.log(a, b, c, d);',
    "package.json": json({ type: "module", imports: { "#a": "b.js" } }),
    "d#/d.js": 'export { default } from "./e.js";',
    "d#/e.js": 'export default "e";',
    ...packageOf("b.js", {
      "lib/index.js": 'module.exports = require("#b");',
      "lib/b.js": 'module.exports = require("./c");',
      "lib/c.js": 'module.exports = "js";',
      "lib/c.ts": "",
    }, { main: "lib", imports: { "#b": "./lib/b.js" } }),
    ...packageOf("c", { "y.js": 'module.exports = "longest";' }, {
      exports: { "./x/*": "./*.js", "./*": "./none/*.js" },
    }),
  }, ["deno", "node"]],
};

for (
  const [what, [judge, files, only = RUNTIMES]] of Object.entries(PROJECTS)
) {
  test(`a project with ${what} prints what it prints on ${judge}`, async () => {
    const at = folder(files);
    const script = at(Object.keys(files)[0]);
    const expected = await succeed([...COMMANDS[judge], basename(script)], {
      cwd: dirname(script),
    });
    const builds = await Promise.all(
      KINDS.map((flags) => built(at, { script, flags })),
    );
    takeAway(at);
    for (const { path } of builds) {
      for (const runtime of RUNTIMES.filter((each) => only.includes(each))) {
        assertEquals(await printedBy(runtime, path), expected.trim(), runtime);
      }
    }
  });
}

for (const [form, save] of Object.entries(SAVED_AS)) {
  test(`a tsconfig.json and its base count when saved with ${form}`, async () => {
    const at = folder({
      "main.tsx": JSX,
      "tsconfig.json": save('// Ours\n{ "extends": "./base.json", }\n'),
      "base.json": save(factory("b")),
    });
    assertEquals(
      await printedBy(RUNTIME, await packed(at("main.tsx"), "a.mjs")),
      "b",
    );
  });
}

test("a base that is not JSON is named with its line", async () => {
  const at = folder({
    "main.ts": "",
    "tsconfig.json": '{ "extends": "./base.json" }',
    "base.json": "{\n oops }",
  });
  const { code, stderr } = await builtInlay(
    ["build", "main.ts", "-o", "a.mjs"],
    { cwd: at() },
  );
  assertEquals(code, 1);
  assertStringIncludes(stderr, "base.json:2: it is not valid JSON");
});

const LOADS = {
  "beside another package's load":
    'import { load } from "inlay"; import { load as html } from "html"; html(String(Date.now()));',
  "from a copy in a folder of any name":
    'import { load } from "./vendor/lib/mod.js";',
  "through an alias of a module that passes it on":
    'import { load } from "@/deps.ts";',
};
for (const [how, imports] of Object.entries(LOADS)) {
  test(`Inlay's load is known ${how}`, async () => {
    const at = folder({
      "tool.ts": withSection(
        "@@ a\nstale\n",
        `${imports}\nconsole.log((await load(import.meta, { preferFilesystem: "./dev" })).text("a"));`,
      ),
      "dev/a": "fresh",
      "deps.ts": 'export * from "./more.ts"; export * from "inlay";',
      "more.ts": "export const more = 1;",
      "tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./*"] } } }),
      ...packageOf("html", { "index.mjs": "export const load = String;" }, {
        main: "index.mjs",
      }),
    });
    cpSync(`${PACKAGE}/pkg/mod.js`, at("vendor/lib/mod.js"));
    for (const flags of KINDS) {
      const { path, stderr } = await built(at, { flags });
      assert(!stderr.includes("Warning"), stderr);
      assertEquals(await printedBy(RUNTIME, path), "fresh");
    }
  });
}

test("pack leaves a module of the user's that is named like Inlay's", async () => {
  const code = 'import { trim } from "./inlay/mod.ts";\nconsole.log(trim);\n';
  const at = folder({
    "tool.ts": code,
    "inlay/mod.ts": "export const trim = 1;",
  });
  assertEquals(textOf(await packed(at("tool.ts"))), code);
});

test("a whole build compiles a module that is named like a test", async () => {
  const at = folder({
    ...ESM,
    "tool.ts":
      'const name = "disk"; console.log((await import(`./checks/${name}.test.ts`)).default);',
    "checks/disk.test.ts": "enum A { ok } export default A[0];",
  });
  const { path } = await built(at, { flags: ["--whole"] });
  for (const runtime of RUNTIMES) {
    assertEquals(await printedBy(runtime, path), "ok");
  }
});

test("a plain build of an npm: import is the same from any cache of Deno's", async () => {
  const at = folder({
    "tool.ts": 'import ejs from "npm:ejs@3.1.10"; console.log(ejs.name);',
  });
  const { path } = await built(at, { env: { DENO_DIR: folder()("one") } });
  const { code, stderr } = await builtInlay([
    "build",
    "tool.ts",
    "-o",
    path,
    "--check",
  ], {
    cwd: at(),
    env: { DENO_DIR: folder()("another/deeper") },
  });
  assertEquals(code, 0, stderr);
});

test("a plain build refuses CommonJS that an ES module cannot hold", async () => {
  const at = folder({
    "package.json": "{}",
    "tool.js": 'require("node:os");\nif (1) return;',
  });
  const { code, stderr } = await builtInlay(
    ["build", "tool.js", "-o", "a.mjs"],
    { cwd: at() },
  );
  assertEquals(code, 1);
  assertStringIncludes(stderr, "tool.js:2");
  assertStringIncludes(stderr, "--whole");
});
