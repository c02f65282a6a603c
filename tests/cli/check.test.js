import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { load } from "inlay";
import { file, folder, textOf } from "../support/folder.js";
import {
  inlay,
  onTerminal,
  ROOT,
  run,
  script,
  succeed,
  TERMINAL,
} from "../support/process.js";
import { texts, withSection } from "../support/scripts.js";

test("check reports every fault of every script as file:line", async () => {
  const at = folder({
    "a.ts": withSection(
      "@@ a.json\n[\n1,]\n@@ b.yml\n[\n@@ c (base64)\n?\n@@ fine\n",
    ),
    "b.ts": withSection("@@ a\n/* c */\n"),
    "fine.ts": withSection("@@ a.json\n1\n"),
  });
  const { code, stdout } = await inlay(["check", "a.ts", "fine.ts", "b.ts"], {
    cwd: at(),
  });
  assertEquals([code, stdout.match(/^\S+/gm)], [1, [
    "a.ts:5:",
    "a.ts:7:",
    "a.ts:9:",
    "b.ts:4:",
  ]]);
  assertEquals((await inlay(["check", at("fine.ts")])).code, 0);
});

test("check --fix keeps the bytes, in a form that deno fmt leaves alone", async () => {
  const path = file(
    withSection(
      "@@ a.md (executable)\nx  \n@@ b.html\n</script>\n@@ c\n\u00a0\n@@   fine\n\\d\n",
    ),
  );
  const before = texts(await load(path));
  const found = await inlay(["check", path]);
  assertEquals([found.code, found.stdout.match(/(?<=\.ts:)\d+/g)], [1, [
    "4",
    "6",
    "8",
  ]]);

  assertEquals((await inlay(["check", path, "--fix"])).code, 0);
  await succeed(["deno", "fmt", "--no-config", "--check", path]);
  assertEquals(texts(await load(path)), before);
  for (const header of ["a.md (escaped, executable)", "@@   fine"]) {
    assertStringIncludes(textOf(path), header);
  }
});

test("check warns of *\\/ in a plain entry, and passes", async () => {
  const { code, stdout } = await inlay([
    "check",
    file(withSection("@@ a\n*\\/\n@@ b (escaped)\n*\\/\n")),
  ]);
  assertEquals(code, 0);
  assertMatch(stdout, /^\S+:4: warning: "a" .*escaped.*\n$/);
});

test(
  "work of over a second shows progress on a terminal, and none in a pipe",
  TERMINAL,
  async () => {
    const worker = script(
      file(`import { progress } from "${ROOT}lib/cli/output/terminal.ts";
    const step = progress("Working");
    await new Promise((wake) => setTimeout(wake, 1100));
    step(1, 2);`),
    );
    assertStringIncludes(await onTerminal(worker), "Working 50%");
    const { code, stderr } = await run(worker);
    assertEquals([code, stderr], [0, ""]);
  },
);

const WARNED = [
  ["Makefile", "a:\n\tb", 5, "a tab at the start of a line"],
  ["a (indent=tab)", "\ta\n    b", 5, "these spaces read as tabs"],
  ["a.js", "// eslint-disable", 4, "looks like a switch"],
  ["a.yaml", "a: 1\nzip: 01234", 5, "01234 reads as 668"],
  ["a.yaml", "id: 12345678901234567890", 4, "too large to hold"],
  ["a.yaml", "a: !Ref b", 4, "the tag !Ref"],
  [
    "a.json",
    '["12345678901234567890",\n12345678901234567890]',
    5,
    "too large to hold",
  ],
  ["a.toml", "a = 1\na = 2", 5, "not valid TOML"],
  ["a.csv", "a,b\n1", 5, "ragged"],
  ["a.jsonc", "[1 2]", 4, "JSON needs"],
];
for (const [header, content, line, why] of WARNED) {
  test(`check passes ${header}, with the warning: ${why}`, async () => {
    const { code, stdout } = await inlay([
      "check",
      file(withSection(`@@ ${header}\n${content}\n`)),
    ]);
    assertEquals([code, stdout.match(/:\d+: warning/g)], [0, [
      `:${line}: warning`,
    ]]);
    assertStringIncludes(stdout, why);
  });
}

test("check fails on TOML that the script reads, and names the place once", async () => {
  const code =
    'import { load, toml } from "inlay"; load(import.meta, { plugins: [toml()] });';
  const at = folder({ "a.ts": withSection("@@ a.toml\na\n", code) });
  const result = await inlay(["check", "a.ts"], { cwd: at() });
  assertEquals(result.code, 1);
  assertMatch(result.stdout, /^a\.ts:4: "a\.toml" is not valid TOML[^]*\n$/);
});

test("check reads tsconfig.json with its comments, and parses nothing that is excluded", async () => {
  const path = file(
    withSection(
      '@@ t/tsconfig.app.json\n{ "a": 1, // b\n}\n@@ t/p.json\n{ $(x) }\n',
    ),
  );
  assertEquals((await inlay(["check", path])).stdout.match(/:\d+:/g), [":7:"]);
  assertEquals((await inlay(["check", path, "--exclude", "t/p.*"])).code, 0);
});

test("check finds directives and tabs that were stored earlier, and --fix mends them", async () => {
  const path = file(
    withSection("@@ a\n#__PURE__\n@@ b\n\tc8 ignore start\n@@ sourceURL=c\n"),
  );
  const before = texts(await load(path));
  const found = await inlay(["check", path]);
  assertEquals([found.code, found.stdout.match(/(?<=\.ts:)\d+/g)], [1, [
    "4",
    "6",
    "7",
  ]]);
  const fixed = await inlay(["check", path, "--fix"]);
  assertEquals([fixed.code, fixed.stdout, texts(await load(path))], [
    0,
    "",
    before,
  ]);
  assertStringIncludes(textOf(path), "@@ b (indent=tab, escaped)");
});
