// An edit touches only its entries.

import { assert, assertEquals } from "@std/assert";
import {
  chmodSync,
  lstatSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { edit } from "inlay/writer";
import { bytesOf, file, folder, textOf } from "../support/folder.js";
import {
  assertFails,
  bytes,
  SAVED_AS,
  toBase64,
  withSection,
} from "../support/scripts.js";

const around = (middle, added = "") =>
  `#!/usr/bin/env bun\nrun( "é" );\n/* __DATA__\ntop \n@@   z  ( base64 )\nY Q==\n\n${middle}@@ odd (rot13)\nk\n${added}  */ after();`;

for (const [form, save] of Object.entries({ LF: bytes, ...SAVED_AS })) {
  test(`save() leaves all else as typed in a script with ${form}`, async () => {
    const path = file(save(around("@@ m\nold\n@@ gone\n")));
    const script = await edit(path);
    await script.setRaw("m", "new\n").delete("gone").setRaw("é", "").setRaw(
      "b",
      "",
    ).setRaw("Z", "").save();
    assertEquals(
      bytesOf(path),
      save(around("@@ m\nnew\n", "@@ Z\n@@ b\n@@ é\n")),
    );
  });
}

test("a script with no section gains one, and a missing file is created", async () => {
  const section = "/*! __DATA__\n@@ a\n1\n*/\n";
  const at = folder({ "a.ts": "run();\n", "b.js": "run(); // end" });
  const expected = {
    "a.ts": "run();\n\n",
    "b.js": "run(); // end\n\n",
    "new.ts": "",
  };
  for (const [name, code] of Object.entries(expected)) {
    await (await edit(at(name))).setRaw("a", "1\n").save();
    assertEquals(textOf(at(name)), code + section);
  }
});

test("an entry changes in the section where it stands", async () => {
  const path = file(withSection("@@ a\n") + withSection("@@ b\n"));
  await (await edit(path)).setRaw("a", "1\n").setRaw("c", "").save();
  assertEquals(
    textOf(path),
    withSection("@@ a\n1\n") + withSection("@@ b\n@@ c\n"),
  );
});

test("clear() keeps the unnamed text", async () => {
  const script = await edit(file(withSection("top\n@@ a\n")));
  assertEquals(
    script.setRaw("b", "").clear().render(),
    "/*! __DATA__\ntop\n*/\n",
  );
});

test("the mode stays, and a symlink stays a symlink", async () => {
  const at = folder({ "real/tool.ts": withSection("") });
  chmodSync(at("real/tool.ts"), 0o750);
  symlinkSync("real/tool.ts", at("link.ts"));
  await (await edit(at("link.ts"))).setRaw("a", "").save();
  assert(lstatSync(at("link.ts")).isSymbolicLink());
  assertEquals(statSync(at("real/tool.ts")).mode & 0o777, 0o750);
  assertEquals(textOf(at("real/tool.ts")), withSection("@@ a\n"));
});

test("the same bytes change nothing, whatever form they are stored in", async () => {
  const text = "same\n".repeat(50);
  const path = file(withSection(
    `@@ a\n${text}@@ b (base64)\n${toBase64(text)}\n@@ c (gzip, base64)\n${
      toBase64(gzipSync(text, { level: 0 }))
    }\n`,
  ));
  utimesSync(path, 1e9, 1e9);
  const script = await edit(path);
  for (const name of "abc") {
    script.setRaw(name, "other").setRaw(name, text, { compress: true });
  }
  assertEquals(await script.delete("absent").save(), { changed: false });
  assertEquals(statSync(path).mtimeMs, 1e12);
});

test("an entry keeps its execute bit unless told otherwise", async () => {
  const script = await edit(
    file(withSection("@@ a (executable)\n@@ b (executable)\n")),
  );
  script.setRaw("a", "1\n").setRaw("b", "", { executable: false });
  assertEquals(
    script.render(),
    "/*! __DATA__\n@@ a (executable)\n1\n@@ b\n*/\n",
  );
});

const UNFIT = {
  "a damaged section": [
    "tool.ts",
    withSection("@@ a\n/* c */\n"),
    "DAMAGED_SECTION",
  ],
  "a section that never closes": [
    "tool.ts",
    "/*! __DATA__\n@@ a\n",
    "DAMAGED_SECTION",
  ],
  "a name twice": ["tool.ts", withSection("@@ a\n@@ a\n"), "DUPLICATE_NAME"],
  "a comment that never closes": ["tool.ts", "/* open\n", "DAMAGED_SECTION"],
  "a Latin-1 script": ["tool.ts", bytes("// é\n", "latin1"), "NOT_TEXT"],
  "a file that is no script": ["notes.txt", "notes\n", "INVALID_ARGUMENT"],
};
for (const [what, [name, content, code]] of Object.entries(UNFIT)) {
  test(`${what} is an error, and is not overwritten`, async () => {
    const path = file(content, name);
    await assertFails(
      async () => (await edit(path)).setRaw("b", "").save(),
      code,
      name,
    );
    assertEquals(bytesOf(path), bytes(content));
  });
}

test("output that would not read back is not saved", async () => {
  const lossy = (host) =>
    host.addEncoding("lossy", { encode: () => "x", decode: (bytes) => bytes });
  const path = file(withSection(""));
  const script = (await edit(path, { plugins: [lossy] })).setRaw("a", "1", {
    encoding: "lossy",
  });
  await assertFails(
    () => script.save(),
    "DAMAGED_SECTION",
    "would not read back",
  );
  assertEquals(textOf(path), withSection(""));
});
