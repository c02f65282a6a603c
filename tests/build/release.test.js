// A built script as its recipient meets it.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { load } from "inlay";
import { builtInlay, INLAY, packed, project, RUN } from "../support/built.js";
import {
  bytesOf,
  file,
  folder,
  isExecutable,
  put,
  textOf,
} from "../support/folder.js";
import { ROOT, run, RUNTIME, script, succeed } from "../support/process.js";
import { SAVED_AS, withSection } from "../support/scripts.js";
import { built, packageOf, printed } from "./support.js";

const MAY_READ = RUNTIME === "deno" ? [...RUN, "-R"] : RUN;
const listing = (option) =>
  withSection(
    "@@ www/a\nstale\n@@ www/b\nkept\n",
    `import { load } from "inlay";
const files = await load(import.meta, { preferFilesystem: ${option} });
console.log(files.names().map((name) => files.text(name).slice(0, 4)).join());`,
  );
const DIST = {
  "dist/a": "fresh",
  "dist/new.key": "long ".repeat(500),
  "dist/.env": "",
};

for (
  const option of [
    '{ dir: "./dist", as: "www", newFiles: true }',
    '{ dir: new URL("dist", import.meta.url), as: "www", newFiles: true }',
  ]
) {
  test(`the files of ${option} are built in, and the release no longer looks`, async () => {
    const at = project({
      "tool.ts": 'import "./lib/b.ts";\n' + listing(option),
      "lib/b.ts": listing('"../more"'),
      "more/www/b": "more",
      ...DIST,
    });
    const before = textOf(at("tool.ts"));
    const { path, stderr } = await built(at);
    put(join(dirname(path), "dist/a"), "theirs");
    assertEquals(
      await succeed([...MAY_READ, path]),
      "stal,more\nfres,kept,long\n",
    );
    assertEquals((await load(path)).stat("www/new.key").attributes, [
      "br",
      "base64",
    ]);
    assertEquals(stderr.match(/Warning: \S+ \w+/g), [
      "Warning: www/new.key may",
    ]);
    assertEquals(textOf(at("tool.ts")), before);
  });
}

test("a computed directory stays on, and so does a literal one with --keep-overrides", async () => {
  for (
    const [option, flags, says] of [[
      '["./theme"][0]',
      [],
      "tool.ts:2 computes preferFilesystem",
    ], ['"./theme"', ["--keep-overrides"], "built"]]
  ) {
    const { path, stderr } = await built(
      project({ "tool.ts": listing(option) }),
      { flags },
    );
    put(join(dirname(path), "theme/www/a"), "theirs");
    assertEquals(await succeed([...MAY_READ, path]), "thei,kept\n");
    assertStringIncludes(stderr, says);
  }
});

const CODE = `#!/usr/bin/env node
import { load } from "inlay";
import { fail } from "loud";
const files = await load(import.meta);
console.log(files.text("a.txt").trim());
if (process.argv[2] === "package") fail();
if (process.argv[2] === "inlay") files.text("b.txt");`;
const TOOL = {
  "tool.ts": withSection("@@ a.txt\né\n", CODE),
  ...packageOf("loud", {
    "index.js": `/*! A notice. */\nexports.filler = () => [${
      Array.from({ length: 3000 }, (_, i) => i)
    }];\nexports.fail = () => { throw new Error("boom"); };`,
    "LICENSE":
      "Copyright Loud\r\n\r\nPermission is granted. */ \u2028 throw 1;\n//# sourceMappingURL=x",
  }, { license: "MIT" }),
};

test("the script stays readable, above its packages' terms and its entries", async () => {
  const { path, stderr } = await built(project(TOOL));
  const text = textOf(path);
  assertEquals(text.split("\n").slice(2, 7), [
    'const { fail } = await $inlay("loud");',
    ...CODE.split("\n").slice(3),
  ]);
  for (
    const line of [
      "// Package: loud 1.2.3, MIT",
      "// loud 1.2.3: Copyright Loud",
      "// A notice.",
    ]
  ) assertStringIncludes(text, `\n${line}\n`);
  assert(
    text.endsWith("// End of Inlay.\n/*! __DATA__\n@@ a.txt\né\n*/\n") &&
      isExecutable(path),
  );
  assertEquals(stderr.match(/(?<=KB {2}).*/g), [
    "Inlay",
    "loud 1.2.3",
    "tool.ts",
    "entry a.txt",
  ]);
  assertEquals(await printed(path), "é\n");

  assertEquals(await succeed([...INLAY, "ls", path]), "a.txt\n");
  assertEquals(await succeed([...INLAY, "cat", path, "a.txt"]), "é\n");
  assertEquals(await succeed([...INLAY, "check", path]), "");
  const out = folder();
  await succeed([...INLAY, "extract", path, out()]);
  assertEquals(textOf(out("a.txt")), "é\n");
});

