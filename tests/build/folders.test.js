// Several override folders, and what a build says of the entries that it ships.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { builtInlay, INLAY, project } from "../support/built.js";
import { folder, textOf } from "../support/folder.js";
import { succeed } from "../support/process.js";
import { withSection } from "../support/scripts.js";
import { printedBy, RUNTIMES, takeAway } from "../whole/support.js";
import { built } from "./support.js";

const KINDS = [[], ["--whole"]];
const HEAD = `import { csv, json, load, toml, yaml } from "inlay";
const show = (files) => console.log(JSON.stringify(files.names().map((name) => [name, files.text(name)])));
`;
const SQL = '{ dir: "./sql", as: "sql", newFiles: true }';
const UI = '{ dir: "./ui", as: "public", newFiles: true }';
const FILES = {
  "sql/1.sql": "one",
  "sql/both": "sql",
  "ui/a.html": "a",
  "ui/deep/b": "b",
  "ui/both": "ui",
};
const shows = (option) =>
  `show(await load(import.meta, { preferFilesystem: ${option} }));`;

const SAME = {
  "a list": shows(`[${SQL}, ${UI}]`),
  "a list whose folders have one name": shows(
    '["./sql", { dir: "./ui", newFiles: true }]',
  ),
  "a list in a constant":
    `const preferFilesystem = [${SQL}, ${UI}] as const; show(await load(import.meta, { preferFilesystem }));`,
  "two loads": shows(SQL) + shows(UI),
  "two loads that each have a file of one name":
    shows('{ dir: "./sql", newFiles: true }') +
    shows('{ dir: "./ui", newFiles: true }'),
  "two loads, of which one has a list": shows(SQL) + shows(`[${UI}, ${SQL}]`),
  "two loads under conditions": `if (process.pid) ${
    shows(SQL)
  }\nif (process.pid) ${shows(UI)}`,
  "two loads in functions": `async function a() { ${
    shows(SQL)
  } }\nasync function b() { ${
    shows('{ dir: "./ui/deep", newFiles: true }')
  } } await a(); await b();`,
};
for (const [name, code] of Object.entries(SAME)) {
  test(`both builds show what the source shows, with ${name}`, async () => {
    const at = project({ ...FILES, "tool.ts": HEAD + code });
    const expected = await printedBy(RUNTIMES[0], at("tool.ts"));
    const builds = await Promise.all(
      KINDS.map((flags) => built(at, { flags })),
    );
    takeAway(at);
    for (const { path, stderr } of builds) {
      assertEquals(await printedBy(RUNTIMES[0], path), expected);
      assert(!stderr.includes("Warning"), stderr);
    }
  });
}

test("a computed folder at the head of a list stays the user's, in any module", async () => {
  const at = project({
    ...FILES,
    "tool.ts": 'import "./lib/m.ts";',
    "lib/m.ts": HEAD +
      shows('[process.argv[2], { dir: "../sql", newFiles: true }]'),
  });
  const builds = await Promise.all(KINDS.map((flags) => built(at, { flags })));
  takeAway(at);
  for (const { path, stderr } of builds) {
    assertStringIncludes(stderr, "computes a folder of preferFilesystem");
    assertEquals(
      await printedBy(RUNTIMES[0], path),
      '[["1.sql","one"],["both","sql"]]',
    );
    assertEquals(
      await printedBy(RUNTIMES[0], path, [folder({ both: "mine" })()]),
      '[["1.sql","one"],["both","mine"]]',
    );
  }
});

const WARNINGS = [
  [
    `async function dev() { ${shows('"./sql"')} }\n${shows('"./ui"')}`,
    'tool.ts:3 and tool.ts:4 each have another file for "both"',
  ],
  [
    shows('"./sql"') + "\n" + shows('"./ui/deep"'),
    'tool.ts:3 overrides "both". In the release, the load at tool.ts:4 gets that file too',
  ],
  [
    `if (process.env.DEV) ${shows('"./sql"')} else ${shows('"./ui/deep"')}`,
    "only some runs use",
  ],
  [
    shows(`[${UI}, process.argv[2]]`),
    "Put it last, or run: inlay sync tool.ts ui --as public",
  ],
  [
    shows('{ dir: "./dist", newFiles: true }'),
    "takes new files from dist, which is not there",
  ],
];
for (const [code, says] of WARNINGS) {
  test(`the build says:  ${says}`, async () => {
    const at = project({
      ...FILES,
      "tool.ts": withSection("@@ both\n", HEAD + code),
    });
    assertStringIncludes((await built(at)).stderr, says);
  });
}

