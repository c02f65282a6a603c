// Whatever a release stored must open, whole, in every later one.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { readlinkSync } from "node:fs";
import http from "node:http";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { load } from "inlay";
import { record } from "inlay/record";
import { CONTENT, OPTIONS, REQUESTS } from "./frozen/v1/inputs.js";
import { fileURLToPath } from "node:url";
import { edit } from "inlay/writer";
import * as inputs from "./frozen/v2/inputs.js";
import { INLAY, RUN } from "./support/built.js";
import { bytesOf, file, folder, textOf } from "./support/folder.js";
import { succeed } from "./support/process.js";
import { bytes } from "./support/scripts.js";
import { aloneWith, printedBy, RUNTIMES } from "./whole/support.js";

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

const v2 = (name) =>
  fileURLToPath(new URL(`frozen/v2/${name}`, import.meta.url));

test("a script written by version 2 reads the same", async () => {
  const files = await load(v2("written.ts"));
  assertEquals({ ...files.all() }, inputs.CONTENT);
});

test("a named tape of version 2 replays the same", async () => {
  await using tape = await record(v2("recorded.ts"), {
    ...inputs.OPTIONS,
    mode: "replay",
    global: false,
  });
  for (const [path, init, text] of inputs.REQUESTS) {
    const answer = await tape.fetch(`http://127.0.0.1${path}`, init).then(
      (response) => response.text(),
      (error) => error.code === "NO_RECORDING" ? error : null,
    );
    assertEquals(answer, text);
  }
  assertEquals(tape.unused, []);
});

const v3 = (name) =>
  fileURLToPath(new URL(`frozen/v3/${name}`, import.meta.url));

for (
  const [version, name, at] of [[2, "packed.ts", v2], [2, "packed.mjs", v2], [
    3,
    "packed.ts",
    v3,
  ]]
) {
  test(`${name}, packed by version ${version}, runs, takes a new reader, and keeps its types current`, async () => {
    const path = file(bytesOf(at(name)), name);
    assertEquals(await succeed([...RUN, path]), "port 8080\n");
    await succeed([...INLAY, "pack", path, "-o", path]);
    await (await edit(path)).setRaw("c.json", "true").save();
    assertEquals(await succeed([...RUN, path]), "port 8080\n");
    assertEquals(textOf(path).match(/(?<=^[ *]+)"[bc]\.json": .*/gm), [
      '"b.json": { port: number };',
      '"c.json": boolean;',
    ]);
  });
}

for (const [version, at] of [[2, v2], [3, v3]]) {
  test(`a script packed by version ${version} unpacks to its original`, async () => {
    const out = file("");
    await succeed([...INLAY, "unpack", at("packed.ts"), "-o", out]);
    assertEquals(textOf(out), textOf(at("unpacked.ts")));
  });
}

test("a script built by version 3 runs, and its entries can be read", async () => {
  assertEquals(
    await succeed([...RUN, file(bytesOf(v3("built.mjs")), "built.mjs")]),
    "main part\n",
  );
  assertEquals({ ...(await load(v3("built.mjs"))).all() }, { a: "main\n" });
});

test("links of version 3 read and extract the same", async () => {
  const files = await load(v3("links.ts"));
  assertEquals({ ...files.all() }, {
    "a*/b": "b\n",
    "app/shared/": "",
    "escaped": "b\n",
    "lib/z": "z\n",
    "lib/z.1": "z\n",
  });
  const at = folder();
  await files.extract(at());
  assertEquals(
    ["app/shared", "escaped", "lib/z"].map((name) => readlinkSync(at(name))),
    ["../lib", "a*/b", "z.1"],
  );
});

