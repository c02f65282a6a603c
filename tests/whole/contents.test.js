// What goes into a whole build, and what its recipient can see of it.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { test } from "node:test";
import { packageOf } from "../build/support.js";
import { builtInlay, INLAY } from "../support/built.js";
import {
  bytesOf,
  file,
  folder,
  listing,
  put,
  textOf,
} from "../support/folder.js";
import { run, succeed } from "../support/process.js";
import { SAVED_AS, withSection } from "../support/scripts.js";
import {
  aloneWith,
  COMMANDS,
  printedBy,
  projectOf,
  RUNTIMES,
  whole,
} from "./support.js";

async function unpacked(path) {
  const tree = folder();
  await succeed([...INLAY, "unpack", path, "-o", tree()]);
  return tree;
}

const FILES = {
  "tool.js": 'import "./gen/a.js"; import "imported";',
  "gen/a.js": "",
  "gen/b.txt": "",
  "docs/c.md": "",
  ".gitignore": "gen\n",
  ".env": "KEY=1",
  "config/secrets.yaml": "",
  ".git/config": "",
  ...packageOf("declared", { "x.js": "", "x.map": "", "LICENSE": "Terms." }),
  ...packageOf("imported", { "index.js": "" }),
  ...packageOf("unused", {}),
};
const MANIFEST = {
  type: "module",
  dependencies: { declared: "*" },
  devDependencies: { imported: "*", unused: "*" },
};
const USUAL =
  "tool.js gen/a.js package.json declared/LICENSE declared/x.js declared/x.map imported/index.js";

const CHOICES = {
  "all that .gitignore leaves": [{}, [], `${USUAL} docs/c.md .gitignore`],
  "the files of package.json": [
    {
      "package.json": JSON.stringify({
        ...MANIFEST,
        files: ["gen/*.{txt,md}", "docs", "!docs/c.md"],
      }),
    },
    [],
    `${USUAL} gen/b.txt`,
  ],
  "what deno.json publishes": [
    {
      "deno.json":
        '{ "publish": { "exclude": ["docs", "!gen", ".gitignore"] } }',
    },
    [],
    `${USUAL} gen/b.txt deno.json`,
  ],
  "what the flags say": [
    {},
    [
      "--include",
      "gen",
      "--include",
      ".env",
      "--include",
      "config/**",
      "--include",
      "node_modules/unused",
      "--exclude",
      "docs/",
      "--exclude",
      "node_modules/declared/*",
      "--exclude",
      "**/a.js",
    ],
    "tool.js gen/a.js gen/b.txt package.json .gitignore .env declared/LICENSE imported/index.js",
  ],
};
for (const [what, [more, flags, expected]] of Object.entries(CHOICES)) {
  test(`it takes ${what}, with all that is imported, and no secret`, async () => {
    const at = projectOf({
      ...FILES,
      "package.json": JSON.stringify(MANIFEST),
      ...more,
    });
    const { path, stderr } = await whole(at, { script: "tool.js", flags });
    const tree = await unpacked(path);
    const names = listing(tree()).filter((name) =>
      fs.statSync(tree(name)).isFile() &&
      !/^\.inlay|\/package\.json$/.test(name)
    );
    assertEquals(
      names.map((name) => name.replace("node_modules/", "")).sort(),
      expected.split(" ").sort(),
    );
    assertEquals(fs.existsSync(tree("node_modules/unused")), flags.length > 0);
    if (!more["package.json"]) {
      assertStringIncludes(
        stderr,
        "Left out config/secrets.yaml, which may hold secrets",
      );
    }
    assertStringIncludes(textOf(path), "// declared 1.2.3:\n// Terms.");
  });
}

test("with no project but the home folder, it takes only what is imported, and says what it leaves", async () => {
  const at = projectOf({
    "tool.js": 'import "./a.js"; new URL("data.txt", import.meta.url);',
    "a.js": "",
    "data.txt": "",
    "diary.txt": "",
  });
  const { path, stderr } = await whole(at, {
    script: "tool.js",
    env: { HOME: at() },
    flags: ["--exclude", "typo"],
  });
  assertEquals(fs.readdirSync((await unpacked(path))()).sort(), [
    ".inlay-deno.json",
    ".inlay-whole",
    "a.js",
    "node_modules",
    "package.json",
    "tool.js",
  ]);
  for (
    const text of [
      "Only the modules that this script imports",
      "tool.js:1 uses data.txt, which is not in the build",
      '--exclude "typo" matches nothing',
    ]
  ) {
    assertStringIncludes(stderr, text);
  }
});

