// Requests over real sockets, to the server of the runtime under test.

import {
  assert,
  assertEquals,
  assertNotEquals,
  assertObjectMatch,
} from "@std/assert";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { Hono } from "hono";
import { combine, load } from "inlay";
import { serve } from "inlay/serve";
import { folder, put } from "../support/folder.js";
import {
  assertFails,
  read,
  toBase64,
  withSection,
} from "../support/scripts.js";
import { listen, request } from "../support/server.js";

const PACKED = gzipSync("packed text");
const SITE = `@@ secret.json
private
@@ www2/secret.json
private
@@ www/index.html
home
@@ www/docs/index.html
docs
@@ www/digits.txt (noeol)
0123456789
@@ www/empty.css
@@ www/é #1.JS
odd
@@ www/a.png (base64)
/wA=
@@ www/LICENSE
@@ www/big.css (gzip, base64)
${toBase64(PACKED)}
`;

async function site(handler) {
  const server = listen(handler ?? serve(await read(SITE), { root: "www" }));
  return {
    ...server,
    ask: (line, headers) => request(server.port, line, headers),
  };
}

const typed = (type) => ({
  headers: { "content-type": type, "x-content-type-options": "nosniff" },
});
const range = (span, body) => ({
  status: body ? 206 : 416,
  headers: { "content-range": `bytes ${span}` },
  body,
});
const WHOLE = { status: 200, body: "0123456789" };

const ANSWERS = [
  ["GET /?q=1", {}, {
    status: 200,
    body: "home\n",
    ...typed("text/html; charset=UTF-8"),
  }],
  ["GET /docs/", {}, { status: 200, body: "docs\n" }],
  ["GET /docs?q=1", {}, { status: 301, headers: { location: "./docs/?q=1" } }],
  ["GET /%C3%A9%20%231.JS", {}, {
    body: "odd\n",
    ...typed("text/javascript; charset=UTF-8"),
  }],
  ["GET /e%CC%81%20%231.JS", {}, { body: "odd\n" }],
  ["GET /a.png", {}, { body: "\xff\0", ...typed("image/png") }],
  ["GET /LICENSE", {}, typed("application/octet-stream")],
  ["HEAD /digits.txt", {}, {
    status: 200,
    body: "",
    headers: { "content-length": "10" },
  }],
  ["GET /digits.txt/", {}, { status: 404 }],
  ["HEAD /nothing", {}, { status: 404, body: "" }],
  ["DELETE /digits.txt", {}, { status: 405, headers: { allow: "GET, HEAD" } }],
  ["GET /digits.txt", { range: "bytes=2-4" }, range("2-4/10", "234")],
  ["GET /digits.txt", { range: "bytes=8-" }, range("8-9/10", "89")],
  ["GET /digits.txt", { range: "bytes=8-99" }, range("8-9/10", "89")],
  ["GET /digits.txt", { range: "bytes=-3" }, range("7-9/10", "789")],
  ["GET /digits.txt", { range: "bytes=-99" }, range("0-9/10", "0123456789")],
  ["GET /digits.txt", { range: "bytes=10-" }, range("*/10", "")],
  ["GET /digits.txt", { range: "bytes=-0" }, range("*/10", "")],
  ["GET /empty.css", { range: "bytes=0-" }, range("*/0", "")],
  ["GET /digits.txt", { range: "bytes=4-2" }, WHOLE],
  ["GET /digits.txt", { range: "bytes=0-1,4-5" }, WHOLE],
  ["GET /digits.txt", { range: "lines=0-1" }, WHOLE],
  ["GET /big.css", {}, { body: "packed text" }],
  ["GET /big.css", { "accept-encoding": "gzip;q=0, identity" }, {
    body: "packed text",
  }],
  [
    "GET /big.css",
    { "accept-encoding": "gzip", range: "bytes=0-5" },
    range("0-5/11", "packed"),
  ],
];
for (const [line, headers, expected] of ANSWERS) {
  test(`serve() answers ${line} ${JSON.stringify(headers)}`, async () => {
    await using server = await site();
    assertObjectMatch(await server.ask(line, headers), expected);
  });
}

