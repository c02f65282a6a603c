// `middleware` keeps what earlier middleware has set.

import { assertEquals } from "@std/assert";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { middleware, serve } from "inlay/serve";
import { read } from "../support/scripts.js";

const handler = serve(await read("@@ www/a.txt\na\n"), {
  root: "www",
  immutable: "**",
  headers: () => [["set-cookie", "b=2"], ["set-cookie", "c=3"], [
    "vary",
    "Origin, Accept",
  ]],
});

test("earlier headers stay, Vary is added to, and each cookie goes by itself", async () => {
  const assets = middleware(handler);
  const server = createServer((request, response) => {
    response.setHeader("Cache-Control", "private, no-store");
    response.setHeader("Set-Cookie", "a=1");
    response.setHeader("Vary", "origin");
    response.setHeader("Content-Length", "99");
    assets(request, response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    const response = await fetch(
      `http://127.0.0.1:${server.address().port}/a.txt`,
      { headers: { connection: "close" } },
    );
    const { headers } = response;
    assertEquals(
      [
        await response.text(),
        headers.get("cache-control"),
        headers.get("vary"),
        headers.getSetCookie(),
      ],
      ["a\n", "private, no-store", "origin, Accept", ["a=1", "b=2", "c=3"]],
    );
  } finally {
    server.close();
  }
});

test("the handler sends each cookie by itself too", async () => {
  const { headers } = await handler(new Request("http://localhost/a.txt"));
  assertEquals(headers.getSetCookie(), ["b=2", "c=3"]);
});