test("past the limit of size it refuses, and names the largest part", async () => {
  const at = projectOf({ "tool.js": "", "videos/a.mp4": "" });
  fs.truncateSync(at("videos/a.mp4"), 600e6);
  const { code, stderr } = await builtInlay([
    "build",
    "tool.js",
    "-o",
    "out.mjs",
    "--whole",
  ], { cwd: at() });
  assertEquals([code, fs.existsSync(at("out.mjs"))], [1, false]);
  assertStringIncludes(stderr, "600.0 MB  videos/");
});

const AWKWARD = {
  "comment.css": "/* a */ \\/ \t\n\n@@ b\n// End of Inlay.\n|bar\n",
  "mixed.txt": "a\r\nb\nc\r",
  "empty": "",
  "e\u0301 (draft)": "\n",
  ...Object.fromEntries(
    Object.entries(SAVED_AS).map(([form, save]) => [form, save("é\n")]),
  ),
};
const TOOL = {
  ...AWKWARD,
  "tool.ts": withSection(
    "@@ a.txt\nentry\n",
    'import { load } from "inlay";\nimport old from "old";\nconsole.log((await load(import.meta)).text("a.txt").trim(), old as string);',
  ),
  ...packageOf("old", { "index.js": 'module.exports = "old";' }),
};

test("the project stays readable, the entries can be listed, and the unpacked tree runs", async () => {
  const at = projectOf(TOOL);
  const { path } = await whole(at);
  assertStringIncludes(textOf(path), 'import old from "old";');
  assert(!textOf(path).includes(at()));
  assertEquals(await succeed([...INLAY, "ls", path]), "a.txt\n");
  assertEquals(await succeed([...INLAY, "check", path]), "");

  const tree = await unpacked(path);
  for (const name of Object.keys(AWKWARD)) {
    assertEquals(bytesOf(tree(name.normalize())), bytesOf(at(name)), name);
  }
  assertEquals(await printedBy(RUNTIMES[0], tree("tool.ts")), "entry old");
});

test("it survives a CRLF checkout and deno fmt, and says so if its files were altered", async () => {
  const { path } = await whole(projectOf(TOOL));
  const formatted = file(textOf(path), "tool.mjs");
  await succeed(["deno", "fmt", "--no-config", formatted]);
  const altered = file(
    textOf(path).replace("old as string", "1 as number"),
    "tool.mjs",
  );
  for (const runtime of RUNTIMES) {
    for (
      const copy of [formatted, file(SAVED_AS.CRLF(textOf(path)), "tool.mjs")]
    ) {
      assertEquals(await printedBy(runtime, copy), "entry old");
    }
    assertStringIncludes(
      (await run([...COMMANDS[runtime], altered], aloneWith(altered))).stderr,
      "were altered",
    );
  }
  assertEquals((await builtInlay(["check", altered])).code, 1);
});

test("the same input gives the same bytes from any folder, with OUT left out, and --check tells", async () => {
  const at = projectOf(TOOL);
  const command = [
    "build",
    at("tool.ts"),
    "-o",
    at("dist/tool.mjs"),
    "--whole",
  ];
  const other = folder();
  fs.cpSync(at(), other("deeper"), { recursive: true });
  await succeed([...INLAY, ...command]);
  assertEquals(
    textOf((await whole(other, { script: "deeper/tool.ts" })).path),
    textOf(at("dist/tool.mjs")),
  );

  const check = async (runtime) =>
    (await run([...COMMANDS[runtime], INLAY.at(-1), ...command, "--check"]))
      .code;
  assertEquals(await Promise.all(Object.keys(COMMANDS).map(check)), [0, 0, 0]);
  put(at("node_modules/old/more.txt"), "");
  assertEquals(await check("bun"), 1);
});

test("both builds name the cause if a script's lines end in CR alone", async () => {
  const at = projectOf({
    "tool.ts":
      'import { load } from "inlay";\rawait load(import.meta);\r/*! __DATA__\r@@ a\r*/\r',
  });
  for (const flags of [[], ["--whole"]]) {
    const { code, stderr } = await builtInlay(
      ["build", at("tool.ts"), "-o", at("out.mjs"), ...flags],
    );
    assertEquals(code, 1);
    assertStringIncludes(stderr, "its lines end in CR alone");
  }
});
