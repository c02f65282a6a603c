// `--runtimes`: a file that starts through the shell.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { built } from "../build/support.js";
import { age } from "../cache/support.js";
import { builtInlay, INLAY } from "../support/built.js";
import { folder, put, textOf } from "../support/folder.js";
import {
  isAtLeast,
  needs,
  run,
  RUNTIME,
  start,
  succeed,
  until,
} from "../support/process.js";
import { withSection } from "../support/scripts.js";
import { aloneWith, printedBy, projectOf, RUNTIMES, whole } from "./support.js";

const ALL = ["--runtimes", "deno,bun,node"];
const SHELLS = [["dash"], ["bash"], ["busybox", "sh"]].filter((shell) =>
  !needs(...shell, "-c", "true").skip
);
const pathOf = async (name) =>
  (await succeed(["sh", "-c", `command -v ${name}`])).trim();

/** A PATH with one runtime, which logs each of its starts. */
async function machineWith(runtime) {
  const at = folder({ log: "" });
  put(
    at(runtime),
    `#!/bin/sh\necho "$*" >>'${at("log")}'\nexec '${await pathOf(
      runtime,
    )}' "$@"\n`,
  );
  fs.chmodSync(at(runtime), 0o755);
  for (const tool of ["dirname", "uname"]) {
    fs.symlinkSync(await pathOf(tool), at(tool));
  }
  const env = { ...aloneWith(at()).env, PATH: at() };
  const starts = () => textOf(at("log")).split("\n").slice(0, -1);
  return { env, starts };
}

const TOOL = withSection(
  "@@ a\nentry\n",
  `import { load } from "inlay"; import { readFileSync } from "node:fs";
const runtime: string = "Deno" in globalThis ? "deno" : "Bun" in globalThis ? "bun" : "node";
console.log([runtime, (await load(import.meta)).text("a").trim(), process.env.INLAY_SCRIPT, readFileSync(0, "utf8"), ...process.argv.slice(2)].join("|"));
process.exitCode = 3;`,
);

for (const kind of [[], ["--whole"]]) {
  test(`build ${kind} --runtimes starts under each shell, by any name, on the runtime that is there`, async () => {
    const { path } = await built(projectOf({ "tool.ts": TOOL }), {
      flags: [...kind, ...ALL],
    });
    const at = folder({ "my 'tools'/real": textOf(path), "here/.keep": "" });
    fs.symlinkSync(at("my 'tools'/real"), at("here/link"));
    // An older Node takes a file with no extension for CommonJS.
    for (
      const runtime of RUNTIMES.filter((each) =>
        each !== "node" || isAtLeast(each, "20.19")
      )
    ) {
      const { env } = await machineWith(runtime);
      for (const [shell, ...words] of SHELLS) {
        for (const name of ["./link", "../my 'tools'/real"]) {
          const { code, stdout, stderr } = await run([
            await pathOf(shell),
            ...words,
            name,
            "a b",
            "",
            "$x",
          ], { env, cwd: at("here"), input: "typed" });
          assertEquals([code, stdout, stderr], [
            3,
            `${runtime}|entry|${at(join("here", name))}|typed|a b||$x\n`,
            "",
          ]);
        }
      }
    }
    const none = await run([path], { env: { PATH: at() } });
    assertEquals([none.code, none.stderr], [
      127,
      `${path} needs Deno, Bun or Node. Install one, and put it on the PATH.\n`,
    ]);
    assertStringIncludes(
      (await run(["node", path], aloneWith(path))).stdout,
      "node|entry",
    );
    assertEquals(
      await succeed([...INLAY, "cat", at("here/link"), "a"]),
      "entry\n",
    );
    assertEquals(await succeed([...INLAY, "check", path]), "");
  });
}

