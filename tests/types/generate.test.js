// `inlay types`: what it writes, and what a type checker then says.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { edit } from "inlay/writer";
import { builtInlay, INLAY, project, RUN } from "../support/built.js";
import { file, folder, put, textOf } from "../support/folder.js";
import { inlay, succeed } from "../support/process.js";
import { withSection } from "../support/scripts.js";

const reading = (options, before = "") =>
  `import { csv, json as j, load, toml, trim, yaml } from "inlay";
${before}
await load<Entries>(import.meta, ${options});`;

async function typesOf(body, code) {
  const path = folder({
    "tool.ts": withSection(body, code),
    "deps.ts":
      'export { json as parse } from "inlay"; export * from "./more.ts";',
    "more.ts": 'import { load } from "inlay"; export { load };',
  })("tool.ts");
  const { code: exit, stderr } = await inlay(["types", path]);
  assertEquals(exit, 0, stderr);
  return /"": never;\n([^]*?)\n\};/.exec(textOf(path))[1].split("\n").map((
    line,
  ) => line.trim());
}

test("each entry gets the type that get() gives, widened", async () => {
  const body = `@@ a.json
{ "port": 8080, "list": [{ "a": 1 }, { "a": null, "b-c": [] }], "mixed": [1, "x"], "none": {} }
@@ b.yaml
day: 2024-01-02
@@ c.toml
on = true
@@ d.csv
x,y
1,2
@@ e.bin (base64)
AP8=
@@ f.jsonc
[]
@@ g.json
{
`;
  assertEquals(
    await typesOf(
      body,
      reading("{ plugins: [trim(), j(), yaml(), toml(), csv()] }"),
    ),
    [
      '"a.json": { port: number; list: { a: number | null; "b-c"?: unknown[] }[]; mixed: (string | number)[]; none: { [key: string]: unknown } };',
      '"b.yaml": { day: Date };',
      '"c.toml": { on: boolean };',
      '"d.csv": { x: string; y: string }[];',
      '"e.bin": Uint8Array<ArrayBuffer>;',
      '"f.jsonc": string;',
      '"g.json": unknown;',
    ],
  );
});

const OWN = 'function own() { return (host) => host.addFormat("env", {}); }';
/** How a script loads, and the types of a.json, b.csv and c.env. */
const USAGES = [
  [
    'import { load, parse } from "./deps.ts"; load(import.meta, { plugins: [parse()] });',
    "number string string",
  ],
  [
    'import { open } from "./helper.ts"; open(import.meta);',
    "unknown unknown unknown",
  ],
  [reading("{ plugins: [trim()].concat(j()) }"), "unknown unknown unknown"],
  [
    reading(
      "{ plugins: [own] }",
      "const own = (host) => { host.addFormat('x', {}); j()(host); };",
    ),
    "unknown unknown unknown",
  ],
  [
    reading("{ plugins }", "const plugins = []; fill(plugins);"),
    "unknown unknown unknown",
  ],
  [
    reading("{ plugins: [csv({ header: false })] }", "if (true) /`/.test('');"),
    "string string[][] string",
  ],
  [
    'import { load } from "inlay"; const open = (load) => load(import.meta); open(theirs);',
    "unknown unknown unknown",
  ],
  [reading("{}"), "string string string"],
  [
    reading("{ plugins: [j()] }", "let other: Files<Entries>;"),
    "number string string",
  ],
  [
    reading("{ plugins }", "const plugins: Plugin[] = [j()];"),
    "number string string",
  ],
  [
    reading(
      "options",
      "const options = { plugins: [csv({ header: false })] };",
    ),
    "string string[][] string",
  ],
  [reading("{ plugins: [j(), csv(options)] }"), "number unknown string"],
  [reading("{ plugins: [j(), own()] }", OWN), "number string unknown"],
  [
    reading("{ plugins: [j(), theirs()] }", 'import theirs from "x";'),
    "unknown unknown unknown",
  ],
  [reading("{ plugins: pick() }"), "unknown unknown unknown"],
  [
    reading("{ plugins: [j()] }") + 'files.addFormat(["json"], f); throw 1;',
    "unknown string string",
  ],
  [
    'import * as i from "inlay"; /"/; i.load(import.meta, { plugins: [i.json()] });',
    "number string string",
  ],
  [
    'const { json: p, load } = await import("inlay"); load(import.meta, { plugins: [p()] });',
    "number string string",
  ],
];
for (const [code, types] of USAGES) {
  test(`the types follow the plugins of: ${code.split("\n").slice(-2).join(" ")}`, async () => {
    const lines = await typesOf("@@ a.json\n1\n@@ b.csv\nx\n@@ c.env\n", code);
    assertEquals(
      lines.map((line) => line.split(" ")[1].slice(0, -1)).join(" "),
      types,
    );
  });
}