test("an uncaught error prints a short trace, with the script's true line", async () => {
  const at = project(TOOL);
  const scripts = [[(await built(at)).path, "package", 6], [
    (await built(at)).path,
    "inlay",
    7,
  ]];
  scripts.push([
    await packed(
      file(TOOL["tool.ts"].replace(/import \{ fail.*/, "")),
      "tool.mjs",
    ),
    "inlay",
    7,
  ]);
  for (const [path, where, line] of scripts) {
    for (const runner of [RUN, ["node"]]) {
      const { stderr } = await run([...runner, path, where]);
      assertStringIncludes(stderr, `tool.mjs:${line}:`);
      assert(stderr.length < 1800, stderr);
    }
  }
});

test("the same input gives the same bytes from any folder, and --check tells", async () => {
  const at = project({
    ...TOOL,
    "tool.ts": 'import "./b.ts";' + TOOL["tool.ts"].replace(/.*/, ""),
    "b.ts": listing('{ dir: "dist", newFiles: true }'),
    ...DIST,
  });
  const { path } = await built(at);
  const other = folder();
  cpSync(at(), other("deeper"), { recursive: true });
  assertEquals(
    textOf((await built(other, { script: other("deeper/tool.ts") })).path),
    textOf(path),
  );

  const check = (runner) =>
    run([
      ...runner,
      INLAY.at(-1),
      "build",
      at("tool.ts"),
      "-o",
      path,
      "--check",
    ]);
  for (
    const runner of [["node"], ["bun"], ["deno", "run", "-A", "--no-config"]]
  ) assertEquals((await check(runner)).code, 0);
  const before = textOf(path);
  put(at("dist/new.key"), "changed");
  assertEquals([(await check(["node"])).code, textOf(path)], [1, before]);
});

for (const [form, save] of Object.entries(SAVED_AS)) {
  test(`a project saved with ${form} builds to the same bytes`, async () => {
    const files = {
      "tool.ts": 'import "./b.ts";\n' + listing("undefined"),
      "b.ts": listing('"x"'),
    };
    const saved = Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, save(text)]),
    );
    const [clean, odd] = await Promise.all(
      [files, saved].map((each) => built(project(each))),
    );
    assertEquals(textOf(odd.path), textOf(clean.path));
  });
}

test("OUT cannot be the script, or one of its modules", async () => {
  const at = project({
    "tool.ts": 'import "./a.ts";',
    "a.ts": "console.log(1);",
  });
  for (const name of ["tool.ts", "a.ts"]) {
    const before = bytesOf(at(name));
    const { code } = await builtInlay(["build", "tool.ts", "-o", `./${name}`], {
      cwd: at(),
    });
    assertEquals([code, bytesOf(at(name))], [1, before]);
  }
});

test("check fails on marked lines that were altered, line ends aside", async () => {
  const at = project(TOOL);
  for (const path of [(await built(at)).path, await packed(at("tool.ts"))]) {
    const text = textOf(path);
    const checked = async (changed) =>
      await builtInlay(["check", file(changed, "tool.ts")]);
    assertEquals((await checked(text.replaceAll("\n", "\r\n"))).code, 0);
    const altered = text.replace(/\(id\); \}$/m, "$& console.log(1);");
    const { code, stdout } = await checked(altered);
    assertEquals([code, stdout.includes("were altered")], [1, true]);
    assertEquals(
      (await builtInlay(["unpack", file(altered), "-o", at("out.ts")])).code,
      1,
    );
    const older = await checked(altered.replace(/Inlay \S+,/, "Inlay 0.0.1,"));
    assertEquals([older.code, older.stdout.includes("cannot check")], [
      0,
      true,
    ]);
  }
});

test("a new script has a shebang, checks and tests with nothing installed, and builds", async () => {
  const at = folder();
  const options = { cwd: at(), env: { DENO_DIR: folder()() } };
  await succeed([
    ...INLAY,
    "pack",
    join(ROOT, "examples/scaffold.ts"),
    "-o",
    "scaffold.ts",
  ], options);
  await succeed(["deno", "check", "scaffold.ts"], { cwd: at() });
  for (const name of ["a.ts", "b.mjs"]) {
    await succeed([...INLAY, "new", name], options);
    assertStringIncludes(await succeed([at(name)], options), "8080");
    await succeed(["deno", "check", name], options);
    await succeed(["deno", "test", name], options);
    assertStringIncludes(
      await succeed([...RUN, (await built(at, { script: name })).path]),
      "8080",
    );
  }
});

test("a large script is built as ASCII, and reads the same, also after an edit", async () => {
  const at = project({
    "tool.ts": withSection(
      `@@ a.txt\né\n@@ b\n${"filler\n".repeat(200_000)}`,
      CODE.replace(/import \{ fail.*/, ""),
    ),
  });
  const { path } = await built(at);
  assert(bytesOf(path).every((byte) => byte < 128));
  assertEquals([await printed(path), await succeed([...MAY_READ, path])], [
    "é\n",
    "é\n",
  ]);
  await succeed([...INLAY, "add", path, "-", "--as", "a.txt"], {
    input: "世界\n",
  });
  assertEquals(await printed(path), "世界\n");
});

test("the example of modules and packages prints the same when built", async () => {
  const example = join(ROOT, "examples/changelog/main.ts");
  const { path } = await built(folder(), { script: example });
  for (const command of [script(example), [...RUN, path], ["node", path]]) {
    assertEquals(
      await succeed([...command, "--title", "1.4"], {
        input: "Add a <b>\nTidy\nFix c\n",
      }),
      "# 1.4\n\n## New\n\n- Add a <b>\n\n## Fixed\n\n- Fix c\n",
    );
  }
});
