// The options that any tape takes.

import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { textOf } from "../support/folder.js";
import { listen } from "../support/server.js";
import {
  namesIn,
  origin,
  post,
  reply,
  taped,
  testFile,
  textFrom,
} from "./origin.js";

for (const tape of [{}, { name: "t" }]) {
  const kind = tape.name ? "a named tape" : "a tape with no name";
  const play = (path, mode, options, work) =>
    taped(path, mode, work, { ...tape, ...options });

  test(`${kind} takes names that are not secret`, async () => {
    await using server = listen(({ url }) =>
      Response.json({ key: url.split("=")[1] })
    );
    const path = testFile();
    for (
      const [mode, keys] of [["record", ["colour", "size"]], ["replay", [
        "size",
        "colour",
      ]]]
    ) {
      await play(path, mode, { notSecret: ["key"] }, async (fetch) => {
        for (const key of keys) {
          assertEquals(
            await (await fetch(`${server.url}/kv?key=${key}`)).json(),
            { key },
          );
        }
      });
    }
  });

  test(`${kind} ignores the parameters and the port that it is told to`, async () => {
    const path = testFile();
    const options = { ignoreParams: ["at"], ignorePort: true, matchBody: true };
    for (const [at, mode] of ["record", "replay"].entries()) {
      await using server = await origin();
      await play(path, mode, options, async (fetch) => {
        for (
          const body of [
            JSON.stringify({ a: { at } }),
            new URLSearchParams({ a: 1, at }),
          ]
        ) {
          await textFrom(fetch(`${server.url}/?at=${at}&b=1`, post(body)));
        }
      });
      assertEquals(server.hits(), mode === "record" ? 2 : 0);
    }
  });

  test(`${kind} never stores or replays what is live`, async () => {
    await using server = await origin();
    const path = testFile();
    const live = (url) => url.pathname === "/app";
    const start = server.url + reply(302, { location: "/app" });
    const get = (mode) =>
      play(path, mode, { live }, (fetch) => textFrom(fetch(start)));
    assertEquals([
      await get("record"),
      await get("replay"),
      (await namesIn(path)).length,
    ], ["2", "3", 1]);
  });

  test(`${kind} stores what beforeStore gives`, async () => {
    await using server = await origin();
    const path = testFile();
    const beforeStore = async (response, request) =>
      new Response(`${request.method} ${await response.text()}`, {
        status: 201,
      });
    for (const mode of ["record", "replay"]) {
      const response = await play(
        path,
        mode,
        { beforeStore },
        (fetch) => fetch(server.url),
      );
      assertEquals([response.status, await response.text()], [201, "GET 1"]);
    }
  });

  test(`on ${kind}, a refresh that brings the same answers leaves the file alone`, async () => {
    let day = 10;
    await using server = listen(() =>
      new Response("same", {
        headers: { date: `Mon, ${day++} Jan 2000 00:00:00 GMT` },
      })
    );
    const path = testFile();
    const twice = async (
      fetch,
    ) => [await textFrom(fetch(server.url)), await textFrom(fetch(server.url))];
    await play(path, "record", {}, twice);
    const before = textOf(path);
    await play(path, "refresh", {}, twice);
    assertEquals([day, textOf(path)], [14, before]);
  });

  test(`on ${kind}, a short stand-in for a secret causes no miss`, async () => {
    await using server = listen(() => new Response("the latest"));
    for (
      const [first, second] of [["real-secret-1", "test"], [
        "test",
        "real-secret-1",
      ]]
    ) {
      const path = testFile();
      const get = (mode, secret) =>
        play(
          path,
          mode,
          { redact: [secret] },
          (fetch) => textFrom(fetch(`${server.url}/latest/${secret}`)),
        );
      await get("record", first);
      assertEquals(await get("replay", second), "the latest");
    }
  });
}
