// What docs/path.md says can be relied on, with processes that are killed, paused and raced.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { builtInlay, INLAY } from "../support/built.js";
import { listing, put, textOf } from "../support/folder.js";
import { start, succeed, until } from "../support/process.js";
import {
  age,
  ALLOWED,
  carrier,
  held,
  PRINT,
  scriptOf,
  WAIT,
} from "./support.js";

const RUNNERS = [ALLOWED, ["node"]];
const FILLER = "filler\n".repeat(100_000);
const large = (word) => `@@ big\n${FILLER}${word}\n${FILLER}`;
const WORD = "console.log(/old|new/.exec(text)[0]);";

const RELEASES = {
  "renaming its folder": (at) => {
    fs.renameSync(at("live"), at("gone"));
    fs.renameSync(at("next"), at("live"));
  },
  "a copy": (at) => put(at("live/tool.mjs"), textOf(at("next/tool.mjs"))),
};
for (const [how, release] of Object.entries(RELEASES)) {
  test(`a script that is replaced by ${how} keeps its content, and the new one gets its own`, async () => {
    const code =
      `${WAIT}\nconst text = fs.readFileSync(await files.path("big"), "utf8");${WORD}`;
    await Promise.all(RUNNERS.map(async (runner) => {
      const { at, env } = carrier();
      put(at("live/tool.mjs"), scriptOf(code, large("old")));
      put(at("next/tool.mjs"), scriptOf(code, large("new")));
      // Only a file that has stood for two seconds is known by its identity.
      await new Promise((wake) => setTimeout(wake, 2100));
      await succeed([...runner, at("next/tool.mjs")], { env, cwd: at() });
      const command = [...runner, at("live/tool.mjs")];
      const finish = await held(command, at, env);
      release(at);
      assertEquals((await finish()).stdout, "old\n");
      assertEquals(await succeed(command, { env, cwd: at() }), "new\n");
    }));
  });
}

test("a large built script that is overwritten has its own entries, or says that it was replaced", async () => {
  const code =
    `${WAIT}\nconst text = (process.argv[2] ? await load(import.meta) : files).text("big");${WORD}`;
  const { at, env } = carrier();
  for (const word of ["old", "new"]) {
    put(at("tool.mjs"), scriptOf(code, large(word)));
    await succeed([...INLAY, "build", at("tool.mjs"), "-o", at(`${word}.mjs`)]);
  }
  async function replacedBy(text, runner, ...args) {
    put(at("live.mjs"), textOf(at("old.mjs")));
    const finish = await held([...runner, at("live.mjs"), ...args], at, env);
    put(at("live.mjs"), text);
    const { stdout, stderr } = await finish();
    return stdout + stderr;
  }
  for (const runner of RUNNERS) {
    for (const text of [textOf(at("new.mjs")), ""]) {
      assertEquals(await replacedBy(text, runner), "old\n");
    }
    const late = await replacedBy(textOf(at("new.mjs")), runner, "again");
    assert(/^old\n$|was replaced after it started/.test(late), late);
  }
});

for (const signal of ["SIGKILL", "SIGSTOP"]) {
  test(`after ${signal} in the midst of writing, a folder has its entries and nothing else`, async () => {
    const names = Array.from({ length: 1500 }, (_, i) => `${i}.sql`).sort();
    const { at, env, ask } = carrier(
      PRINT,
      names.map((name) => `@@ www/${name}\n${name}\n`).join(""),
    );
    const { child, done } = start([...ALLOWED, at("tool.mjs"), "www"], {
      env,
      cwd: at(),
    });
    await until(() =>
      fs.existsSync(at("cache")) &&
      fs.readdirSync(at("cache")).some((name) => name.endsWith("stage"))
    );
    process.kill(child.pid, signal);
    const www = await ask("www");
    assertEquals(listing(www), names);
    if (signal === "SIGSTOP") process.kill(child.pid, "SIGCONT");
    const { stdout } = await done;
    if (signal === "SIGSTOP") assertEquals(stdout.trim(), www);
    assertEquals(listing(www), names);
  });
}

test("mending, sweeping and clearing leave what Inlay did not make", async () => {
  const { at, env, ask } = carrier();
  put(at("cache/.inlay-notes"), "mine");
  fs.chmodSync(at("cache"), 0o755);
  const [www, tool] = [await ask("www"), await ask("bin/tool")];
  put(join(www, "deep/log"), "the program's");
  fs.rmSync(join(www, "a"));
  await ask("www");
  assertEquals(listing(www), ["a", "deep", "deep/b", "deep/log", "empty"]);

  age(at("cache"));
  await ask("bin/tool");
  assertEquals([listing(www), fs.existsSync(tool)], [
    ["deep", "deep/log"],
    true,
  ]);
  assertEquals(textOf(join(await ask("www"), "a")), "a\n");

  const { stderr } = await builtInlay(["cache", "--clear"], { env });
  assertStringIncludes(stderr, "Kept the files that a program wrote");
  assertEquals([listing(www), fs.existsSync(tool)], [
    ["deep", "deep/log"],
    false,
  ]);
  assertEquals(textOf(at("cache/.inlay-notes")), "mine");
  assertEquals(fs.statSync(at("cache")).mode & 0o777, 0o755);
});

test("a running process keeps its files, however old they look and however many it has", async () => {
  const many = Array.from({ length: 120 }, (_, i) => `@@ n/${i}\n${i}\n`);
  const { at, env, ask } = carrier(
    `const paths = [];
for (const name of files.names(process.argv[2])) paths.push(await files.path(name));
${WAIT}
console.log(paths.every(fs.existsSync), paths.at(-1));`,
    "@@ a\na\n@@ b\nb\n" + many.join(""),
  );
  for (
    const [runner, glob] of [[ALLOWED, "a"], [["node"], "a"], [ALLOWED, "n/*"]]
  ) {
    const finish = await held([...runner, at("tool.mjs"), glob], at, env);
    age(at("cache"));
    await ask("b");
    await succeed([...INLAY, "cache", "--clear"], { env });
    const [isKept, path] = (await finish()).stdout.trim().split(" ");
    assertEquals(isKept, "true");

    age(at("cache"));
    await ask("b");
    assertEquals(fs.existsSync(dirname(path)), false);
  }
});

test("inlay cache tells the place and size, and clears an earlier release's copies too", async () => {
  const { at, env, ask } = carrier();
  const earlier = at(`cache/${"0".repeat(32)}.inlay/files/a`);
  put(earlier, "x".repeat(2000));
  await ask("www/a");
  assertEquals(
    await succeed([...INLAY, "cache"], { env }),
    `${at("cache")}\n2.1 KB\n`,
  );
  await succeed([...INLAY, "cache", "--clear"], { env });
  assertEquals(listing(at("cache")), []);
  const conventional = await builtInlay(["cache"], {
    env: { INLAY_CACHE: "", XDG_CACHE_HOME: at() },
  });
  assertStringIncludes(conventional.stdout, at("inlay"));
});
