// Serving beside an app's other routes.

import {
  assert,
  assertEquals,
  assertNotEquals,
  assertObjectMatch,
} from "@std/assert";
import { Hono } from "hono";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { load } from "inlay";
import { middleware, serve } from "inlay/serve";
import { edit } from "inlay/writer";
import { linkPackages } from "../../tools/built.ts";
import { INLAY, project, RUN } from "../support/built.js";
import { folder, textOf } from "../support/folder.js";
import { ROOT, RUNTIME, start, succeed } from "../support/process.js";
import { assertFails, withSection } from "../support/scripts.js";
import { request } from "../support/server.js";

const CODE = "let a = 1;\n".repeat(99);
const source = (await edit("unsaved.ts"))
  .setRaw("www/index.html", "home")
  .setRaw("www/docs/index.html", "docs")
  .setRaw("www/é.txt", "é")
  .setRaw("www/large", "x".repeat(2e7), { compress: true })
  .setRaw("www/a.js", CODE, { compress: "br" })
  .render().replace(/\*\/\n$/, "@@ www/bad (base64)\n!\n*/\n");
const files = await load({ source });

test("match() lets Hono go on where the handler would answer 404 or 405", async () => {
  const handler = serve(files, { root: "www", notFound: "index.html" });
  const app = new Hono()
    .use(async (c, next) => await handler.match(c.req.raw) ?? next())
    .all("*", async (c) => c.text(`own ${await c.req.text()}`));
  const textAt = async (...call) => await (await app.request(...call)).text();
  assertEquals(
    [
      await textAt("/"),
      await textAt("/api"),
      await textAt("/", { method: "POST", body: "sent" }),
    ],
    ["home", "own ", "own sent"],
  );
});

test("a response may be changed, and the next one is not", async () => {
  const handler = serve(files, { root: "www" });
  for (let i = 0; i < 3; i++) {
    const response = await handler(new Request("http://localhost/"));
    response.headers.append("x-seen", "once");
    assertEquals([response.headers.get("x-seen"), await response.text()], [
      "once",
      "home",
    ]);
  }
});

test("a client that takes only gzip gets a gzip copy of a Brotli entry, with its own ETag", async () => {
  const handler = serve(files, { root: "www" });
  const get = (coding, more) =>
    handler(
      new Request("http://localhost/a.js", {
        headers: { "accept-encoding": coding, ...more },
      }),
    );
  const all = await Promise.all(
    ["gzip, deflate", "gzip, br", "identity"].map((coding) => get(coding)),
  );
  assertEquals(all.map(({ headers }) => headers.get("content-encoding")), [
    "gzip",
    "br",
    null,
  ]);
  assertEquals(gunzipSync(await all[0].bytes()).toString(), CODE);
  const etags = all.map(({ headers }) => headers.get("etag"));
  assertEquals(new Set(etags).size, 3);
  assertEquals((await get("gzip", { "if-none-match": etags[0] })).status, 304);
  assertNotEquals((await get("br", { "if-none-match": etags[0] })).status, 304);
});

test("middleware() names its cure for what is no handler", () =>
  assertFails(
    () => middleware(() => {}),
    "INVALID_ARGUMENT",
    "middleware(serve(",
  ));

const MOUNTED = [
  ["GET /ui/", 200, "home"],
  ["GET /ui/%C3%A9.txt?a", 200, "\xc3\xa9"],
  ["GET http://localhost/ui/docs/", 200, "docs"],
  ["GET /ui?a=/", 301, "/ui/?a=/"],
  ["GET /ui/docs", 301, "./docs/"],
  ["GET /based", 301, "/based/"],
  ["GET /based/docs/", 200, "docs"],
  ["GET /outer/inner", 301, "/outer/inner/"],
  ["GET /outer/inner/", 200, "home"],
  ["HEAD /ui/", 200, ""],
  ["GET /ui/none", 200, "own /ui/none "],
  ["GET /ui/a%2Fb", 200, "own /ui/a%2Fb "],
  ["GET /index.html", 200, "own /index.html "],
];
const RUNNERS = RUNTIME === "bun"
  ? [["bun"]]
  : [["deno", "run", "-A"], ["node"]];