const ODD = 'odd "*/ @import `${é}` \\ @__PURE__';
const SECTION = (await edit("unsaved.ts")).setRaw(
  "a.json",
  JSON.stringify({ port: 1, [ODD]: 1 }),
)
  .setRaw("b.html", "").setRaw(ODD, "").render();
const wrong = (...lines) =>
  lines.map((line) => `// @ts-expect-error: misspelt\n${line};`).join("\n");
const USES = `const port = files.get("a.json").port.toFixed();
files.text(${JSON.stringify(ODD)});
for (const name of files.names()) files.bytes(name);
const asked = String(port);
if (files.has(asked)) files.text(asked);
else asked.trim();
render(files, "b.html");
const both = combine({ a: files, b: files });
both.get("b/a.json").port.toFixed();
serve(both, { root: "" });
function _never() {
${
  wrong(
    ...["get", "text", "bytes", "lines", "stat", "locate", "embedded"].map((
      method,
    ) => `files.${method}("a.jsn")`),
    'render(files, "b.htm")',
    "files.text(asked)",
    'both.text("c/a.json")',
    'files.get("a.json").missing',
  )
}
}
console.log(port);`;
const IMPORTS = `import { combine, json, load } from "inlay";
import { serve } from "inlay/serve";
import { render } from "inlay/template";`;
const SCRIPTS = {
  "tool.ts":
    `${IMPORTS}\nconst files = await load<Entries>(import.meta, { plugins: [json()] });\n${USES}\n${SECTION}`,
  "tool.js": `// @ts-check\n${IMPORTS}
/** @type {import("inlay").Files<Entries>} */
const files = await load(import.meta, { plugins: [json()] });\n${USES}\n${SECTION}`,
};

for (const [name, text] of Object.entries(SCRIPTS)) {
  test(`in ${name}, a misspelt name is an error, also after formatting and packing`, async () => {
    const cwd = project({ [name]: text })();
    const exec = (...command) => succeed(command, { cwd });
    await exec(...INLAY, "types", name);
    await exec(
      "tsc",
      name,
      "--noEmit",
      "--strict",
      "--checkJs",
      "--module",
      "nodenext",
      "--target",
      "es2022",
    );
    for (const formatter of [["prettier", "--write"], ["deno", "fmt"]]) {
      await exec(...formatter, name);
    }
    await exec("deno", "lint", name);
    await exec(...INLAY, "pack", name, "-o", name);
    await exec(...INLAY, "pack", name, "-o", "stripped.mjs");
    for (const script of [name, "stripped.mjs"]) {
      await exec(...INLAY, "types", script, "--check");
      assertEquals(await exec(...RUN, script), "1\n");
    }
    await exec("deno", "check", name);
  });
}

