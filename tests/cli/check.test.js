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
      file(`import { progress } from "${ROOT}lib/cli/terminal.ts";
    const step = progress("Working");
    await new Promise((wake) => setTimeout(wake, 1100));
    step(1, 2);`),
    );
    assertStringIncludes(await onTerminal(worker), "Working 50%");
    const { code, stderr } = await run(worker);
    assertEquals([code, stderr], [0, ""]);
  },
);
