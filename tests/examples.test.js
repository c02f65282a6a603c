import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import { test } from "node:test";
import app from "../examples/web_app.ts";
import { folder, listing, put, textOf } from "./support/folder.js";
import {
  inlay,
  linked,
  ROOT,
  run,
  RUNTIME,
  script,
  succeed,
} from "./support/process.js";
import { listen, request } from "./support/server.js";

const example = (name) => join(ROOT, "examples", name);

test("every example passes inlay check", async () => {
  const scripts = listing(example("")).filter((name) =>
    /^[\w.]+\.ts$/.test(name)
  );
  const { code, stdout } = await inlay(["check", ...scripts.map(example)]);
  assertEquals([code, stdout], [0, ""]);
});

test("hello.ts prints what it carries", async () => {
  assertEquals((await succeed(script(example("hello.ts")))).split("\n"), [
    'Hello! Anything goes here: "quotes", `backticks`, ${dollars}, \\backslashes.',
    "Port: 8080",
    "Roles: reader, writer",
    "Note: inlay",
    "",
  ]);
});

test("ports.ts looks up its table", async () => {
  const ports = script(example("ports.ts"));
  assertEquals(
    await succeed([...ports, "postgres"]),
    " 5432  postgresql  database\n",
  );
  assertEquals((await run([...ports, "1"])).code, 1);
});

test("scaffold.ts writes a project that runs, and spares a changed one", async () => {
  const at = folder();
  const scaffold = [...script(example("scaffold.ts"), ["-RW"]), at()];
  await succeed(scaffold);
  assertEquals(await succeed([at("bin/greet"), "Ada"]), "Hello, Ada!\n");
  await succeed(["deno", "test", "--no-check"], { cwd: at() });
  put(at("README.md"), "mine");
  assertEquals([(await run(scaffold)).code, textOf(at("README.md"))], [
    1,
    "mine",
  ]);
});

test("override.ts goes round the daily loop", async () => {
  const at = folder({ "tool.ts": linked(textOf(example("override.ts"))) });
  const command = async (name, ...flags) =>
    (await inlay([name, at("tool.ts"), at("assets"), ...flags])).code;
  await command("extract");
  put(at("assets/checklist.yaml"), "- Edited\n");
  const edited = "Before a release:\n[ ] Edited\n";
  assertEquals(await succeed(script(at("tool.ts"), ["-R"])), edited);
  assertEquals([
    await command("sync", "--check"),
    await command("sync"),
    await command("sync", "--check"),
  ], [1, 0, 0]);
  const alone = folder({ "tool.ts": textOf(at("tool.ts")) });
  assertEquals(await succeed(script(alone("tool.ts"))), edited);
});

test("plugin.ts reads through its own format", async () => {
  assertEquals(
    await succeed(script(example("plugin.ts"))),
    "Serving staging.example.com with 2 workers\n",
  );
});

test("backup_script.ts writes a shell script that takes any folder name", async () => {
  const source = `it's "; touch x; $(target)`;
  const at = folder({ [`${source}/note`]: "" });
  put(
    at("backup.sh"),
    await succeed([...script(example("backup_script.ts")), source]),
  );
  const [, archive] = /^Saved (backups\/[\d-]{10}\.tar\.gz)\n$/.exec(
    await succeed(["sh", "backup.sh"], { cwd: at() }),
  );
  assertStringIncludes(await succeed(["tar", "-tzf", at(archive)]), "./note");
  assert(!listing(at()).includes("x"));
});

test("web_app.ts serves its page and assets, and keeps its templates private", async () => {
  await using server = listen(app.fetch);
  const get = (path) => request(server.port, `GET ${path}`);
  const { body } = await get("/");
  assertEquals(body.match(/<article/g).length, 6);
  const assets = new Set(body.match(/(?<=(src|href)=")[^"]+/g));
  assertEquals(assets.size, 3);
  for (const asset of assets) {
    assertEquals((await get(`/${asset}`)).status, 200);
  }
  assertStringIncludes(
    (await get("/?q=%3Cscript%3E")).body,
    'value="&lt;script&gt;"',
  );
  for (const path of ["/teas.yaml", "/views/layout.html"]) {
    assertEquals((await get(path)).status, 404);
  }
});

test("releases.test.ts passes offline", async () => {
  const { code, stdout, stderr } = await run([
    RUNTIME,
    "test",
    example("releases.test.ts"),
  ], { cwd: ROOT });
  assertEquals(code, 0, stderr);
  assertStringIncludes(stdout + stderr, "2 pass");
});