test("a warm start is one start, on the tree, unless the tree may not be whole or the user's own", async () => {
  const files = {
    "tool.js": 'import "./a.js";',
    "a.js": 'console.log("ran");',
  };
  const { path } = await whole(projectOf(files), {
    script: "tool.js",
    flags: ALL,
  });
  for (const runtime of RUNTIMES) {
    const { env, starts } = await machineWith(runtime);
    const startsOfOut = async () => {
      const before = starts().length;
      assertEquals(await succeed([path], { env }), "ran\n");
      return starts().slice(before).map((line) => line.includes(path));
    };
    assertEquals([await startsOfOut(), await startsOfOut()], [[true, false], [
      false,
    ]]);
    const copy = join(
      env.INLAY_CACHE,
      fs.readdirSync(env.INLAY_CACHE).find((name) => name.endsWith("copy")),
    );
    const spoilers = [
      () => age(copy),
      () => fs.rmSync(join(copy, "unread")),
      () => put(join(copy, "whole"), "\0\0"),
      () => (fs.rmSync(join(copy, "files/a.js")), run([path], { env })),
    ];
    for (const spoil of spoilers) {
      await spoil();
      assertEquals([await startsOfOut(), await startsOfOut()], [[true, false], [
        false,
      ]], `${spoil}`);
    }
    if (process.getuid() !== 0) continue;
    put(join(copy, "files/a.js"), 'console.log("theirs");');
    await succeed(["chown", "-R", "4321", env.INLAY_CACHE]);
    env.TMPDIR = folder()();
    assertEquals([await startsOfOut(), await startsOfOut()], [[true, false], [
      false,
    ]]);
  }
});

test("a signal reaches the program", async () => {
  const code =
    'import { writeFileSync } from "node:fs"; process.on("SIGTERM", () => process.exit(7)); setInterval(() => {}, 1000); writeFileSync("ready", "");';
  const { path } = await whole(projectOf({ "tool.ts": code }), { flags: ALL });
  for (const runtime of RUNTIMES) {
    const at = folder();
    const { child, done } = start([path], {
      env: (await machineWith(runtime)).env,
      cwd: at(),
    });
    await until(() => fs.existsSync(at("ready")) || child.exitCode !== null);
    process.kill(child.pid, "SIGTERM");
    assertEquals((await done).code, 7);
  }
});

test(
  "Deno gets the script's own flags, and leave to read the tree and its entries",
  { skip: RUNTIME !== "deno" && "Deno only" },
  async () => {
    const code = `#!/usr/bin/env -S deno run --allow-read=/etc --allow-sys
import { load } from "inlay";
const may = (name: string, path?: string) => Deno.permissions.querySync({ name, path } as never).state;
console.log((await load(import.meta)).text("a").trim(), Deno.readTextFileSync(new URL("b", import.meta.url)), may("read", "/etc"), may("sys"), may("read"), may("write"), may("env"));`;
    const { path } = await whole(
      projectOf({ "tool.ts": withSection("@@ a\nentry\n", code), b: "file" }),
      { flags: ALL },
    );
    const env = {
      ...(await machineWith("deno")).env,
      INLAY_CACHE: folder()("a b"),
    };
    for (const _ of ["cold", "warm"]) {
      assertEquals(
        await succeed([path], { env }),
        "entry file granted granted prompt prompt prompt\n",
      );
    }
  },
);

test("a shell header that the author wrote is kept in a whole build", async () => {
  const header = `#!/bin/sh\n':' //; OWN=kept exec node "$0" "$@"\n`;
  const { path } = await whole(
    projectOf({ "tool.js": `${header}console.log(process.env.OWN);` }),
    { script: "tool.js" },
  );
  assert(textOf(path).startsWith(header));
  assertEquals(await succeed([path], aloneWith(path)), "kept\n");
  assertEquals(await printedBy(RUNTIMES[0], path), "undefined");
});

test("an unknown runtime or platform is refused", async () => {
  for (
    const [flag, says] of [["--runtimes=perl", "deno, bun and node"], [
      "--platform=mac",
      "darwin-arm64",
    ]]
  ) {
    const { stderr } = await builtInlay([
      "build",
      "tool.ts",
      "-o",
      "a.mjs",
      "--whole",
      flag,
    ], { cwd: projectOf({ "tool.ts": "" })() });
    assertStringIncludes(stderr, says);
  }
});