test("a named tape of version 3 replays the same", async () => {
  await using tape = await record(v3("recorded.ts"), {
    name: "v3",
    ignorePort: true,
    mode: "replay",
  });
  const textAt = async (path, init) =>
    await (await fetch("http://127.0.0.1" + path, init)).text();
  for (const path of ["/a?key=colour", "/a?key=size"]) {
    assertEquals(await textAt(path), path);
  }
  const body = new URLSearchParams(
    "grant_type=authorization_code&code=two&code_verifier=two",
  );
  const { id_token: token } = JSON.parse(
    await textAt("/token", { method: "POST", body }),
  );
  assertEquals(JSON.parse(atob(token.split(".")[1])), { sub: "ada" });

  const [response] = await once(http.get("http://127.0.0.1/coded"), "response");
  assertEquals(
    gunzipSync(Buffer.concat(await response.toArray())).toString(),
    "coded",
  );
  assertEquals(tape.unused, []);
});

test("scripts whose reader has parts as text run, and unpack", async () => {
  for (const name of ["packed_lean.ts", "built_lean.mjs"]) {
    const path = file(bytesOf(v3(name)), name);
    assertEquals(await succeed([...RUN, path]), "main\n");
  }
  const at = folder();
  await succeed([...INLAY, "unpack", v3("packed_lean.ts"), "-o", at("a.ts")]);
  assertEquals(textOf(at("a.ts")), textOf(v3("unpacked_lean.ts")));
  await succeed([...INLAY, "unpack", v3("built_lean.mjs"), "-o", at("code")]);
  assertStringIncludes(textOf(at("code/built_lean.mjs")), '.get("a.json")');
});

test("a whole build of version 3 runs, and gives its entries and its files", async () => {
  const path = file(bytesOf(v3("whole.mjs")), "whole.mjs");
  for (const runtime of RUNTIMES) {
    assertEquals(await printedBy(runtime, path), "main part beside */ é");
  }
  assertEquals({ ...(await load(path)).all() }, { a: "main\n" });

  const at = folder();
  await succeed([...INLAY, "unpack", path, "-o", at("tree")]);
  assertEquals(textOf(at("tree/data/note.txt")), "beside */ é\n");
  assertEquals([...bytesOf(at("tree/data/raw.bin"))], [0, 255]);
  assertEquals(readlinkSync(at("tree/data/link.txt")), "note.txt");
  assertEquals(textOf(at("tree/node_modules/part/word.txt")), "part");
});

test("builds with a shell header run through it, and on each runtime", async () => {
  for (const name of ["built_header.mjs", "whole_machines.mjs"]) {
    const path = file(bytesOf(v3(name)), name);
    const options = aloneWith(path);
    for (const _ of ["cold", "warm"]) {
      assertEquals(await succeed(["sh", path], options), "main part\n");
    }
    for (const runtime of RUNTIMES) {
      assertEquals(await printedBy(runtime, path), "main part");
    }
    assertEquals({ ...(await load(path)).all() }, { a: "main\n" });
  }
});

test("a whole build for several machines gives the packages of all", async () => {
  const at = folder();
  await succeed([...INLAY, "unpack", v3("whole_machines.mjs"), "-o", at()]);
  for (const os of ["linux", "darwin", "win32"]) {
    assertEquals(textOf(at(`node_modules/part-${os}/word.txt`)), "part");
  }
});

test("a packed script with short lines runs, and unpacks", async () => {
  const path = file(bytesOf(v3("packed_lines.ts")));
  assertEquals(await succeed([...RUN, path]), "main lines\n");
  await succeed([...INLAY, "check", path]);
  await succeed([...INLAY, "unpack", path, "-o", path]);
  assertEquals(textOf(path), textOf(v3("unpacked_lines.ts")));
});

test("a build of two loads runs, and gives its entries and its code", async () => {
  const path = file(bytesOf(v3("built_folders.mjs")), "tool.mjs");
  assertEquals(await succeed([...RUN, path]), "a www/b\n");
  assertEquals({ ...(await load(path)).all() }, { a: "1\n", "www/b": "2\n" });
  const at = folder();
  await succeed([...INLAY, "unpack", path, "-o", at()]);
  assertStringIncludes(textOf(at("built/bundle.js")), "/*m.js:1*/");
});
