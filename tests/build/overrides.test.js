// Development and release agree, or the build says why not.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { chmodSync } from "node:fs";
import { test } from "node:test";
import { load } from "inlay";
import { INLAY, project } from "../support/built.js";
import { folder, put, textOf } from "../support/folder.js";
import { succeed } from "../support/process.js";
import { seeded } from "../support/random.js";
import { withSection } from "../support/scripts.js";
import { printedBy, RUNTIMES, takeAway } from "../whole/support.js";
import { built } from "./support.js";

const KINDS = [[], ["--whole"]];
const DEV = '{ preferFilesystem: "./dev" }';
const scriptOf = (code, entries = "@@ key\nreal\n") =>
  withSection(
    entries,
    `import { load } from "inlay";\nconst dev = process.env.DEV; let files;\n${code}\nconsole.log(files.text("key").trim());`,
  );

/** Code that loads, what the release then has, and what the build says. */
const SPELLINGS = [
  [
    `if (dev) files = await load(import.meta, ${DEV}); else files = await load(import.meta);`,
    "real",
    "only some runs use",
  ],
  [
    `files = dev && await load(import.meta, ${DEV}); files ||= await load(import.meta.url);`,
    "real",
    "only some runs use",
  ],
  [
    `files = await load(import.meta, dev ? ${DEV} : {});`,
    "real",
    "only some runs use",
  ],
  [
    'const options = {}; if (dev) options.preferFilesystem = "./dev"; files = await load(import.meta, options);',
    "real",
    "only some runs use",
  ],
  [
    `const options = ${DEV}; if (!dev) Reflect.deleteProperty(options, "preferFilesystem"); files = await load(import.meta, options);`,
    "real",
    "cannot follow",
  ],
  [
    'files = await load(import.meta, { preferFilesystem: dev && "./dev" });',
    "real",
    "computes preferFilesystem",
  ],
  [
    'files = await load(import.meta, (await import("./options.ts")).default);',
    "real",
    "options.ts:1 has a preferFilesystem that the build cannot follow",
  ],
  [
    `async function main() { files = await load(import.meta, ${DEV}); } if (!dev) await main();`,
    "development",
    "1 override built in",
  ],
];
for (const [code, has, says] of SPELLINGS) {
  test(`the release has the ${has} key after: ${code}`, async () => {
    const at = project({
      "tool.ts": scriptOf(code),
      "dev/key": "development",
      "options.ts": code.includes("options.ts") ? `export default ${DEV};` : "",
    });
    await Promise.all(KINDS.map(async (flags) => {
      const { path, stderr } = await built(at, { flags });
      assertStringIncludes(stderr, says);
      assertEquals(await printedBy(RUNTIMES[0], path), has);
      if (says.includes("some runs")) {
        assert(!textOf(path).includes("development"));
      }
    }));
  });
}

test("neither OUT in the override folder, nor syncing first, makes the release larger", async () => {
  const at = project({
    "tool.ts": scriptOf(
      'files = await load(import.meta, { preferFilesystem: { dir: "./dev", newFiles: true } });',
    ),
    "dev/large": "a line\n".repeat(9000),
  });
  const build = async () => (await succeed([
    ...INLAY,
    "build",
    "tool.ts",
    "-o",
    "dev/out.mjs",
  ], { cwd: at() }),
    textOf(at("dev/out.mjs")).length);
  const first = await build();
  assertEquals(await build(), first);
  await succeed([...INLAY, "sync", "tool.ts", "dev", "--exclude", "out.mjs"], {
    cwd: at(),
  });
  assertEquals(await build(), first);
});

test("it warns of secrets, and of an encoding that it cannot keep", async () => {
  const secrets = [
    ".dev.vars",
    ".envrc",
    ".git/config",
    "client_secret.json",
    "secrets.yaml",
  ];
  const at = project({
    "tool.ts": scriptOf(
      'files = await load(import.meta, { preferFilesystem: { dir: "./dev", newFiles: true, hidden: "**" } });',
      "@@ key (rot13)\nerny\n",
    ),
    ...Object.fromEntries(
      [...secrets, "key", "secrets.example.yaml", "secret_santa.html"].map((
        name,
      ) => [`dev/${name}`, "in the clear"]),
    ),
  });
  const { path, stderr } = await built(at);
  assertEquals(stderr.match(/\S+(?= may hold secrets)/g), secrets);
  assertStringIncludes(
    stderr,
    'tool.ts:3 overrides "key", whose encoding "rot13"',
  );
  assertStringIncludes(textOf(path), "@@ key (rot13)\nerny\n");
});

const DESCRIBE = `import { load } from "inlay"; import * as fs from "node:fs";
const files = await load(import.meta, { preferFilesystem: OPTION });
const out = process.argv[2];
await files.extract(out, { overrides: true });
const describe = (path, stats = fs.lstatSync(path)) => stats.isSymbolicLink() ? fs.readlinkSync(path) : stats.isFile() && [stats.mode & 0o100, ...fs.readFileSync(path)];
console.log(JSON.stringify([files.names().map((name) => [name, ...files.bytes(name)]), fs.readdirSync(out, { recursive: true }).sort().map((name) => [name, describe(out + "/" + name)])]));`;

for (const seed of [1, 2, 3, 4, 5, 6]) {
  test(`the source and both builds give the same names, bytes and tree: seed ${seed}`, async () => {
    const { below, pick, text, bytes } = seeded(seed * 7919);
    const names = ["a", "www/b", "www/deep/c", "www/.d", ".e/f", "é"];
    const some = () => names.filter(() => below(3) > 0);
    const stored = some();
    const entries = stored.map((name) =>
      `@@ ${name}${pick(["", " (executable)"])}\nstored\n`
    ).join("") + (stored[0] ? `@@ link (type=link)\n${stored[0]}\n` : "");
    const option = {
      dir: "./dev",
      as: pick([undefined, "www"]),
      newFiles: below(3) > 0,
      hidden: pick([undefined, "**/.d", ".e/**"]),
    };
    const at = project({
      "tool.mjs": withSection(
        entries,
        DESCRIBE.replace("OPTION", JSON.stringify(option)),
      ),
    });
    for (const name of [...some(), "b", ...below(2) ? ["link"] : []]) {
      put(
        at(`dev/${name}`),
        pick([
          text(["*/", "\r\n", "@@ x\n", "é ", "\t"], 9),
          bytes(20),
          "line\n".repeat(300),
        ]),
      );
      chmodSync(at(`dev/${name}`), pick([0o644, 0o755]));
    }
    const describe = (path) => printedBy(RUNTIMES[0], path, [folder()()]);
    const expected = await describe(at("tool.mjs"));
    const builds = await Promise.all(
      KINDS.map((flags) => built(at, { script: "tool.mjs", flags })),
    );
    takeAway(at);
    for (const { path } of builds) assertEquals(await describe(path), expected);
  });
}

test("with newFiles and a folder, a script needs no section, and its builds have one", async () => {
  const code =
    'import { load } from "inlay";\nconsole.log((await load(import.meta, { preferFilesystem: { dir: "./dist", as: "www", newFiles: true } })).names().join());\n';
  const at = project({ "tool.ts": code, "dist/a": "" });
  assertEquals(await printedBy(RUNTIMES[0], at("tool.ts")), "www/a");
  for (const flags of KINDS) {
    const { path } = await built(at, { flags });
    assertEquals((await load(path)).names(), ["www/a"]);
    assertEquals(await printedBy(RUNTIMES[0], path), "www/a");
  }
});