for (const runner of RUNNERS) {
  test(`on ${runner[0]}, middleware() serves in Express, Connect and node:http`, async () => {
    const at = project({
      "site.js": source,
      "app.js": textOf(join(ROOT, "tests/serve/express_app.js")),
    });
    linkPackages(at(), ["connect", "express"]);
    const { child, done } = start([...runner, "app.js"], { cwd: at() });
    try {
      const ports = JSON.parse(
        await Promise.race([
          once(child.stdout, "data"),
          done.then(({ stderr }) => stderr),
        ]),
      );
      for (const port of ports.slice(0, 2)) await checkMounted(port);
      const statuses = ["GET /", "GET /none", "POST /", "GET /bad"].map(async (
        line,
      ) => (await request(ports[2], line)).status);
      assertEquals(await Promise.all(statuses), [200, 404, 405, 500]);
    } finally {
      child.kill();
      await done;
    }
  });
}

async function checkMounted(port) {
  const url = `http://127.0.0.1:${port}/ui/`;
  const leaver = connect(port, "127.0.0.1").on("error", () => {});
  leaver.write("GET /ui/large HTTP/1.1\r\nhost: localhost\r\n\r\n");
  await once(leaver, "data");
  leaver.destroy();

  for (const [line, status, expected] of MOUNTED) {
    const { headers, body, ...answer } = await request(port, line);
    assertEquals([line, answer.status, headers.location ?? body], [
      line,
      status,
      expected,
    ]);
  }
  assertEquals(
    await (await fetch(url, { method: "POST", body: "sent" })).text(),
    "own /ui/ sent",
  );
  const failed = await fetch(url + "bad");
  assertEquals([failed.status, await failed.text()], [503, "INVALID_CONTENT"]);

  const { headers } = await request(port, "GET /ui/a.js", {
    "accept-encoding": "gzip",
  });
  assertObjectMatch(headers, {
    "content-encoding": "gzip",
    vary: "origin, accept-encoding",
  });
  assert(Number(headers["content-length"]) < CODE.length);
  assertObjectMatch(
    await request(port, "GET /ui/a.js", { range: "bytes=0-2" }),
    { status: 206, body: "let" },
  );
  const cached = await request(port, "GET /ui/a.js", {
    "accept-encoding": "gzip",
    "if-none-match": headers.etag,
  });
  assertObjectMatch(cached, { status: 304, body: "" });
}

test("hidden shows the dotfiles that it names and no others, also once built", async () => {
  const code = `import { load } from "inlay";
const files = await load(import.meta, {
  preferFilesystem: { dir: "./dist", as: "www", newFiles: true, hidden: [".well-known/**", "*/.keep"] },
});
console.log(files.names().join());`;
  const names = [
    ".well-known/a b.txt",
    ".env",
    ".git/HEAD",
    "x/.keep",
    "x/.other",
  ];
  const at = project({
    "app.js": withSection("", code),
    ...Object.fromEntries(names.map((name) => [`dist/${name}`, name])),
  });
  symlinkSync("../.env", at("dist/.well-known/leak"));
  const preferFilesystem = {
    dir: "./dist",
    newFiles: true,
    hidden: ".well-known/**",
  };
  const handler = serve(await load(at("app.js"), { preferFilesystem }), {
    root: "",
  });
  const statuses = [...names, ".well-known/leak"].map(async (name) =>
    (await handler(new Request(`http://localhost/${name}`))).status
  );
  assertEquals(await Promise.all(statuses), [200, 404, 404, 404, 404, 404]);

  const out = folder()("app.mjs");
  await succeed([...INLAY, "build", at("app.js"), "-o", out]);
  assertEquals(
    await succeed([...RUN, out]),
    "www/.well-known/a b.txt,www/x/.keep\n",
  );
  for (const hidden of [true, "../.env", "/.env"]) {
    await assertFails(
      () =>
        load(at("app.js"), {
          preferFilesystem: { ...preferFilesystem, hidden },
        }),
      "INVALID_ARGUMENT",
      "within the directory",
    );
  }
});
