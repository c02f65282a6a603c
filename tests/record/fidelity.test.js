// Recording and replay give what the runtime's own fetch gives.

import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { origin, reply, taped, testFile } from "./origin.js";

const to = (status, location) => reply(status, { location }, "moved");
const POST = {
  method: "POST",
  body: "data",
  headers: { authorization: "a", cookie: "c=1", "content-type": "text/x" },
};
const LINKS = {
  link: '</a>; rel="next"',
  "retry-after": "3",
  etag: '"1"',
  "content-type": "text/plain",
};

// The path, given another origin's URL, and the request's options.
const CASES = {
  "text with standard headers": [reply(200, LINKS, "é\r\n\n*/\n@@ a\n ")],
  "a binary body": [reply(200, {}, [0, 255, 10, 13])],
  "an empty body": [reply(200)],
  "a body that starts with blank lines": [reply(200, {}, "\n\nx")],
  "a fragment": [reply(200) + "#part"],
  ...Object.fromEntries(
    [204, 205, 304, 404, 500].map((
      status,
    ) => [`status ${status}`, [reply(status, LINKS)]]),
  ),
  "HEAD": [reply(200, LINKS, "body"), { method: "HEAD" }],
  ...Object.fromEntries([301, 302, 303, 307, 308].flatMap((status) => [
    [`a POST redirected by ${status}`, [to(status, "/echo"), POST]],
    [`a PUT redirected by ${status}`, [to(status, "/echo"), {
      ...POST,
      method: "PUT",
    }]],
  ])),
  "a HEAD redirected by 303": [to(303, reply(200, {}, "x")), {
    method: "HEAD",
  }],
  "a redirect to another origin": [(other) => to(307, `${other}/echo`), POST],
  "two redirects": [to(302, to(301, "echo?a=1#part"))],
  "redirect: manual": [to(302, "/echo"), { redirect: "manual" }],
  "redirect: error": [to(302, "/echo"), { redirect: "error" }],
  "a redirect with no location": [reply(302)],
  ...Object.fromEntries(["gzip", "br", "deflate", "unknown"].map((coding) => [
    `content-encoding: ${coding}`,
    [reply(200, { "content-encoding": coding }, "packed ".repeat(20))],
  ])),
};

async function observe(fetching) {
  const response = await fetching.catch((error) => error);
  if (response instanceof Error) return "rejected";
  const { status, statusText, ok, url, redirected } = response.clone();
  const body = await response.bytes();
  // How a body travelled is no part of a recording.
  const headers = [...response.headers].filter(([name]) =>
    !/^(connection|keep-alive|transfer-encoding|content-(encoding|length))$/
      .test(name)
  );
  return {
    status,
    statusText,
    ok,
    url: url.split("#")[0],
    redirected,
    headers,
    body,
  };
}

for (const [name, [path, init]] of Object.entries(CASES)) {
  test(`a tape gives what fetch gives for ${name}`, async () => {
    const [server, other] = [await origin(), await origin()];
    const url = server.url + (path.call?.(null, other.url) ?? path);
    const file = testFile();
    const real = await observe(fetch(url, init));
    const recorded = await taped(
      file,
      "record",
      (fetch) => observe(fetch(url, init)),
    );
    await Promise.all([server.close(), other.close()]);
    assertEquals(recorded, real);
    assertEquals(
      await taped(file, "replay", (fetch) => observe(fetch(url, init))),
      real,
    );
    assertEquals(real === "rejected", init?.redirect === "error");
  });
}

/** The headers that a test sees while recording, and on replay. */
async function headersOf(path, options) {
  await using server = await origin();
  const file = testFile();
  const get = async (fetch) => (await fetch(server.url + path)).headers;
  return [
    await taped(file, "record", get, options),
    await taped(file, "replay", get, options),
  ];
}

test("a decoded body has no content-encoding, and its true length", async () => {
  for (
    const headers of await headersOf(
      reply(200, { "content-encoding": "gzip" }, "12345"),
    )
  ) {
    assertEquals([
      headers.get("content-encoding"),
      headers.get("content-length"),
    ], [null, "5"]);
  }
});

test("several Set-Cookie headers stay several", async () => {
  const sent = ["a=1; Expires=Thu, 01 Jan 2099 00:00:00 GMT", "b=2; HttpOnly"];
  const [recording, replay] = await headersOf(
    reply(200, { "set-cookie": sent }),
  );
  assertEquals(recording.getSetCookie(), sent);
  assertEquals(
    replay.getSetCookie(),
    sent.map((cookie) => cookie.replace(/\d/, "REDACTED")),
  );
});

test("responseHeaders keeps more than the standard ones", async () => {
  const path = reply(200, { "x-a": "1", "x-b": "2" });
  for (
    const [responseHeaders, kept] of [[undefined, [null, null]], [["X-A"], [
      "1",
      null,
    ]], ["all", ["1", "2"]]]
  ) {
    for (const headers of await headersOf(path, { responseHeaders })) {
      assertEquals([headers.get("x-a"), headers.get("x-b")], kept);
    }
  }
});
