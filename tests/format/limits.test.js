import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { truncateSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { InlayError, json, load, yaml } from "inlay";
import { edit } from "inlay/writer";
import { file } from "../support/folder.js";
import { seeded } from "../support/random.js";
import {
  assertFails,
  read,
  toBase64,
  withSection,
} from "../support/scripts.js";

const plugins = [json(), yaml()];

test("a script past 256 MiB is refused", async () => {
  const path = file("");
  truncateSync(path, 2 ** 33);
  await assertFails(() => load(path), "LIMIT", "256 MiB");
});

test("200,000 entries load, and one more is refused", async () => {
  const body = Array.from({ length: 200_000 }, (_, i) => `@@ ${i}\n`).join("");
  assertEquals((await read(body)).names().length, 200_000);
  await assertFails(() => read(body + "@@ more\n"), "LIMIT", "200,000");
});

test("maxEntryBytes admits exactly that many, however they are stored", async () => {
  const forms = (text) => [
    `(noeol)\n${text}`,
    `(base64)\n${toBase64(text)}`,
    `(gzip, base64)\n${toBase64(gzipSync(text))}`,
  ];
  const get = async (form) =>
    (await read(`@@ a ${form}\n`, { maxEntryBytes: 4 })).get("a");
  for (const form of forms("1234")) assertEquals(await get(form), "1234");
  for (const form of forms("12345")) {
    await assertFails(() => get(form), "LIMIT", "4 bytes", "maxEntryBytes");
  }
});

test("a gzip bomb of 8 GiB stops at the limit", async () => {
  const member = gzipSync(Buffer.alloc(2 ** 24));
  const bomb = toBase64(Buffer.concat(Array(512).fill(member)));
  const files = await read(`@@ bomb (gzip, base64)\n${bomb}\n`);
  await assertFails(() => files.bytes("bomb"), "LIMIT", "256 MiB");
});

for (const name of ["a.json", "a.yaml"]) {
  test(`${name} may nest 1,000 deep, and no deeper`, async () => {
    const get = async (depth) =>
      (await read(`@@ ${name}\n${"[".repeat(depth)}${"]".repeat(depth)}\n`, {
        plugins,
      })).get(name);
    assertEquals((await get(1000)).flat(Infinity), []);
    await assertFails(() => get(1001), "LIMIT", "1,000");
    await assertFails(() => get(1_000_000), "LIMIT", "1,000");
  });
}

test("YAML aliases are shared, not multiplied", async () => {
  const levels = Array.from(
    { length: 60 },
    (_, i) => `k${i + 1}: &k${i + 1} [*k${i}, *k${i}]\n`,
  );
  const files = await read(`@@ a.yaml\nk0: &k0 1\n${levels.join("")}`, {
    plugins,
  });
  assertEquals(files.get("a.yaml").k2, [[1, 1], [1, 1]]);
});

// A parser that is quadratic in any of these would run for hours.
for (
  const piece of ["'", "/[", "`${", "(", "/**/", "/*! __DATA__\n*/", "*", "\\"]
) {
  test(`a million of ${JSON.stringify(piece)} end in a result or an error`, async () => {
    await survives({ source: piece.repeat(piece.length > 4 ? 3e5 : 1e6) });
  });
}
for (const piece of [" ", "(", "@", "\\u{", "=", "= "]) {
  test(`a header and content of a million ${JSON.stringify(piece)} do too`, async () => {
    const long = piece.repeat(1e6);
    await survives({
      source: withSection(
        `@@ a${long}b\n@@ b (escaped, base64)\n${long}!\n@@ c.json\n${long}\n`,
      ),
    });
  });
}

/** Reads all there is, and gives the number of entries that could be read. */
async function survives(from) {
  const expected = (error) => assert(error instanceof InlayError, error.stack);
  const files = await load(from, { plugins }).catch(expected);
  let count = 0;
  for (const name of files ? [...files.names(), "missing"] : []) {
    try {
      files.stat(name);
      files.get(name);
      count++;
    } catch (error) {
      expected(error);
    }
  }
  return count;
}

test("random scripts give only results or InlayErrors", async () => {
  const pieces = [
    ..."\n\n\n\r\t \"'`/*\\(){}[]:,-=é\0\ufeff\ud800",
    ...[
      "/*! __DATA__\n",
      "\n*/",
      "${",
      "\\u{",
      "d800}",
      "YQ==",
      "H4sI",
      "&a",
      "*a",
      "!!",
    ],
    ...[
      "\n@@ ",
      "\n@@ a.json\n",
      "\n@@ b.yaml\n",
      "\n@@ c (base64)\n",
      "\n@@ d (escaped)\n",
    ],
    ...["\n@@ e (gzip, base64)\n", "\n__END__\n", "\n__[ f ]__\n", "\n__g__\n"],
  ];
  const random = seeded(1);
  let read = 0;
  for (let i = 0; i < 6000; i++) {
    const body = random.text(pieces, 25);
    const source = random.pick([
      withSection(body + "\n", random.text(pieces, 3)),
      `#!/usr/bin/perl\n__DATA__\n${body}`,
    ]);
    read += await survives({ source });
  }
  assert(read > 1000, `only ${read} entries were readable`);
});

test("a name past the limit is refused, and a long URL is not", async () => {
  for (
    const name of [
      "a" + "\u0301\u0316".repeat(1e5),
      "a" + "\u0301\u0316".repeat(200),
      "a".repeat(65_537),
    ]
  ) {
    await assertFails(
      () => read(`@@ ${name}\n`),
      "LIMIT",
      "<source>:3 has a name",
    );
    await assertFails(
      async () => (await edit("unsaved.ts")).setRaw(name, ""),
      "LIMIT",
      "its name",
    );
  }
  assertEquals((await read(`@@ ${"a".repeat(65_536)}\n`)).names().length, 1);
});
