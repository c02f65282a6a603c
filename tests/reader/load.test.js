import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { load } from "inlay";
import { file, folder } from "../support/folder.js";
import { linked, script, succeed } from "../support/process.js";
import {
  assertFails,
  SAVED_AS,
  toBase64,
  withSection,
} from "../support/scripts.js";

test("load() takes a path, a URL, and a URL as text", async () => {
  const path = file(withSection("@@ a\n1\n", "throw 1;"), "a #1 %41.ts");
  for (const from of [path, pathToFileURL(path), pathToFileURL(path).href]) {
    assertEquals((await load(from)).text("a"), "1\n");
  }
});

test("load() names what it cannot read", async () => {
  const at = folder();
  await assertFails(() => load(at("gone.ts")), "IO", "gone.ts");
  await assertFails(() => load(at()), "IO", at());
  await assertFails(() => load(), "INVALID_ARGUMENT", "import.meta");
  await assertFails(() => load({}), "INVALID_ARGUMENT", "import.meta");
});

test("each module reads its own section, with no permission", async () => {
  const at = folder({
    "part.ts": withSection(
      "@@ a\npart\n",
      linked(`import { load } from "inlay";
      export default await load(import.meta);`),
    ),
    "assets/other": "",
    "tool.ts": withSection(
      `@@ a.yaml\n- main\n@@ b (gzip, base64)\n${
        toBase64(gzipSync("packed"))
      }\n`,
      linked(`import { load, yaml } from "inlay";
        import part from "./part.ts";
        const files = await load(import.meta, { plugins: [yaml()], preferFilesystem: "./assets" });
        console.log(JSON.stringify([files.all(), part.all()]));`),
    ),
  });
  assertEquals(JSON.parse(await succeed(script(at("tool.ts")))), [
    { "a.yaml": ["main"], b: "packed" },
    { a: "part\n" },
  ]);
});

for (const [form, save] of Object.entries(SAVED_AS)) {
  const skip = globalThis.Bun && form === "UTF-16BE" && "Bun does not run it";
  test(
    `a running script saved with ${form} reads itself`,
    { skip },
    async () => {
      const code = linked(`import { load } from "inlay";
      console.log(JSON.stringify((await load(import.meta)).text("a")));`);
      const path = file(save(withSection("@@ a\né\n", code)));
      for (const permissions of [[], ["-R"]]) {
        assertEquals(
          JSON.parse(await succeed(script(path, permissions))),
          "é\n",
        );
      }
    },
  );
}

const HARM = {
  edited: 'fs.writeFileSync(path, fs.readFileSync(path, "utf8").toUpperCase())',
  truncated: "fs.truncateSync(path)",
  deleted: "fs.rmSync(path)",
};
for (const [name, harm] of Object.entries(HARM)) {
  test(`a script that is ${name} while it runs keeps its entries`, async () => {
    const code = linked(`import fs from "node:fs";
      import { load } from "inlay";
      const path = import.meta.filename;
      const files = await load(import.meta);
      ${harm};
      console.log(files.text("a"));`);
    const padding = "padding\n".repeat(300_000);
    const path = file(withSection(`${padding}@@ a (noeol)\nkept\n`, code));
    assertEquals(await succeed(script(path, ["-A"])), "kept\n");
  });
}
