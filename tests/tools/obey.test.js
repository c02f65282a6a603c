// Tools that would take an entry's text for an order, and tools that cannot be
// kept from harming a section.

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { edit } from "inlay/writer";
import { project } from "../support/built.js";
import { listing, textOf } from "../support/folder.js";
import { ROOT, run, RUNTIME, succeed } from "../support/process.js";
import { withSection } from "../support/scripts.js";
import { DESTRUCTIVE } from "./chains.js";

/** A script with a section that holds `text`, then `code`. */
async function carrying(name, text, code) {
  const at = project({ [name]: `export {};\n/*! __DATA__\n*/\n${code}\n` });
  await (await edit(at(name))).setRaw("a", text).save();
  return at;
}

for (
  const text of [
    "/* c8 ignore start */",
    "/* v8 ignore start */",
    "/* node:coverage disable */",
    "//# sourceMappingURL=a.map",
  ]
) {
  test(`c8 still counts the code after an entry that holds ${text}`, async () => {
    const at = await carrying(
      "tool.js",
      text + "\n",
      "function never() {\n  return 1;\n}",
    );
    const report = await succeed(["c8", "--reporter=text", "node", "tool.js"], {
      cwd: at(),
    });
    assertMatch(report, /tool\.js .*\| +0 \|/);
  });
}

test("vitest keeps its environment", async () => {
  const at = await carrying(
    "a.test.js",
    // Put together, because bun test would obey it in this very file.
    ["vitest", "jest"].map((tool) => `// @${tool}-environment jsdom\n`).join(
      "",
    ),
    'test("a", () => expect(typeof window).toBe("undefined"));',
  );
  assertStringIncludes(
    await succeed(["vitest", "run", "--globals"], { cwd: at() }),
    "1 passed",
  );
});

test("Bun runs the call after an entry that holds an annotation", async () => {
  const at = await carrying(
    "tool.js",
    "var a = /* @__PURE__ */ f();\n",
    'console.log("ran");',
  );
  assertEquals(await succeed(["bun", "tool.js"], { cwd: at() }), "ran\n");
});

for (
  const [name, { code = "", after = "", build, says }] of Object.entries(
    DESTRUCTIVE,
  )
) {
  test(`after ${name}, the script says what to do`, async () => {
    const reader =
      `import { load } from "inlay";\nconst files = await load(import.meta);\nconsole.log(files.all());\n${code}`;
    const at = project({
      "tool.js": withSection("@@ a\n  x\n", reader) + after,
    });
    mkdirSync(at("out"));
    await build(at);
    rmSync(at("tool.js"));
    // Node first quotes the minified line, and drops what a pipe cannot take at once.
    await run(["sh", "-c", "node out/tool.js 2>stderr"], { cwd: at() });
    assertStringIncludes(textOf(at("stderr")), says);
  });
}

test("the documented bundling commands work on every example", async () => {
  const [, line] = new RegExp(`^(${RUNTIME} (build|bundle) tool\\.ts.*)`, "m")
    .exec(textOf(join(ROOT, "docs/tools.md")));
  for (
    const name of listing(join(ROOT, "examples")).filter((name) =>
      /^[\w.]+\.ts$/.test(name)
    )
  ) {
    const at = project({ "tool.ts": textOf(join(ROOT, "examples", name)) });
    await succeed(line.split(" "), { cwd: at() });
    assertStringIncludes(textOf(at("tool.js")), "\n/*! __DATA__\n");
  }
});
