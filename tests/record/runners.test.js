// End to end: a test file records itself under one runner, and replays under both.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { file, textOf } from "../support/folder.js";
import {
  CONFIG,
  linked,
  run,
  RUNTIME,
  RUNTIMES,
  succeed,
} from "../support/process.js";
import { origin, reply } from "./origin.js";

const BODY = "*/ throw 1; /*\n@@ GET x\n</script>  \nend";

function runner(runtime, path, permissions = []) {
  return runtime === "bun"
    ? ["bun", "test", path]
    : ["deno", "test", "--no-prompt", ...CONFIG, ...permissions, path];
}

test("a test file records itself, stays valid, and replays offline on both runtimes", async () => {
  const server = await origin();
  const path = file(
    linked(`import { test } from "node:test";
    import { deepStrictEqual as same } from "node:assert";
    import { record } from "inlay/record";

    test("text", async () => {
      await using _tape = await record(import.meta);
      const response = await fetch("${server.url}${
      reply(302, { location: reply(200, {}, BODY) })
    }&glob=**/x");
      same(await response.text(), ${JSON.stringify(BODY)});
    });

    test("binary", async () => {
      await using _tape = await record(import.meta, { matchBody: true });
      const body = new FormData();
      body.set("a", "1\\n2");
      body.set("b", new Blob(["x"]));
      const url = "${server.url}${
      reply(200, { "content-encoding": "gzip" }, [0, 255])
    }";
      same([...await (await fetch(url, { method: "POST", body })).bytes()], [0, 255]);
    });
  `),
    "api.test.js",
  );
  await succeed(["deno", "fmt", "--no-config", path]);

  const missed = await run(runner(RUNTIME, path));
  assertEquals([missed.code, server.hits()], [1, 0]);
  assertStringIncludes(missed.stdout + missed.stderr, "INLAY_RECORD=1");

  const record = () =>
    succeed(runner(RUNTIME, path, ["-A"]), { env: { INLAY_RECORD: "1" } });
  await record().finally(server.close);
  const recorded = textOf(path);
  await succeed(["deno", "fmt", "--no-config", "--check", path]);
  for (const runtime of RUNTIMES) await succeed(runner(runtime, path));
  await record();
  assertEquals([textOf(path), server.hits()], [recorded, 3]);
});
