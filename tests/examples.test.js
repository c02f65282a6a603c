import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { load } from "inlay";
import { packed } from "./support/built.js";
import { bytesOf, folder, listing, put, textOf } from "./support/folder.js";
import {
  inlay,
  linked,
  needs,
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

test("scaffold.ts writes projects that run, under their own names, and spares changed files", async () => {
  const at = folder();
  const scaffold = (...args) =>
    succeed([...script(example("scaffold.ts"), ["-RW"]), ...args]);
  for (const template of ["cli", "server"]) {
    await scaffold(template, at(`my-${template}`));
    await succeed(["deno", "test", "--no-check"], {
      cwd: at(`my-${template}`),
    });
  }
  assertEquals(
    await succeed([at("my-cli/bin/my-cli"), "Ada"]),
    "Hello, Ada!\n",
  );
  assertStringIncludes(textOf(at("my-server/my-server.ts")), '"my-server"');
  assertEquals(
    bytesOf(at("my-server/icon.png")),
    (await load(example("scaffold.ts"))).bytes("server/icon.png"),
  );
  assertEquals(statSync(at("my-server/.env")).mode & 0o777, 0o600);
  put(at("my-cli/.gitignore"), "mine");
  assertEquals(await scaffold("cli", at("my-cli")), "kept your .gitignore\n");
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

const CHROMIUM = needs("chromium", "--version");

test(
  "web_app.ts, packed, shows a deep link in a browser, and reloads from the cache",
  CHROMIUM,
  async () => {
    const { default: app } = await import(
      await packed(example("web_app.ts"), "app.mjs")
    );
    const asked = [];
    await using server = listen((request) => {
      asked.push(new URL(request.url).pathname);
      return app.fetch(request);
    });
    const visit = join(ROOT, "tests/support/visit.cjs");
    const seen = JSON.parse(
      await succeed(["node", visit, `${server.url}/tea/silver-needle`]),
    );
    assertEquals(seen, {
      titles: [["Silver Needle"], ["Silver Needle"]],
      complaints: [],
    });

    const times = (path) => asked.filter((each) => each === path).length;
    assertEquals(
      ["/tea/silver-needle", "/assets/app.v1.js", "/assets/style.v1.css"].map(
        times,
      ),
      [2, 1, 1],
    );
    const { body, headers } = await request(server.port, "GET /");
    const [, nonce] = /nonce="([\w-]{36})"/.exec(body);
    assertStringIncludes(
      headers["content-security-policy"],
      `'nonce-${nonce}'`,
    );
    assert(!(await request(server.port, "GET /")).body.includes(nonce));
    for (const [path, status] of [["/about", 200], ["/teas.yaml", 404]]) {
      assertEquals((await request(server.port, `GET ${path}`)).status, status);
    }
  },
);

test("releases.test.ts passes offline", async () => {
  const { code, stdout, stderr } = await run([
    RUNTIME,
    "test",
    example("releases.test.ts"),
  ], { cwd: ROOT });
  assertEquals(code, 0, stderr);
  assertStringIncludes(stdout + stderr, "2 pass");
});

test("invoice.ts prints its page", async () => {
  assertStringIncludes(
    await succeed(script(example("invoice.ts"))),
    "Kettle &amp; Co owes €1080",
  );
});
