// A packed script is still the author's file.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { load } from "inlay";
import { builtInlay, INLAY, packed, project, RUN } from "../support/built.js";
import { bytesOf, file, folder, put, textOf } from "../support/folder.js";
import { run, succeed } from "../support/process.js";
import { SAVED_AS, texts, withSection } from "../support/scripts.js";

const USE = 'console.log(files.text("a").trim());';

/** As deno fmt and Prettier both leave them. Each prints the entry. */
const FORMS = {
  named: `import { load } from "inlay";

const files = await load(import.meta);`,
  renamed: `import { json as parse, load as open } from "inlay";

const files = await open(import.meta, { plugins: [parse()] });`,
  namespace: `import * as inlay from "inlay";

type Own = inlay.Files<{ a: string }>;
const options: inlay.LoadOptions = {};
const files: Own = await inlay.load(import.meta, options);
const name: inlay.EntryName<{ a: string }> = "a";
const all: inlay.ExtractOptions = {};
const some: inlay.ExtractOptions<"a"> = {};
void [name, all, some];
// @ts-expect-error: there is no such entry
files.get("b");`,
  types: `import type { Plugin } from "inlay";
import {
  base64,
  type Files as Carried,
  gzip,
  InlayError,
  json,
  load,
  type LoadOptions,
} from "inlay";

const plugins: Plugin[] = [base64(), gzip(), json()];
const options: LoadOptions = { plugins };
const files: Carried<{ a: string }> = await load(import.meta, options);
const error: InlayError = new InlayError("IO", "");
// @ts-expect-error: there is no such code
error.code === "OI";`,
  "as wide as a line":
    `import { load as openWithANameThatIsLongEnoughToFillTheWholeLine } from "inlay";

const open = openWithANameThatIsLongEnoughToFillTheWholeLine;
const files = await open(import.meta);`,
  awaited: `const { load } = await import("inlay");
const template = await import("inlay/template");
const files = await load(import.meta);
// @ts-expect-error: the name is missing
const _later = () => template.render(files);`,
};

async function unpacked(path) {
  const out = folder()("tool.ts");
  await succeed([...INLAY, "unpack", path, "-o", out]);
  return bytesOf(out);
}

for (const [form, code] of Object.entries(FORMS)) {
  test(`an import that is ${form} packs, keeps its lines and types, and comes back`, async () => {
    const original = withSection("@@ a\nfound\n", `${code}\n${USE}\n`);
    const path = await packed(file(original));
    const text = textOf(path);
    assertEquals(await succeed([...RUN, path]), "found\n");
    assertEquals(
      text.split("\n").indexOf(USE),
      original.split("\n").indexOf(USE),
    );
    assertEquals(await unpacked(path), bytesOf(file(original)));

    const cwd = project({ "tool.ts": text })();
    await Promise.all([
      ["deno", "fmt", "--check"],
      ["prettier", "--check"],
      ["deno", "lint"],
      ["deno", "check"],
    ].map((tool) => succeed([...tool, "tool.ts"], { cwd })));
  });
}

const READ = `const files = await load(import.meta);${USE}`;
const SECTION = "/*! __DATA__\n@@ a\nfound\n*/";
const ODD = {
  "no blanks": `import{load}from'inlay';${READ}\n${SECTION}\n`,
  "no semicolon":
    `import { load } from "inlay"\n;[].at(0)\n${READ}\n${SECTION}`,
  "a line that would continue it":
    `import { load } from "inlay"\n(0);${READ}\n${SECTION}`,
  "comments and blanks":
    `import /* a */ { json  as  j, // b\n load, } from /* c */ "inlay" ;\nj();${READ}\n${SECTION}\n\n`,
  "a type that is not marked":
    `import { Files, load } from "inlay";let x: Files;${READ}\n${SECTION}\n`,
  "no names":
    `import "inlay";import { load } from "inlay";${READ}\n${SECTION}\n`,
  "another specifier":
    `import { load } from "./inlay/pkg/mod.js";${READ}\n${SECTION}\n`,
  "the section first": `${SECTION}\nimport { load } from "inlay";\n${READ}`,
  "text like an import":
    `import { load } from "inlay";${READ}\n\`import "inlay"\`; // import "inlay"\n${SECTION}\n`,
};
for (const [form, original] of Object.entries(ODD)) {
  test(`a script with ${form} packs, and comes back byte for byte`, async () => {
    const path = await packed(file(original));
    assertEquals(await succeed([...RUN, path]), "found\n");
    assertEquals(await unpacked(path), bytesOf(file(original)));
  });
}

for (const [form, save] of Object.entries(SAVED_AS)) {
  test(`a script saved with ${form} packs, and comes back byte for byte`, async () => {
    const original = save(withSection("@@ a\né\n", `${FORMS.types}\n${USE}`));
    const path = await packed(file(original));
    assertEquals(await succeed(["deno", "run", path]), "é\n");
    assertEquals(await unpacked(path), original);
  });
}