test("the sync that a warning suggests gives the names that the folders gave", async () => {
  const at = project({
    ...FILES,
    "tool.ts": withSection(
      "",
      `${HEAD}show(await load(import.meta, process.argv[2] ? { preferFilesystem: [${SQL}, { dir: "./ui", as: "sql", newFiles: true }] } : {}));`,
    ),
  });
  const shown = async (args) =>
    JSON.parse(await printedBy(RUNTIMES[0], at("tool.ts"), args)).sort();
  const expected = await shown(["dev"]);
  const [, commands] = /To ship them, run: (.*)/.exec((await built(at)).stderr);
  await succeed(["sh", "-c", commands.replaceAll("inlay", INLAY.join(" "))], {
    cwd: at(),
  });
  assertEquals(await shown([]), expected);
});

test("with no section and no folder, nothing is built", async () => {
  const at = project({ "tool.ts": HEAD + shows(UI) });
  const { code, stderr } = await builtInlay(
    ["build", "tool.ts", "-o", "o.mjs"],
    { cwd: at() },
  );
  assertEquals(code, 1);
  assertStringIncludes(
    stderr,
    "tool.ts:3 takes new files from ui, which is not there, and the script has no section",
  );
});

test("both builds parse what they ship with the script's formats, and name file and line", async () => {
  const loading = (plugins, more = "") =>
    `${HEAD}await load(import.meta, { plugins: [${plugins}], ${more} });`;
  const at = project({
    "tool.ts": withSection(
      "@@ a.json\n[1,]\n@@ b.yaml\nfine: 1\n@@ mended.json\n{\n@@ unread.toml\n=\n",
      'import "./m.ts"; ' +
        loading(
          "json(), yaml()",
          'preferFilesystem: { dir: "./dev", newFiles: true }',
        ),
    ),
    "m.ts": withSection(
      "@@ c.toml\na = 1\n=\n@@ unread.json\n{\n",
      loading("toml(), csv()"),
    ),
    "dev/b.yaml": "a: 1\r\nb: [oops\r\n",
    "dev/mended.json": "{}",
    "dev/NEW.JSON": "\n\n{",
  });
  for (const flags of KINDS) {
    const { stderr } = await built(at, { flags });
    assertEquals(stderr.match(/(?<=^Warning: )\S+ "\S+"/gm).sort(), [
      'dev/NEW.JSON:3: "NEW.JSON"',
      'dev/b.yaml:2: "b.yaml"',
      'm.ts:7: "c.toml"',
      'tool.ts:6: "a.json"',
    ]);
  }
});

test("it names the files that it leaves out of a folder", async () => {
  const at = project({
    "tool.ts": withSection(
      "@@ .kept\n",
      HEAD +
        shows(
          '[{ dir: "./ui", newFiles: true, hidden: ".well-known/**" }, "./sql"]',
        ),
    ),
    ...Object.fromEntries(
      [
        "ui/.kept",
        "ui/.htaccess",
        "ui/.vite/a",
        "ui/deep/.b",
        "ui/.well-known/c",
        "sql/d",
      ].map((name) => [name, `content of ${name}`]),
    ),
  });
  const { path, stderr } = await built(at);
  assertStringIncludes(
    stderr,
    "Left out of ui: .htaccess, .vite/, deep/.b. To take",
  );
  assertStringIncludes(stderr, "Left out of sql: d. A file counts only if");
  assertEquals(textOf(path).match(/(?<=content of ).*/g), [
    "ui/.kept",
    "ui/.well-known/c",
  ]);
});
