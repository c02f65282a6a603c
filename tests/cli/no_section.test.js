// Scripts that are sound without a section, and those that have lost theirs.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { existsSync, rmSync } from "node:fs";
import { test } from "node:test";
import { load } from "inlay";
import { edit } from "inlay/writer";
import { built } from "../build/support.js";
import { project } from "../support/built.js";
import { folder, put, textOf } from "../support/folder.js";
import { CLI, inlay, run, script, succeed } from "../support/process.js";
import { assertFails, withSection } from "../support/scripts.js";

const CODE = `import { json, load } from "inlay";
const files = await load<Entries>(import.meta, {
  plugins: [json()],
  preferFilesystem: [{ dir: "./assets", newFiles: true }, { dir: "./dist", as: "www", newFiles: true }],
});
export const port: number = files.get("a.json").port;
// @ts-expect-error: there is no such file
files.text("b.json");
`;
const FILES = { "assets/a.json": '{ "port": 1 }', "dist/i.html": "" };
const membersOf = (path) => textOf(path).match(/(?<=^ {2})"\S+": .*;$/gm);
const exitOf = async (at, ...args) => (await inlay(args, { cwd: at() })).code;

test("types lists the files of newFiles, and check follows them", async () => {
  const at = project({ ...FILES, "tool.ts": CODE });
  assertEquals(await exitOf(at, "types", "tool.ts"), 0);
  const members = ['"a.json": { port: number };', '"www/i.html": string;'];
  assertEquals(membersOf(at("tool.ts")), members);
  assert(!textOf(at("tool.ts")).includes("__DATA__"));
  await succeed(["deno", "check", "tool.ts"], { cwd: at() });
  assertEquals(await exitOf(at, "check", "tool.ts"), 0);

  // A folder that a front end's build makes may be missing.
  rmSync(at("dist"), { recursive: true });
  assertEquals(await exitOf(at, "types", "tool.ts", "--check"), 0);
  put(at("assets/c"), "");
  assertEquals(await exitOf(at, "check", "tool.ts"), 1);
  assertEquals(await exitOf(at, "check", "tool.ts", "--fix"), 0);
  assertStringIncludes(textOf(at("tool.ts")), "\n  c: string;\n");

  await (await edit(at("tool.ts"))).setRaw("d.txt", "").save();
  assertEquals(membersOf(at("tool.ts")), ['"d.txt": string;', ...members]);
  assertEquals(await exitOf(at, "check", "tool.ts"), 0);
});

test("a block that lists no files stays current until types is run again", async () => {
  const at = folder({
    ...FILES,
    "tool.ts": withSection("@@ e.txt\n", CODE.replaceAll("true", "false")),
  });
  await exitOf(at, "types", "tool.ts");
  put(at("tool.ts"), textOf(at("tool.ts")).replaceAll("false", "true"));
  assertEquals(await exitOf(at, "check", "tool.ts"), 0);
  await exitOf(at, "types", "tool.ts");
  assertEquals(membersOf(at("tool.ts")).length, 3);
});

test("check parses the files of newFiles, and fails if the script has nothing else", async () => {
  const at = folder({
    "assets/a.json": "\n{",
    "bare.ts": CODE,
    "mixed.ts": withSection("", CODE),
    "elsewhere/bare.ts": CODE,
    "none.ts": CODE.replaceAll("true", "false"),
  });
  for (
    const [script, code, says] of [
      ["bare.ts", 1, 'assets/a.json:2: "a.json"'],
      ["mixed.ts", 0, 'assets/a.json:2: warning: "a.json"'],
      ["elsewhere/bare.ts", 1, "elsewhere/dist is not there"],
      ["none.ts", 1, "Cannot find a __DATA__ section"],
    ]
  ) {
    const result = await inlay(["check", script], { cwd: at() });
    assertStringIncludes(result.stdout, says);
    assertEquals(result.code, code);
  }
});

test("an extract that would write nothing is an error that names overrides", async () => {
  const at = folder({ ...FILES, "tool.ts": CODE });
  const files = await load(at("tool.ts"), {
    preferFilesystem: { dir: "./assets", newFiles: true },
  });
  await assertFails(
    () => files.extract(at("out")),
    "EXTRACT_REFUSED",
    "{ overrides: true }",
  );
  const { code, stderr } = await inlay(["extract", "tool.ts", "out"], {
    cwd: at(),
  });
  assertStringIncludes(
    stderr,
    "all its files are overrides, in assets and dist",
  );
  assertStringIncludes(stderr, "inlay sync tool.ts dist --as www");
  const asTask = await run([
    ...script(CLI, ["-RW"]),
    "extract",
    "tool.ts",
    "out",
  ], { cwd: at() });
  assertStringIncludes(asTask.stderr, "overrides");
  assert(code === 1 && !existsSync(at("out")));
  assertEquals((await files.extract(at("out"), { overrides: true })).written, [
    "a.json",
  ]);
});

const PLAIN = 'import "./m.ts";';
const READING = withSection(
  "@@ a\n1\n@@ b\n2\n",
  'import { load } from "inlay"; await load(import.meta);',
);

for (const flags of [[], ["--whole"], ["--whole", "--runtimes", "node"]]) {
  for (const [what, script] of [["no", PLAIN], ["a", READING]]) {
    test(`check passes a build ${flags.join(" ")} with ${what} section, and knows it cut off anywhere`, async () => {
      const at = project({ "tool.ts": script, "m.ts": "console.log(1);" });
      const { path } = await built(at, { flags });
      assertEquals(await exitOf(at, "check", path), 0);

      const text = textOf(path);
      const lineEnds = Array.from(
        text.trimEnd().matchAll(/\n/g),
        ({ index }) => index + 1,
      );
      const ends = [...lineEnds, text.length >> 1, text.length - 3].filter((
        end,
      ) => end > text.indexOf("$inlay(") + 7);
      const cut = folder(
        Object.fromEntries(
          ends.map((end) => [`${end}.mjs`, text.slice(0, end)]),
        ),
      );
      const names = [...new Set(ends)].map((end) => `${end}.mjs`);
      const { code, stdout } = await inlay(["check", ...names], { cwd: cut() });
      assertEquals(
        stdout.trim().split("\n").filter((line) =>
          !line.includes(" is cut off;")
        ),
        [],
      );
      assertEquals([code, stdout.match(/^\d+\.mjs/gm)], [1, names]);
    });
  }
}