test("an ETag answers If-None-Match and If-Range", async () => {
  await using server = await site();
  const status = async (headers) =>
    (await server.ask("GET /digits.txt", headers)).status;
  const { etag } = (await server.ask("GET /digits.txt")).headers;
  for (const tags of [etag, `W/${etag}`, `"a", ${etag}`, "*"]) {
    assertEquals(await status({ "if-none-match": tags }), 304, tags);
  }
  assertEquals(await status({ "if-none-match": '"a"' }), 200);
  const conditions = {
    [etag]: 206,
    [`W/${etag}`]: 200,
    '"a"': 200,
    [new Date(0).toUTCString()]: 200,
  };
  for (const [condition, expected] of Object.entries(conditions)) {
    assertEquals(
      await status({ range: "bytes=0-0", "if-range": condition }),
      expected,
      condition,
    );
  }
});

test("a gzip entry goes out as stored, with Vary and an ETag of its own", async () => {
  await using server = await site();
  const plain = await server.ask("GET /big.css");
  const packed = await server.ask("GET /big.css", {
    "accept-encoding": "br, GZIP;q=0.5",
  });
  assertEquals([packed.body, packed.headers["content-encoding"]], [
    PACKED.toString("latin1"),
    "gzip",
  ]);
  assertNotEquals(packed.headers.etag, plain.headers.etag);
  for (const { headers } of [plain, packed]) {
    assertEquals(headers.vary.toLowerCase(), "accept-encoding");
  }
});

const HOSTILE = [
  "/secret.json",
  "/../secret.json",
  "/%2e%2e/secret.json",
  "/..%2fsecret.json",
  "/%252e%252e/secret.json",
  "/..\\secret.json",
  "/..%5csecret.json",
  "/../www2/secret.json",
  "2/secret.json",
  "/index.html%00",
  "/%",
  "/%E0%A4",
  "//example.test/docs",
  "//docs",
  "/\\example.test",
  "/%2fexample.test",
  "/docs%0d%0ax:%20y",
  "*",
];
test("a hostile path gets a 4xx, and the server goes on", async () => {
  await using server = await site();
  for (const path of HOSTILE) {
    const { status, body } = await server.ask(`GET ${path}`);
    assert(
      status >= 400 && status < 500 && !body.includes("private"),
      `${path}: ${status}`,
    );
  }
  assertEquals((await server.ask("GET /")).body, "home\n");
});

test("root is required, and a label of combine() opens no way in", async () => {
  const files = await read(SITE);
  await assertFails(() => serve(files), "INVALID_ARGUMENT", "root");
  await using server = await site(
    serve(combine({ www: files }), { root: "./www/" }),
  );
  assertEquals([
    (await server.ask("GET /secret.json")).status,
    (await server.ask("GET /")).status,
  ], [404, 200]);
});

test("an embedded entry is read once, and an override on every request", async () => {
  const at = folder({ "tool.ts": withSection(SITE) });
  const files = await load(at("tool.ts"), { preferFilesystem: "." });
  let reads = 0;
  const counted = { ...files, bytes: (name) => (reads++, files.bytes(name)) };
  await using server = await site(serve(counted, { root: "www" }));
  const get = () => server.ask("GET /big.css", { "accept-encoding": "gzip" });
  const etags = new Set([
    (await get()).headers.etag,
    (await get()).headers.etag,
  ]);
  assertEquals(reads, 1);
  for (const text of ["one", "two"]) {
    put(at("www/big.css"), text);
    const { body, headers } = await get();
    assertEquals(body, text);
    etags.add(headers.etag);
  }
  assertEquals(etags.size, 3);
});

test("Hono mounts the handler, and the redirect stays under the mount", async () => {
  const app = new Hono().mount(
    "/static",
    serve(await read(SITE), { root: "www" }),
  );
  await using server = await site(app.fetch);
  const response = await fetch(`${server.url}/static/docs`);
  assertEquals(response.url, `${server.url}/static/docs/`);
  assertEquals(await response.text(), "docs\n");
});
