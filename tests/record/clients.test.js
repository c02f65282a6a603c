// Real clients in a real suite, on the built package, under each test runner.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { load } from "inlay";
import { project } from "../support/built.js";
import { put, textOf } from "../support/folder.js";
import { ROOT, run, RUNTIME, succeed } from "../support/process.js";
import { withSection } from "../support/scripts.js";
import { origin, reply } from "./origin.js";

const RUNNERS = {
  deno: (
    filter,
  ) => [
    "deno",
    "test",
    "-A",
    "--no-check",
    ...filter ? ["--filter", filter] : [],
    "a.test.js",
  ],
  bun: (
    filter,
  ) => ["bun", "test", ...filter ? ["-t", filter] : [], "./a.test.js"],
  node: (
    filter,
  ) => [
    "node",
    "--test",
    ...filter ? [`--test-name-pattern=${filter}`] : [],
    "a.test.js",
  ],
};
/** The suite runs under Deno and under Bun; Node takes its turn in Deno's. */
const RECORDERS = RUNTIME === "deno" ? ["deno", "node"] : ["bun"];
const RECORD = {
  INLAY_RECORD: "1",
  NO_PROXY: "127.0.0.1",
  no_proxy: "127.0.0.1",
};

function suite(code) {
  const at = project({
    "a.test.js":
      `import { deepStrictEqual as same, rejects } from "node:assert";
import process from "node:process";
import { test } from "node:test";
import { record } from "inlay/record";
${code}\n`,
  });
  for (const name of ["axios", "got", "ky", "openai", "@sinonjs"]) {
    symlinkSync(join(ROOT, "node_modules", name), at(`node_modules/${name}`));
  }
  return at;
}

const clients = (url) =>
  `import http from "node:http";
import axios from "axios";
import got from "got";
import ky from "ky";
import OpenAI from "openai";

const url = "${url}";
const openai = new OpenAI({ baseURL: url, apiKey: process.env.KEY ?? "test", maxRetries: 0 });
async function chat(content) {
  const stream = await openai.chat.completions.create({ model: "m", messages: [{ role: "user", content }], stream: true });
  const words = [];
  for await (const chunk of stream) words.push(chunk.choices[0].delta.content);
  return words;
}

const tests = Object.entries({
  async axios() {
    for (const id of [1, 2]) same((await axios.post(url + "/echo", { id })).data.sent, JSON.stringify({ id }));
    const moved = ${
    JSON.stringify(
      reply(302, {
        location: reply(200, { "content-encoding": "gzip" }, "packed"),
      }),
    )
  };
    same((await axios.get(url + moved)).data, "packed");
  },
  async got() {
    const retry = { limit: 1, calculateDelay: ({ computedValue }) => computedValue && 1 };
    same((await got(url + "/flaky", { retry })).retryCount, 1);
  },
  async ky() {
    same((await ky.post(url + "/echo", { json: { id: 1, by: "ky" } }).json()).sent, '{"id":1,"by":"ky"}');
  },
  async http() {
    const response = await new Promise((resolve, reject) => http.get(url + ${
    JSON.stringify(reply(418))
  }, resolve).on("error", reject));
    same(response.resume().statusCode, 418);
  },
  "first stream": async () => same(await chat("a b"), ["a", "b"]),
  "second stream": async () => same(await chat("c d e"), ["c", "d", "e"]),
});
for (const [name, body] of process.env.REVERSE ? tests.reverse() : tests) {
  test(name, async (t) => {
    const tape = await record(import.meta, { name: t.name });
    await body().finally(tape.close);
    same(tape.unused, []);
  });
}`;

for (const recorder of RECORDERS) {
  test(`axios, got, ky and the OpenAI SDK record under ${recorder}, and replay under all three`, async () => {
    const server = await origin();
    const at = suite(clients(server.url));
    const cwd = at();
    await succeed(RUNNERS[recorder](), {
      cwd,
      env: { ...RECORD, KEY: "sk-real-0123456789" },
    }).finally(server.close);
    assertEquals(
      [server.hits(), (await load(at("a.test.js"))).names().length],
      [10, 10],
    );
    assert(!textOf(at("a.test.js")).includes("sk-real"));
    const env = { ...RECORD, INLAY_RECORD: "" };
    for (const runner of Object.values(RUNNERS)) {
      await succeed(runner(), { cwd, env: { ...env, REVERSE: "1" } });
    }
    await succeed(RUNNERS[recorder]("second"), { cwd, env });
  });

  for (
    const [ending, code] of Object.entries({
      fails: 'throw new Error("failed")',
      exits: "process.exit(3)",
    })
  ) {
    test(`under ${recorder}, a test that never closes its tape and ${ending} loses nothing`, async () => {
      await using server = await origin();
      const at = suite(`test("t", async () => {
        await record(import.meta, { name: "t" });
        for (let i = 0; i < 40; i++) await (await fetch("${server.url}/" + i)).text();
        ${code};
      });`);
      const result = await run(RUNNERS[recorder](), { cwd: at(), env: RECORD });
      assertEquals([
        result.code > 0,
        (await load(at("a.test.js"))).names().length,
      ], [true, 40]);
    });
  }

  test(`under ${recorder}, fake timers do not trip the time limit`, async () => {
    await using server = await origin();
    const fake = recorder === "bun"
      ? 'const { jest } = await import("bun:test"); jest.useFakeTimers(); const tick = jest.advanceTimersByTime, stop = jest.useRealTimers;'
      : 'const { tick, uninstall: stop } = (await import("@sinonjs/fake-timers")).install({ toFake: ["setTimeout", "clearTimeout", "Date"] });';
    const at = suite(`test("t", async () => {
      const real = fetch;
      // The clock moves while the request is under way.
      globalThis.fetch = (...args) => (queueMicrotask(() => tick(9000)), real(...args));
      ${fake}
      const tape = await record(import.meta, { timeout: 8000 });
      await (await fetch("${server.url}")).text();
      await tape.close();
      stop();
    });`);
    await succeed(RUNNERS[recorder](), { cwd: at(), env: RECORD });
    assertEquals((await load(at("a.test.js"))).names().length, 1);
  });
}

test("a named tape replays fetch and node:https with no permission, and a miss stays offline", async () => {
  const at = suite("");
  put(
    at("a.test.js"),
    withSection(
      "@@ [t] GET https://127.0.0.1:1/\nHTTP/1.1 201 Created\n",
      textOf(at("a.test.js")) + `import https from "node:https";
      const get = (url) => new Promise((resolve, reject) => https.get(url, resolve).on("error", reject));
      test("t", async () => {
        const tape = await record(import.meta, { name: "t" });
        same((await fetch("https://127.0.0.1:1/")).status, 201);
        same((await get("https://127.0.0.1:1/")).resume().statusCode, 201);
        await rejects(get("https://127.0.0.1:1/other"), { code: "NO_RECORDING" });
        await tape.close();
      });`,
    ),
  );
  const command = RUNNERS[RUNTIME]().map((word) =>
    word === "-A" ? "--no-prompt" : word
  );
  const { stdout, stderr } = await run(command, { cwd: at() });
  assertStringIncludes(stdout + stderr, "1 pass");
});
