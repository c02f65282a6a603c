// Whatever a release stored must open, whole, in every later one.

import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { load } from "inlay";
import { record } from "inlay/record";
import { CONTENT, OPTIONS, REQUESTS } from "./frozen/v1/inputs.js";
import { bytes } from "./support/scripts.js";

const v1 = (name) => new URL(`frozen/v1/${name}`, import.meta.url);

test("a script typed in version 1 reads the same", async () => {
  const files = await load(v1("typed.ts"));
  assertEquals(files.text(), "unnamed text\n");
  assertEquals(files.stat("run.bat").attributes, ["crlf", "executable"]);
  assertEquals({ ...files.all() }, {
    "plain.txt":
      '"quotes", `backticks`, ${dollars}, \\backslashes, *\\/ and \\u{41}\n\n@@ -1,2 +1,3 @@ a hunk\n@@ROWCOUNT\n__END__\n',
    "plan (draft)": "no end",
    "run.bat": "@echo off\r\n",
    "escaped.css": "/* c */ \\d \\/ 😀 \n@@ b\n",
    "spaced.bin": bytes([0, 255, 10]),
    "GET https://example.com/?a=1": "",
  });
});

for (const name of ["written.ts", "written_utf16_crlf.ts", "Written.pm"]) {
  test(`${name}, written by version 1, reads the same`, async () => {
    const files = await load(v1(name));
    assertEquals(files.names(), Object.keys(CONTENT).sort());
    for (const name of files.names()) {
      assertEquals(files.bytes(name), bytes(CONTENT[name]));
    }
  });
}

test("recordings of version 1 replay the same", async () => {
  await using tape = await record(v1("recorded.ts"), {
    ...OPTIONS,
    mode: "replay",
    global: false,
  });
  for (const [url, init, status, body] of REQUESTS) {
    const response = await tape.fetch(url, init);
    assertEquals([response.status, await response.bytes()], [
      status,
      bytes(body),
    ]);
  }
});
