import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  assertFails,
  bytes,
  read,
  texts,
  toBase64,
} from "../support/scripts.js";

const ENTRIES = {
  "a tab after @@": ["@@\ta\n1\n", { a: "1\n" }],
  "a bare @@ as content": ["@@ a\n@@\n@@ \n", { a: "@@\n@@ \n" }],
  "a hunk line without counts": ["@@ a\n@@ -1 +1 @@\n", { a: "@@ -1 +1 @@\n" }],
  "a name that ends in a bracket": ["@@ f(x)\n", { "f(x)": "" }],
  "a quoted name with attributes": ['@@ " a*\\/b (c)" (noeol)\n1\n', {
    " a*/b (c)": "1",
  }],
  "names that differ in case": ["@@ a\n1\n@@ A\n2\n", { a: "1\n", A: "2\n" }],
  "noeol before crlf": ["@@ a (crlf, noeol)\n1\n2\n", { a: "1\r\n2" }],
  "crlf before escaped": ["@@ a (escaped, crlf)\n1\\u{a}2\n", {
    a: "1\n2\r\n",
  }],
  "escapes in one pass": ["@@ a (escaped)\n\\\\u{41}\\u{1F600}\\n\\u41\n", {
    a: "\\u{41}😀\\n\\u41\n",
  }],
  "base64 without padding": ["@@ a (base64)\nYQ\n", { a: "a" }],
  "base64 with any whitespace": ["@@ a (base64)\n\tY\u00a0W\vI=\n", {
    a: "ab",
  }],
  "base64 twice": ["@@ a (base64, base64)\nWVE9PQ==\n", { a: "a" }],
  "empty base64": ["@@ a (base64)\n", { a: "" }],
  "gzip under base64": [`@@ a (gzip, base64)\n${toBase64(gzipSync("é\n"))}\n`, {
    a: "é\n",
  }],
};
for (const [name, [body, expected]] of Object.entries(ENTRIES)) {
  test(`an entry reads: ${name}`, async () => {
    assertEquals(texts(await read(body)), expected);
  });
}

const cut = toBase64(gzipSync("some text").subarray(0, -6));
const FAULTS = {
  "an unknown attribute": [
    "(draft)\n1",
    "UNKNOWN_ATTRIBUTE",
    ":5",
    "double quotes",
  ],
  "an attribute in another case": [
    "(Base64)\nYQ==",
    "UNKNOWN_ATTRIBUTE",
    "Base64",
  ],
  "a stray character in base64": [
    "(base64)\nYWJj\nYW-j",
    "INVALID_CONTENT",
    ":7",
    '"-"',
  ],
  "padding inside base64": [
    "(base64)\nYQ==\nYQ==",
    "INVALID_CONTENT",
    ":6",
    "base64",
  ],
  "base64 that is cut short": ["(base64)\nYWJjZ", "INVALID_CONTENT", "length"],
  "gzip that is cut short": [
    `(gzip, base64)\n${cut}`,
    "INVALID_CONTENT",
    "gzip",
  ],
  "empty gzip": ["(gzip, base64)\n", "INVALID_CONTENT", "gzip"],
  "an escaped surrogate": ["(escaped)\n\n\\u{d800}", "INVALID_CONTENT", ":7"],
};
for (const [name, [rest, code, ...mentions]] of Object.entries(FAULTS)) {
  test(`${name} fails that entry alone`, async () => {
    const files = await read(`@@ good\n1\n@@ bad ${rest}\n`);
    assertEquals(files.text("good"), "1\n");
    await assertFails(() => files.bytes("bad"), code, '"bad"', ...mentions);
  });
}

test("names are compared in NFC", async () => {
  const files = await read("@@ cafe\u0301\n1\n");
  assertEquals(files.names(), ["caf\u00e9"]);
  assertEquals(files.bytes("cafe\u0301"), bytes("1\n"));
});
