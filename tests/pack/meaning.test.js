// Packing never changes what a script means. What Deno prints for the source is right.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { load } from "inlay";
import { builtInlay, INLAY, packed, project, RUN } from "../support/built.js";
import { file, folder, put, textOf } from "../support/folder.js";
import { succeed } from "../support/process.js";
import { withSection } from "../support/scripts.js";

const JSX =
  'const React = { createElement: (...parts) => parts };\nshow(<a b="c">d</a>);';

/** Scripts that only need their types erased. */
const ERASED = {
  "a modifier after a field with no semicolon":
    'const K = "k"\nclass A {\n tag = { t: 1 }\n readonly [K] = 2\n}\nshow(new A())',
  "a field called get":
    "class A {\n get!: number\n run() {}\n}\nshow(typeof new A().run)",
  "a type between two lines":
    "const a = [1]\ntype X = number\n;[2].forEach((n) => show(n, a))",
  "a generator after a field":
    "class A {\n private n = [1]\n public *[Symbol.iterator]() { yield this.n }\n}\nshow([...new A()])",
  "type parameters after return":
    "function f() {\nreturn <\n T,\n>(a: T) => a;\n}\nshow(f()(1));",
  "a type that is exported again":
    'import type { Stats } from "node:fs"; export { Stats }; show(1);',
  "imports that are only types":
    'import fs, { Stats, existsSync } from "node:fs";\nimport * as os from "node:os";\nimport { A } from "./b.ts";\ninterface I {}\nexport { I };\nexport default I;\nlet a: Stats | A | typeof fs | typeof os; show(typeof existsSync);',
  "an import of no names":
    'import {} from "data:text/javascript,console.log(7)";\nimport { type A } from "./b.ts";\nimport { Stats } from "node:fs";',
  "a method called async":
    'const zip = { async: (a: string) => a };\nshow(zip ? zip.async("string") : null);',
  "casts beside operators":
    "const a = 1;\nshow(a+<number>+a, 1!.toFixed(), <number>a!);",
};

/** Scripts that need a compiler. */
const COMPILED = {
  "an enum that names its own member":
    'enum L { Info = "info", Default = Info }\nshow(L);',
  "an enum with a member of its name": 'enum Kind { Kind = "k" }\nshow(Kind);',
  "a const enum used above it":
    "show(C.A);\nconst enum C { A = 4 }\nfunction f() { return D.B; const enum D { B } }\nshow(f());",
  "a parameter property":
    "class A { b = 1; constructor(public a: number) {} }\nshow(new A(2));",
  "a namespace that loads":
    "namespace App { export const files = load(import.meta); }\nshow((await App.files).names());",
  "a comparison in a namespace":
    "namespace N { export const f = (n: number) => n >= 3; }\nshow(N.f(3));",
  "a decorator":
    "const twice = (f: any) => () => 2 * f();\nclass A { @twice m() { return 2; } }\nshow(new A().m());",
  "JSX": JSX,
};

for (const [what, code] of Object.entries({ ...ERASED, ...COMPILED })) {
  test(`a script with ${what} prints the same when packed`, async () => {
    const name = code === JSX ? "tool.tsx" : "tool.ts";
    const source = withSection(
      "@@ a\n\t  b\n",
      `import { load } from "inlay";
const show = (...values: unknown[]) => console.log(JSON.stringify(values));
${code}\nshow((await load(import.meta)).text("a")) // last`,
    );
    const at = project({
      [name]: source,
      "b.ts": "export type A = 1; console.log(0);",
    });
    const prints = await succeed(["deno", "run", name], { cwd: at() });

    const out = folder({ "b.ts": textOf(at("b.ts")) });
    const [, { stderr }] = await Promise.all(
      [name, "tool.mjs"].map((each) =>
        builtInlay(["pack", at(name), "-o", out(each)])
      ),
    );
    assertEquals(await succeed(["deno", "run", out(name)]), prints);
    for (const runner of [RUN, ["node"]]) {
      assertEquals(await succeed([...runner, out("tool.mjs")]), prints);
    }
    const lastLine = (text) =>
      text.split("\n").findIndex((line) => line.endsWith("// last"));
    assertEquals(stderr.includes("its lines moved"), what in COMPILED, stderr);
    if (what in ERASED) {
      assertEquals(lastLine(textOf(out("tool.mjs"))), lastLine(source));
    }
  });
}

test("the project's settings decide what JSX and decorators mean", async () => {
  const at = folder({
    "base.json": '{ "compilerOptions": { "jsx": "react", "jsxFactory": "h" } }',
    "tsconfig.json":
      '\ufeff{ "extends": "./base", "compilerOptions": { "experimentalDecorators": true, } }',
    "tool.tsx":
      "const h = (tag: string) => tag;\nclass A { @((_: A, key: string) => console.log(key, <b />)) m() {} }",
  });
  assertEquals(
    await succeed(["node", await packed(at("tool.tsx"), "tool.mjs")]),
    "m b\n",
  );
});

test("an import below inlay/record runs after it, and stays live", async () => {
  const source = withSection(
    "@@ [a] GET http://127.0.0.1:9/\nHTTP/1.1 200 OK\n\nreplayed\n",
    `import { record } from "inlay/record";
import { calls, get } from "./client.mjs";
await record(import.meta, { name: "a" });
console.log(await (await get("http://127.0.0.1:9/")).text() + calls);`,
  );
  const at = folder({
    "tool.mjs": source,
    "client.mjs":
      "const saved = fetch; export let calls = 0; export const get = (url) => (calls++, saved(url));",
  });
  await succeed([...INLAY, "pack", at("tool.mjs"), "-o", at("tool.mjs")]);
  for (const runner of [RUN, ["node"]]) {
    assertEquals(await succeed([...runner, at("tool.mjs")]), "replayed\n1\n");
  }
  await succeed([...INLAY, "unpack", at("tool.mjs"), "-o", at("tool.mjs")]);
  assertEquals(textOf(at("tool.mjs")), source);
});

test("unpack leaves alone a packed script that a bundler has rewritten", async () => {
  const path = await packed(
    file(withSection("", 'import { load } from "inlay";\nload(import.meta);')),
    "tool.mjs",
  );
  const rewritten = await succeed(["esbuild", path]);
  put(path, rewritten);
  const { code, stderr } = await builtInlay(["unpack", path, "-o", path]);
  assertEquals([code, textOf(path)], [1, rewritten]);
  assertStringIncludes(stderr, "outside Inlay's marked lines");
});

test("a packed script that saves itself keeps its types, and carries no parser", async () => {
  const source = file(withSection(
    "",
    `import { csv, load } from "inlay";
import { edit } from "inlay/writer";
await load<Entries>(import.meta, { plugins: [csv({ header: false })] });
await (await edit(import.meta)).setRaw("a.csv", "x").save();`,
  ));
  await succeed([...INLAY, "types", source]);
  const path = await packed(source, "tool.mjs");
  await succeed(["node", path]);
  assertEquals((await load(path)).names(), ["a.csv"]);
  assertStringIncludes(textOf(path), '"a.csv": string[][];');
  assertEquals(/Licence: (typescript|@babel)/.test(textOf(path)), false);
});