test("packing twice changes nothing, on any runtime, and an older reader is replaced", async () => {
  const path = await packed(file(withSection("@@ a\n", FORMS.types)));
  const once = textOf(path);
  for (const runner of [["node"], ["bun"], ["deno", "run", "-A"]]) {
    await succeed([...runner, INLAY.at(-1), "pack", path, "-o", path]);
    assertEquals(textOf(path), once);
  }
  put(
    path,
    once.replace(/Inlay \S+,/, "Inlay 0.0.1,").replace("use strict", "old"),
  );
  await succeed([...INLAY, "pack", path, "-o", path]);
  assertEquals(textOf(path), once);
});

test("the commands work on a packed script, and unpack keeps every edit since", async () => {
  const original = withSection("@@ a\nfound\n", `${FORMS.named}\n${USE}`);
  const path = await packed(file(original));
  const at = folder({ "b.txt": "b\n", "inner.ts": textOf(path) });
  const env = { EDITOR: "sed -i s/found/edited/" };
  for (
    const [name, ...args] of [["sync", at()], ["rm", "b.txt"], ["edit", "a"], [
      "check",
    ]]
  ) {
    await succeed([...INLAY, name, path, ...args], { env });
  }
  const edit = (text) =>
    text.replace("{ load }", "{ json, load }").replace(USE, `json();\n${USE}`);
  put(path, edit(textOf(path)));
  await succeed([...INLAY, "pack", path, "-o", path]);
  assertEquals(await succeed([...RUN, path]), "edited\n");

  const back = file(await unpacked(path));
  assert(textOf(back).startsWith(edit(original).split("@@")[0]));
  assertEquals(texts(await load(back)), {
    a: "edited\n",
    "inner.ts": textOf(at("inner.ts")),
  });
});

test("code typed inside Inlay's part is not thrown away", async () => {
  const path = await packed(file(withSection("", FORMS.named)));
  put(path, textOf(path).replace("// End of", "mine();\n// End of"));
  const { code, stderr } = await builtInlay(["unpack", path, "-o", path]);
  assertEquals(code, 1);
  assertStringIncludes(stderr, "would be lost");
});

test("stripping types keeps lines, comments and tabs", async () => {
  const code = `${FORMS.types}\n\t// kept\n${USE}`;
  const path = await packed(
    file(withSection("@@ a\n\tfound\n", code)),
    "tool.mjs",
  );
  assertEquals(await succeed(["node", path]), "found\n");
  const lines = code.split("\n");
  assertEquals(
    textOf(path).split("\n").slice(lines.length - 2, lines.length),
    lines.slice(-2),
  );
  assertEquals((await load(path)).text("a"), "\tfound\n");
});

test("pack names what the script still needs, and leaves it as it is", async () => {
  const others = `import fs from "node:fs";
import type { T } from "./types.ts";
import { a } from "./a.ts";
export * from "npm:b";`;
  const at = folder({
    "tool.ts": withSection("", `${others}\n${FORMS.named}\nimport(a);`),
  });
  const { stderr } = await builtInlay(["pack", "tool.ts", "-o", "out.ts"], {
    cwd: at(),
  });
  assertEquals(stderr.match(/(?<=needs ).*/g), [
    '"./a.ts" (tool.ts:3).',
    '"npm:b" (tool.ts:4).',
    "whatever import() computes (tool.ts:8).",
  ]);
  assert(textOf(at("out.ts")).startsWith(others));
});

const REFUSED = [
  ['export { load } from "inlay";', "import the names first"],
  ['import inlay from "inlay";', "a default"],
  ['import { lod } from "inlay"; lod();', 'did you mean "load"'],
  ['import { a } from "inlay/serv";', 'did you mean "inlay/serve"'],
  ['go(); import { load } from "inlay";', "move it above line 2"],
  ['require("inlay");', "use import"],
  ["import(`inlay`);", "a plain string"],
  ['import { load } from "inlay" with { type: "text" };', "attributes"],
  ["const = 1;", "syntax error"],
  ["let a; let a;", "does not parse", "out.js"],
  ["const $inlay = 1;", "rename it"],
];
for (const [code, why, name = "out.ts"] of REFUSED) {
  test(`pack refuses ${code} by its line, and writes nothing`, async () => {
    const at = folder({ "tool.ts": withSection("", `// first\n${code}`) });
    const { code: exit, stderr } = await run([
      ...INLAY,
      "pack",
      "tool.ts",
      "-o",
      name,
    ], { cwd: at() });
    assertEquals([exit, existsSync(at(name))], [1, false]);
    for (const text of ["tool.ts:2 ", why]) assertStringIncludes(stderr, text);
  });
}
