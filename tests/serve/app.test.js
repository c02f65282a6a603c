// The options for a single-page app, and the finer points of RFC 9110.

import { assertEquals, assertObjectMatch } from "@std/assert";
import { Hono } from "hono";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { brotliDecompressSync } from "node:zlib";
import { load } from "inlay";
import { serve } from "inlay/serve";
import { edit } from "inlay/writer";
import { project } from "../support/built.js";
import { folder, listing, put } from "../support/folder.js";
import { ROOT, succeed } from "../support/process.js";
import { assertFails, bytes } from "../support/scripts.js";

const CODE = "let a = 1;\n".repeat(99);
const HTML = { accept: "text/html,*/*;q=0.8" };
const FOREVER = "public, max-age=31536000, immutable";

const script = (await edit("unsaved.ts"))
  .setRaw("secret", "private")
  .setRaw("public/index.html", "app")
  .setRaw("public/404.html", "lost")
  .setRaw("public/about.html", "about")
  .setRaw("public/old.txt", bytes("é", "latin1"))
  .setRaw("public/assets/a.js", CODE, { compress: "br" })
  .setRaw("public/assets/b.js", CODE, { compress: true }).render();
const embedded = await load({ source: script });

/** A function that asks a handler, and gives the status, text and headers as one object. */
function site(options, files = embedded) {
  const handler = serve(files, { root: "public", ...options });
  return async (path, headers) => {
    const response = await handler(
      new Request("http://localhost" + path, { headers }),
    );
    const body = new Uint8Array(await response.arrayBuffer());
    const text = new TextDecoder().decode(body);
    return {
      ...Object.fromEntries(response.headers),
      status: response.status,
      text,
      body,
    };
  };
}

const APP = {
  fallback: "index.html",
  notFound: "/404.html",
  cleanUrls: true,
  immutable: ["assets/**", "*.html"],
};
const ANSWERS = [
  ["/deep/link", HTML, {
    status: 200,
    text: "app",
    "cache-control": "no-cache",
    vary: "accept",
  }],
  ["/gone.js", { accept: "*/*" }, {
    status: 404,
    text: "lost",
    "cache-control": "no-cache",
  }],
  ["/deep", {
    accept: "text/html;q=0",
    range: "bytes=0-0",
    "if-none-match": "*",
  }, { status: 404, text: "lost" }],
  ["/about", HTML, { status: 200, text: "about" }],
  ["/assets/a.js", {}, { text: CODE, "cache-control": FOREVER }],
  ["/assets/a.js", { "if-none-match": "*" }, {
    status: 304,
    "cache-control": FOREVER,
    vary: "accept-encoding",
  }],
  ["/assets/a.js", { range: "bytes=9999-" }, {
    status: 416,
    "cache-control": "no-cache",
  }],
  ["/assets/a.js", { range: "bytes=0-2", "if-match": '"stale"' }, {
    status: 412,
    "cache-control": "no-cache",
  }],
  ["/assets/a.js", { range: "bytes=0-2", "if-match": "*" }, {
    status: 206,
    text: "let",
  }],
  ["/assets/a.js", { "accept-encoding": "deflate" }, { text: CODE }],
  ["/assets/b.js", { "accept-encoding": "identity;q=1, gzip;q=0.1" }, {
    text: CODE,
  }],
  ["/assets/b.js", { "accept-encoding": "gzip;q=0.1" }, {
    "content-encoding": "gzip",
  }],
  ["/old.txt", {}, {
    "content-type": "text/plain",
    "cache-control": "no-cache",
  }],
];
for (const [path, headers, answer] of ANSWERS) {
  test(`an app answers ${path} with ${JSON.stringify(headers)}`, async () => {
    assertObjectMatch(await site(APP)(path, headers), answer);
  });
}

test("If-Match takes the current tag, and no weak one", async () => {
  const ask = site();
  const { etag } = await ask("/");
  assertEquals((await ask("/", { "if-match": `"a", ${etag}` })).status, 200);
  assertEquals((await ask("/", { "if-match": `W/${etag}` })).status, 412);
});

test("Brotli goes out as it is stored", async () => {
  const answer = await site()("/assets/a.js", {
    "accept-encoding": "gzip, br",
  });
  assertEquals([
    answer["content-encoding"],
    String(brotliDecompressSync(answer.body)),
  ], ["br", CODE]);
});

test("headers adds to an entry's, or gives it another type", async () => {
  const ask = site({
    headers: (name) =>
      name === "assets/a.js"
        ? { "Content-Type": "text/x-a", vary: "origin", b: undefined }
        : undefined,
  });
  assertObjectMatch(await ask("/assets/a.js"), {
    "content-type": "text/x-a",
    vary: "origin, accept-encoding",
  });
  assertObjectMatch(await ask("/"), {
    "content-type": "text/html; charset=UTF-8",
  });
});

