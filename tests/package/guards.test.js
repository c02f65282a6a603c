// The package's build fails where it would otherwise go wrong in silence.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import { test } from "node:test";
import { file } from "../support/folder.js";
import { ROOT, run } from "../support/process.js";

const inBuild = (code) =>
  run(["node", "--input-type=module", "-e", code], {
    cwd: join(ROOT, "tools/build"),
  });

const PATCHES = {
  "it no longer has": 'patched("a.js", "new text", /old text/, "")',
  "no file matches":
    "onPatch({ onLoad() {} }, /moved/, String); checkPatches()",
};
for (const [says, call] of Object.entries(PATCHES)) {
  test(`a patch of a dependency fails the build if ${says}`, async () => {
    const { code, stderr } = await inBuild(
      `import { checkPatches, onPatch, patched } from "./patches.js"; ${call}`,
    );
    assertEquals(code, 1);
    assertStringIncludes(stderr, says);
  });
}

for (
  const [change, isRefused] of [["n++", true], ["[n] = [1]", true], [
    "n.length = 1",
    false,
  ]]
) {
  test(`rare code ${isRefused ? "may not" : "may"} use a variable after ${change}`, async () => {
    const source =
      `var n = [];\n// Rare.\nfunction rare() { return n; }\nfunction usual() { ${change}; return rare(); }`;
    const bundle = `// ${file(source, "a.js")}\n${source}\nexport { usual };`;
    const { code, stderr } = await inBuild(
      `import { withRareApart } from "./rare.js"; await withRareApart(${
        JSON.stringify(bundle)
      }, "r", String)`,
    );
    assertEquals([code, stderr.includes("which changes")], [
      Number(isRefused),
      isRefused,
    ], stderr);
  });
}