test("programs with a hand-written, generic or no type argument still check", async () => {
  const at = project({
    "old.ts": `import { type AnyFiles, combine, type Files, load } from "inlay";
import { render } from "inlay/template";
interface Mine { "a.json": { port: number } }
const mine = await load<Mine>("a.ts");
const plain: Files = await load("a.ts");
const loose: AnyFiles = mine;
const widened: Files = await load<{ a: string }>("a.ts");
const joined: Files<Mine> = combine({ mine, plain, loose, widened });
combine<Mine>({ mine }).get("a.json").port;
combine({}).get("any");
combine({ loose }).text("any");
export function use(name: string) {
  mine.text(name), render(joined, name), plain.stat(name);
  if (!mine.has(name) && !plain.has(name) && !loose.has(name)) name.trim();
  mine.names().push(name);
}
export function generic<E>(files: Files<E>, name: string): string[] {
  if (!files.has(name)) return [name.trim()];
  return [files.text(name), files.text("a"), render(files, name), ...files.names()];
}
export const wrapped: Files = { ...plain, has: (name: string) => name === "a" };
`,
  });
  await succeed(["deno", "check", "old.ts"], { cwd: at() });
  await succeed([
    "tsc",
    "old.ts",
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  ], { cwd: at() });
});

test("every save keeps the block current, and check fails on a stale one", async () => {
  const path = file(
    withSection("@@ a.json\n1\n", reading("{ plugins: [j()] }")).replaceAll(
      "\n",
      "\r\n",
    ),
  );
  const exits = async () => [
    (await builtInlay(["types", path, "--check"])).code,
    (await builtInlay(["check", path])).code,
  ];
  assertEquals(await exits(), [1, 0]);
  const early = await edit(path);
  await builtInlay(["types", path]);
  await early.setRaw("b.json", "true").save();
  assertStringIncludes(textOf(path), '  "b.json": boolean;\r\n');
  await builtInlay(["rm", path, "a.json"]);
  assert(!textOf(path).includes("a.json"));
  assertEquals(await exits(), [0, 0]);

  put(path, textOf(path).replace("true", "1234"));
  assertEquals(await exits(), [1, 1]);
  await builtInlay(["check", path, "--fix"]);
  assertEquals(await exits(), [0, 0]);
});

test("types refuses a script that declares Entries by hand", async () => {
  const { code, stderr } = await inlay([
    "types",
    file(withSection("", "interface Entries {}")),
  ]);
  assertEquals(code, 1);
  assertStringIncludes(stderr, "declares Entries already");
});

test("code typed inside the block is not thrown away", async () => {
  const path = file(withSection("@@ a\n"));
  await inlay(["types", path]);
  put(path, textOf(path).replace("// End of", "mine();\n// End of"));
  const { code, stderr } = await inlay(["rm", path, "a"]);
  assertEquals(code, 1);
  assertStringIncludes(stderr, "tool.ts:10 is among the entries' types");
});

test("with the option header, the names are those that it finds", async () => {
  assertEquals(
    await typesOf(
      "== a.json\n1\n== b\n@@ c\n",
      reading("{ header: /^== (.*)/, plugins: [j()] }"),
    ),
    ['"a.json": number;', "b: string;"],
  );
});

test("the block stays out of a function that holds the section", async () => {
  const path = file(
    "function f() {\n/*! __DATA__\n@@ a\n*/\n}\nconsole.log(f.name);\n",
  );
  await succeed([...INLAY, "types", path]);
  await succeed([...INLAY, "types", path, "--check"]);
  assertEquals(await succeed([...RUN, path]), "f\n");
});

test("types refuses a script that imports Entries", async () => {
  const path = file(
    withSection("", '// a\nimport type { Entries } from "./a.ts";'),
  );
  assertStringIncludes(
    (await inlay(["types", path])).stderr,
    "tool.ts:2 declares Entries already",
  );
});

test("a save goes by the old lines of a block that remembers no plugins", async () => {
  const path = file(
    withSection("@@ a.json\n1\n", reading("{ plugins: [j()] }")),
  );
  await succeed([...INLAY, "types", path]);
  put(path, textOf(path).replace(/.* plugins: \{"plugins.*\n/, ""));
  await succeed([...INLAY, "types", path, "--check"]);
  await (await edit(path)).setRaw("b.json", "true").setRaw("c.yaml", "1")
    .setRaw("d.md", "").save();
  assertEquals(textOf(path).match(/(?<="[b-d]\.\w+": ).*/g), [
    "boolean;",
    "unknown;",
    "string;",
  ]);
});