test("base is the only way in, and gains its slash, under Hono too", async () => {
  const ask = site({ base: "/ui", fallback: "index.html" });
  assertObjectMatch(await ask("/ui?a"), { status: 301, location: "/ui/?a" });
  assertObjectMatch(await ask("/ui/about.html"), { text: "about" });
  for (const path of ["/about.html", "/uix/"]) {
    assertEquals((await ask(path, HTML)).status, 404);
  }

  const handler = serve(embedded, { root: "public", base: "/static" });
  const app = new Hono().mount("/static", handler, { replaceRequest: false });
  assertEquals(
    (await app.request("/static")).headers.get("location"),
    "/static/",
  );
  assertEquals(await (await app.request("/static/")).text(), "app");
});

test("a page that is no entry under the root is an error at once", async () => {
  await assertFails(
    () => site({ fallback: "index.htm" }),
    "NOT_FOUND",
    'did you mean "index.html"',
  );
  await assertFails(
    () => site({ notFound: "../secret" }),
    "INVALID_ARGUMENT",
    "leaves the root",
  );
});

test("a root that matches nothing warns once, with the nearest", async () => {
  const { warn } = console;
  const said = [];
  console.warn = (message) => said.push(message);
  try {
    await site({ root: "pubic" })("/");
  } finally {
    console.warn = warn;
  }
  assertEquals(said, [
    'inlay: serve has no entry under the root "pubic"; did you mean "public"?',
  ]);
});

test("with newFiles, a rebuild shows at once, and dotfiles and links out never do", async () => {
  const at = folder({
    "dist/index.html": "rebuilt",
    "dist/.env": "",
    "dist/.vite/a": "",
    "dist/secret": "",
    outside: "",
  });
  symlinkSync("../outside", at("dist/out"));
  symlinkSync(".env", at("dist/env"));
  const preferFilesystem = { dir: at("dist"), as: "public", newFiles: true };
  const files = await load({ source: script }, { preferFilesystem });
  const ask = site({ immutable: "**" }, files);
  put(at("dist/assets/new.js"), "new");

  assertObjectMatch(await ask("/"), { text: "rebuilt" });
  assertObjectMatch(await ask("/assets/new.js"), {
    text: "new",
    "cache-control": "no-cache",
  });
  for (const path of ["/.env", "/.vite/a", "/out", "/env", "/assets"]) {
    assertEquals((await ask(path)).status, 404);
  }
  assertEquals(files.names().slice(embedded.names().length), [
    "public/assets/new.js",
    "public/secret",
  ]);
  assertEquals([files.text("secret"), files.has("public/../outside")], [
    "private",
    false,
  ]);
  assertObjectMatch(files.stat("public/assets/new.js"), {
    size: 3,
    line: 0,
    origin: "filesystem",
  });

  await files.extract(at("copy"), { root: "public/assets" });
  assertEquals(listing(at("copy")), ["a.js", "b.js"]);
  rmSync(at("dist/assets/new.js"));
  assertEquals((await ask("/assets/new.js")).status, 404);

  const without = await load({ source: script }, {
    preferFilesystem: { dir: at("dist"), as: "public" },
  });
  assertEquals([
    without.text("public/index.html"),
    without.has("public/secret"),
  ], ["rebuilt", false]);
});

test("Node serves the handler through @hono/node-server", async () => {
  const at = project({
    "app.js": `import { serve as listen } from "@hono/node-server";
      import { load } from "inlay";
      import { serve } from "inlay/serve";
      const handler = serve(await load(import.meta), { root: "public" });
      const server = listen({ fetch: handler, hostname: "127.0.0.1", port: 0 }, async ({ port }) => {
        const texts = [];
        for (const path of ["", "", "assets/a.js"]) texts.push(await (await fetch(\`http://127.0.0.1:\${port}/\${path}\`)).text());
        console.log(JSON.stringify(texts));
        server.close().closeAllConnections();
      });\n${script}`,
  });
  symlinkSync(join(ROOT, "node_modules/@hono"), at("node_modules/@hono"));
  assertEquals(JSON.parse(await succeed(["node", at("app.js")])), [
    "app",
    "app",
    CODE,
  ]);
});

test("an override that appears later wins over what was served before", async () => {
  const at = folder();
  const ask = site(
    {},
    await load({ source: script }, { preferFilesystem: at() }),
  );
  for (const _ of [1, 2]) assertObjectMatch(await ask("/"), { text: "app" });
  put(at("public/index.html"), "edited");
  assertObjectMatch(await ask("/"), { text: "edited" });
});
