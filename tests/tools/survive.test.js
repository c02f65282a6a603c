// Real files go through real tools. Then the entries must be the same bytes,
// and the user's code must have run.

import { assert, assertEquals } from "@std/assert";
import { createHash } from "node:crypto";
import { mkdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { edit } from "inlay/writer";
import { project, RUN } from "../support/built.js";
import { bytesOf, listing, textOf } from "../support/folder.js";
import { ROOT, succeed } from "../support/process.js";
import { bytes } from "../support/scripts.js";
import { CHAINS } from "./chains.js";

const KINDS = [
  /@__PURE__/,
  /#__PURE__/,
  /@?#?__NO_SIDE_EFFECTS__/,
  /sourceMappingURL=/,
  /(c8|v8|istanbul) ignore/,
  /@ts-(ignore|expect-error)/,
  /eslint-disable/,
  /@license|@preserve/,
  /__VITE_|__WEBPACK_|__webpack_require__/,
  /import\.meta\.url|process\.env\.NODE_ENV/,
  /<\/script/,
  /^\t+\S[^]*^\t+ \*/m,
  /^\t[^]*^ {4}/m,
  /\r\n/,
];

/** Two files of node_modules for each kind of text that tools act on. */
function realFiles() {
  const found = KINDS.map(() => []);
  for (
    const name of [
      "vite",
      "rollup",
      "webpack",
      "terser",
      "got",
      "hono",
      "c8",
      "vitest",
      "openai",
      "nunjucks",
    ]
  ) {
    const home = join(ROOT, "node_modules", name);
    for (const path of listing(home).map((each) => join(home, each))) {
      const stats = statSync(path);
      if (!stats.isFile() || stats.size > 60_000) continue;
      const text = textOf(path);
      KINDS.forEach((kind, i) =>
        found[i].length < 2 && kind.test(text) && found[i].push(path)
      );
    }
  }
  return Object.fromEntries(
    found.flat().map((path, i) => [`${i}.txt`, bytesOf(path)]),
  );
}

const ENTRIES = {
  ...realFiles(),
  Makefile: bytes("all:\n\tcc a.c \\\n\t    b.c\n\t\t@echo done\n  \tx\n"),
  "holes.txt": bytes(
    "__VITE_PRELOAD__ __VITE_ASSET__a__ !~{000}~ __WEBPACK_MODULE_REFERENCE__0_ns__._\n\n * a\n",
  ),
  "z.js": bytes(
    "var a = /* @__PURE__ */ f(); // #__PURE__ @__NO_SIDE_EFFECTS__\n",
  ),
};
const DIGESTS = Object.fromEntries(
  Object.entries(ENTRIES).map((
    [name, content],
  ) => [name, createHash("sha256").update(content).digest("base64")]),
);
const script = await edit("unsaved.js");
for (const [name, content] of Object.entries(ENTRIES)) {
  script.setRaw(name, content);
}
const SECTION = script.render();

const CODE = `import { load, yaml } from "inlay";
const files = await load(import.meta, { plugins: [yaml()] });
const digests = {};
for (const name of files.names()) {
  const hash = await crypto.subtle.digest("SHA-256", files.bytes(name));
  digests[name] = btoa(String.fromCharCode(...new Uint8Array(hash)));
}
globalThis.go = () => console.log(JSON.stringify(digests));
`;
const PLACES = {
  last: `${CODE}go();\n${SECTION}`,
  "with code after it": `${CODE}${SECTION}go();\n`,
};

test("the sample holds real files, annotated and tab-indented", () => {
  assert(Object.keys(ENTRIES).length > 20);
  for (
    const mark of ["indent=tab", "\\u{40}__PURE__", "\\u{73}ourceMappingURL"]
  ) {
    assert(SECTION.includes(mark), mark);
  }
});

for (const [name, build] of Object.entries(CHAINS)) {
  for (const [place, source] of Object.entries(PLACES)) {
    test(`entries and code survive ${name}, with the section ${place}`, async () => {
      const at = project({ "tool.js": source });
      mkdirSync(at("out"));
      await build(at);
      rmSync(at("tool.js"));
      if (!["tsc", "terser"].includes(name)) {
        rmSync(at("node_modules"), { recursive: true });
      }
      for (const runner of [RUN, ["node"]]) {
        const output = await succeed([...runner, "out/tool.js"], { cwd: at() });
        assertEquals(JSON.parse(output), DIGESTS);
      }
    });
  }
}
