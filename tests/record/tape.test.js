// Modes, inputs, order and saving.

import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { statSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { record } from "inlay/record";
import { file, textOf } from "../support/folder.js";
import { assertFails, withSection } from "../support/scripts.js";
import { namesIn, origin, reply, taped, testFile, textFrom } from "./origin.js";

const URL_A = "https://example.test/a";
const typed = (message = "HTTP/1.1 200 OK\n\nHello\n") =>
  file(withSection(`@@ GET ${URL_A}\n${message}`));

/** Fetches a URL several times, one after another. */
const repeatedly = (url, times) => async (fetch) => {
  const texts = [];
  while (texts.length < times) texts.push(await textFrom(fetch(url)));
  return texts;
};

test("record() replaces the global fetch until it closes, in any order", async () => {
  const original = fetch;
  const [first, second] = [
    await record(typed()),
    await record(typed("HTTP/1.1 201\n")),
  ];
  await first.close();
  assertEquals((await fetch(URL_A)).status, 201);
  await second.close();
  assertStrictEquals(fetch, original);
  await using _tape = await record(typed(), { global: false });
  assertStrictEquals(fetch, original);
});

test("a typed entry replays for every kind of input, whatever length it claims", () =>
  taped(
    typed("HTTP/1.1 200 OK\nContent-Length: 99\n\nHello\n"),
    "replay",
    async (fetch) => {
      for (
        const input of [
          URL_A,
          new URL(URL_A),
          new Request(URL_A),
          "https://EXAMPLE.test:443/a#b",
        ]
      ) {
        const response = await fetch(input);
        assertEquals([
          await response.text(),
          response.headers.get("content-length"),
        ], ["Hello\n", "6"]);
      }
    },
  ));

test("a fault in a typed entry gives its line", async () => {
  const faults = {
    "Hello\n": ":4",
    "HTTP/1.1 200 OK\na: 1\nHello there\n": ":6",
  };
  for (const [message, line] of Object.entries(faults)) {
    await assertFails(
      () => taped(typed(message), "replay", (fetch) => fetch(URL_A)),
      "INVALID_CONTENT",
      line,
    );
  }
});

test("data:, blob: and file: URLs pass through", async () => {
  const urls = [
    "data:,x",
    URL.createObjectURL(new Blob(["x"])),
    pathToFileURL(file("x")),
  ];
  for (const url of urls) {
    assertEquals(
      await textFrom(taped(typed(), "replay", (fetch) => fetch(url))),
      "x",
    );
  }
});

test("every kind of body reaches the server", async () => {
  await using server = await origin();
  const url = server.url + "/echo";
  const bodies = [
    "a=1",
    new Blob(["a=1"]),
    new URLSearchParams("a=1"),
    new TextEncoder().encode("a=1"),
    new Blob(["a=1"]).stream(),
  ];
  await taped(testFile(), "record", async (fetch) => {
    for (const body of bodies) {
      const response = await fetch(
        new Request(url, { method: "POST", body, duplex: "half" }),
      );
      assertEquals((await response.json()).sent, "a=1");
    }
  });
});

test("a miss shows the key, the nearest recording, and how to record", () =>
  assertFails(
    () => taped(typed(), "replay", (fetch) => fetch(URL_A + "?page=2")),
    "NO_RECORDING",
    `"GET ${URL_A}?page=2"`,
    `nearest is "GET ${URL_A}"`,
    "INLAY_RECORD=1",
  ));

test("an unknown mode is an error", () =>
  assertFails(
    () => record(typed(), { mode: "recrod" }),
    "INVALID_ARGUMENT",
    "recrod",
    "refresh",
  ));

test("a string where a list of secrets belongs is an error", () =>
  assertFails(
    () => record(typed(), { redact: "secret" }),
    "INVALID_ARGUMENT",
    "redact",
  ));

test("each mode fetches and stores what it says", async () => {
  await using server = await origin();
  const path = testFile();
  const get = (mode, ...pages) =>
    taped(path, mode, async (fetch) => {
      const texts = [];
      for (const page of pages) {
        texts.push(await textFrom(fetch(server.url + page)));
      }
      return texts;
    });
  await assertFails(() => get("replay", "/a"), "NO_RECORDING");
  assertEquals(await get("record", "/a"), ["1"]);
  assertEquals(await get("passthrough", "/a", "/b"), ["1", "2"]);
  assertEquals(await get("record", "/a", "/b"), ["1", "3"]);
  assertEquals(await get("refresh", "/a"), ["4"]);
  assertEquals(await get("replay", "/a", "/b"), ["4", "3"]);
  assertEquals(server.hits(), 4);
});

test("repeats replay in order, and running past their end is an error", async () => {
  await using server = await origin();
  const [path, url] = [testFile(), server.url + "/"];
  const counts = Array.from({ length: 11 }, (_, i) => String(i + 1));
  assertEquals(await taped(path, "record", repeatedly(url, 11)), counts);
  assertEquals((await namesIn(path)).slice(0, 3), [
    `GET ${url}`,
    `GET ${url} #2`,
    `GET ${url} #3`,
  ]);
  assertEquals(await taped(path, "replay", repeatedly(url, 11)), counts);
  await assertFails(
    () => taped(path, "replay", repeatedly(url, 12)),
    "NO_RECORDING",
    "call 12",
  );
  await taped(path, "refresh", repeatedly(url, 1));
  assertEquals(await taped(path, "replay", repeatedly(url, 3)), [
    "12",
    "12",
    "12",
  ]);
});

test("requests made at once keep the order of the calls, not of the answers", async () => {
  await using server = await origin();
  const [path, delays] = [testFile(), ["90", "0", "40"]];
  const all = (fetch) =>
    Promise.all(
      delays.map((body) =>
        textFrom(fetch(server.url + "/turn", { method: "POST", body }))
      ),
    );
  assertEquals([
    await taped(path, "record", all),
    await taped(path, "replay", all),
  ], [delays, delays]);
});

test("several tapes on one file lose nothing, and leave other entries alone", async () => {
  await using server = await origin();
  const path = file(withSection("@@   notes  \nmine \n"));
  const session = (mode) =>
    Promise.all(
      [..."abcd"].map((page) =>
        taped(path, mode, (fetch) =>
          Promise.all([page, "shared"].map((page) =>
            textFrom(fetch(`${server.url}/${page}`))
          )))
      ),
    );
  assertEquals(await session("record"), await session("replay"));
  assertEquals((await namesIn(path)).length, 6);
  assert(textOf(path).includes("@@   notes  \nmine \n@@ GET"));
});

test("a test that fails still saves, and a second run changes nothing", async () => {
  await using server = await origin();
  const path = testFile();
  const failing = async (fetch) => {
    await repeatedly(server.url, 2)(fetch);
    throw new Error("the test failed");
  };
  await assertRejects(
    () => taped(path, "record", failing),
    Error,
    "the test failed",
  );
  utimesSync(path, 1e9, 1e9);
  await assertRejects(
    () => taped(path, "record", failing),
    Error,
    "the test failed",
  );
  assertEquals([
    statSync(path).mtimeMs,
    server.hits(),
    (await namesIn(path)).length,
  ], [1e12, 2, 2]);
});

test("an abort rejects with its reason, in replay too", async () => {
  const reason = new Error("enough");
  const signal = AbortSignal.abort(reason);
  assertStrictEquals(
    await taped(
      typed(),
      "replay",
      (fetch) => assertRejects(() => fetch(URL_A, { signal })),
    ),
    reason,
  );
});

test("a network failure, an abort and an endless stream record nothing", async () => {
  await using server = await origin();
  const path = testFile();
  const endless = server.url + "/endless";
  await taped(path, "record", async (fetch) => {
    await assertRejects(() => fetch(server.url + "/broken"), Error);
    const error = await assertRejects(() =>
      fetch(endless, { signal: AbortSignal.timeout(30) })
    );
    assertEquals(error.name, "TimeoutError");
    await assertFails(() => fetch(endless), "LIMIT", "timeout option");
  }, { timeout: 1000 });
  assertEquals(textOf(path), "// a test\n");
});

test("each hop of a redirect is an entry, and a loop ends", async () => {
  await using server = await origin();
  const [path, start] = [
    testFile(),
    server.url + reply(302, { location: "/end" }),
  ];
  await taped(path, "record", (fetch) => fetch(start));
  assertEquals(await namesIn(path), [`GET ${start}`, `GET ${server.url}/end`]);
  await taped(
    path,
    "record",
    (fetch) =>
      assertRejects(() => fetch(server.url + "/loop"), TypeError, "20 times"),
  );
});
