// What tells requests apart, and what stays out of the file.

import { assert, assertEquals, assertRejects } from "@std/assert";
import { test } from "node:test";
import { textOf } from "../support/folder.js";
import { assertFails } from "../support/scripts.js";
import { origin, post, reply, taped, testFile, textFrom } from "./origin.js";

const URL_A = "https://example.test/";

function multipart(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  return form;
}

/** A request's key, as a miss reports it. */
async function keyOf(options, init, url = URL_A) {
  const miss = () =>
    taped(testFile(), "replay", (fetch) => fetch(url, init), options);
  return (await assertFails(miss, "NO_RECORDING")).entry;
}

test("postParams reads form, multipart and JSON bodies alike", async () => {
  const fields = { c: "3", b: "2", a: 1 };
  for (
    const body of [
      new URLSearchParams(fields),
      multipart(fields),
      JSON.stringify(fields),
    ]
  ) {
    assertEquals(
      await keyOf({ postParams: ["a", "b", "absent"] }, post(body)),
      `POST ${URL_A} Post:a=1,b=2`,
    );
  }
});

test("a value cannot pose as another field, or break the header", async () => {
  const body = new URLSearchParams({ a: "1,b=2\n#2" });
  assertEquals(
    await keyOf({ postParams: ["a", "b"] }, post(body)),
    `POST ${URL_A} Post:a=1%2Cb=2%0A%232`,
  );
});

test("cookies adds the cookies named", async () => {
  const init = { headers: { cookie: "id=1; lang=en" } };
  assertEquals(
    await keyOf({ cookies: ["lang"] }, init),
    `GET ${URL_A} Cookie:lang=en`,
  );
});

test("matchBody tells bodies apart, but not their multipart boundaries", async () => {
  const upload = (text) =>
    multipart({ a: "1", file: new File([text], "a.txt") });
  const bodies = ["one", "one", "two", upload("x"), upload("x"), upload("y")];
  const keys = await Promise.all(
    bodies.map((body) => keyOf({ matchBody: true }, post(body))),
  );
  assertEquals(keys.map((key) => keys.indexOf(key)), [0, 0, 2, 3, 3, 5]);
  // The start of the SHA-256 of "one".
  assertEquals(keys[0], `POST ${URL_A} Body:7692c3ad3540bb80`);
});

test("credentials and the usual secret parameters are masked in keys", async () => {
  const url =
    "https://ada:pw@example.test/?token=abc123&API_KEY=b&access_token=c&password=d&page_token=2&q=key";
  assertEquals(
    await keyOf({ postParams: ["password"] }, post('{"password":"e"}'), url),
    "POST https://REDACTED@example.test/?token=REDACTED&API_KEY=REDACTED&access_token=REDACTED&password=REDACTED&page_token=2&q=key Post:password=REDACTED",
  );
});

test("no secret is stored by default, and replay works with another token", async () => {
  await using server = await origin();
  const path = testFile();
  const get = (token) => (fetch) =>
    textFrom(
      fetch(`${server.url}/echo?token=${token}`).then(() =>
        fetch(`${server.url}/count?api_key=${token}`, {
          headers: { authorization: token },
        })
      ),
    );
  assertEquals(await taped(path, "record", get("hunter2")), "2");
  assert(!textOf(path).includes("hunter2"), textOf(path));
  assertEquals(await taped(path, "replay", get("other")), "2");
});

test("a URL's credentials reach the server as fetch sends them, but not the file", async () => {
  await using server = await origin();
  const path = testFile();
  const url = (password, page) =>
    `${server.url.replace("//", `//ada:${password}@`)}/${page}`;
  const echoed = (fetch) => textFrom(fetch(url("hunter2", "echo")));
  assertEquals(await taped(testFile(), "record", echoed), await echoed(fetch));

  const get = (password) => (fetch) => textFrom(fetch(url(password, "count")));
  assertEquals(await taped(path, "record", get("hunter2")), "3");
  assert(!textOf(path).includes("hunter2"), textOf(path));
  assertEquals(await taped(path, "replay", get("other")), "3");
});

test("redact masks a secret wherever it occurs, however it is encoded", async () => {
  await using server = await origin();
  const path = testFile();
  const get = (secret) => (fetch) => {
    return textFrom(
      fetch(
        server.url +
          reply(
            200,
            { link: encodeURIComponent(secret) },
            `${secret} ${encodeURIComponent(secret)}`,
          ),
      ),
    );
  };
  const secret = "s3cr3t/é+&";
  await taped(path, "record", get(secret), { redact: [secret, undefined, ""] });
  assert(!textOf(path).includes("s3cr3t"), textOf(path));
  assertEquals(
    await taped(path, "replay", get("an0ther"), { redact: ["an0ther"] }),
    "REDACTED REDACTED",
  );
});

test("error messages are masked", async () => {
  await using server = await origin();
  for (const mode of ["replay", "record"]) {
    const failing = (fetch) =>
      fetch(`${server.url}/broken?q=s3cr3t&token=hunter2`);
    const error = await assertRejects(() =>
      taped(testFile(), mode, failing, { redact: ["s3cr3t"] })
    );
    const shown = (globalThis.Bun ?? Deno).inspect(error).replace(
      /^\s*\d+ \|.*/gm,
      "",
    );
    assert(!/s3cr3t|hunter2/.test(shown), shown);
  }
});
