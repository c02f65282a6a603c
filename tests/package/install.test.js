// Installing outside the checkout: with npm under Deno's run of the suite, and
// with Bun under Bun's.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { folder, listing, put, textOf } from "../support/folder.js";
import { needs, ROOT, run, RUNTIME, succeed } from "../support/process.js";
import { PRINTS, sample } from "./sample.js";

const INSTALL = RUNTIME === "bun"
  ? ["bun", "add"]
  : ["npm", "install", "--no-audit", "--prefer-offline"];
const NPM = needs("npm", "--version");

/** A repository of the working tree, so that nothing need be committed to test it. */
async function repository() {
  const at = folder();
  cpSync(ROOT, at(), {
    recursive: true,
    filter: (path) => ![".git", "node_modules"].includes(basename(path)),
  });
  const git = [
    "git",
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.test",
    "-c",
    "commit.gpgsign=false",
  ];
  for (
    const args of [["init"], ["add", "."], ["commit", "-m", "Test"], [
      "clean",
      "-fdX",
    ]]
  ) {
    await succeed([...git, ...args], { cwd: at() });
  }
  return at;
}

async function install(source) {
  const at = folder({
    "package.json": '{ "type": "module" }',
    "tool.js": sample(),
  });
  await succeed([...INSTALL, source], { cwd: at() });
  return at;
}

let installed;
const fromTarball = () =>
  installed ??= repository().then(async (repo) => {
    for (const tools of ["node_modules", "tools/pinned/node_modules"]) {
      symlinkSync(join(ROOT, tools), repo(tools));
    }
    const name = (await succeed(["npm", "pack", "--silent"], { cwd: repo() }))
      .trim();
    return Object.assign(await install(repo(name)), {
      tarball: repo(name),
      repo,
    });
  });

async function assertWorks(at, runners) {
  const cwd = at();
  for (const runner of runners) {
    assertEquals(await succeed([...runner, "tool.js"], { cwd }), PRINTS);
  }
  const inlay = at("node_modules/.bin/inlay");
  await succeed([inlay, "extract", "tool.js", "out"], { cwd });
  await succeed([inlay, "sync", "copy.js", "out", "--compress"], { cwd });
  assertEquals(
    (await run([inlay, "cat", "copy.js", "c.bin"], { cwd })).bytes,
    Uint8Array.of(0, 255, 10),
  );
  assertEquals(
    (await run([inlay, "cat", "copy.js", "missing"], { cwd })).code,
    1,
  );
}

const ALL = [["deno", "run", "--no-prompt"], ["bun"], ["node"]];

test(
  `a script and the command run after ${INSTALL[0]} installs the tarball`,
  NPM,
  async () => {
    await assertWorks(await fromTarball(), ALL);
  },
);

test(
  `a script and the command run after ${INSTALL[0]} installs from git`,
  NPM,
  async () => {
    const at = await install(`git+${pathToFileURL((await repository())())}`);
    await assertWorks(at, RUNTIME === "bun" ? [["bun"]] : ALL);
  },
);

test(
  "the tarball installs nothing that it bundles, and packing leaves the checkout as it was",
  NPM,
  async () => {
    const at = await fromTarball();
    const installed = readdirSync(at("node_modules")).filter((name) =>
      name[0] !== "."
    );
    assertEquals(installed.sort(), ["@esbuild", "esbuild", "inlay"]);
    assertEquals(
      textOf(at.repo("package.json")),
      textOf(join(ROOT, "package.json")),
    );
    await succeed([
      at("node_modules/.bin/inlay"),
      "build",
      "tool.js",
      "-o",
      "whole.mjs",
      "--whole",
    ], { cwd: at() });
  },
);

const USER = `import { type Files, InlayError, json, load } from "inlay";
import { record } from "inlay/record";
import { serve } from "inlay/serve";
import { render } from "inlay/template";
import { edit } from "inlay/writer";

const script = await edit("made.js", { plugins: [json()] });
script.set("a.json", { port: 1 }).setRaw("www/a.html", "$(a)");
await script.setRaw("www/b", new Uint8Array(999), { compress: true }).save();
const files = await load<{ "a.json": { port: number } }>("made.js", { plugins: [json()] });
const port: number = files.get("a.json").port;
// @ts-expect-error: there is no such entry
files.get("b.json");

const served = await serve(files, { root: "www" })(new Request("http://localhost/b"));
const untyped: Files = await load("made.js");
const tape = await record("made.js");
const missed = await tape.fetch("https://example.test/").catch((error) => error);
await tape.close();
console.log(JSON.stringify([
  render(untyped, "www/a.html", { a: port }),
  (await served.arrayBuffer()).byteLength,
  missed instanceof InlayError,
]));
`;

test(
  "every entry point type-checks in a user's project, and runs on Deno, Bun and Node",
  NPM,
  async () => {
    const at = await fromTarball();
    put(at("user.ts"), USER);
    await succeed(["deno", "check", "user.ts"], { cwd: at() });
    await succeed([
      "tsc",
      "user.ts",
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
    ], { cwd: at() });
    for (const runner of [["deno", "run", "-RW"], ["bun"], ["node"]]) {
      assertEquals(
        JSON.parse(await succeed([...runner, "user.js"], { cwd: at() })),
        ["1", 999, true],
      );
    }
  },
);

test("its types check on Deno when it is imported by path", NPM, async () => {
  const alone = folder();
  cpSync((await fromTarball())("node_modules/inlay/pkg"), alone("inlay"), {
    recursive: true,
  });
  put(
    alone("user.ts"),
    USER.replace(
      /"inlay\/?(\w*)"/g,
      (_, part) => `"./inlay/${part || "mod"}.js"`,
    ),
  );
  await succeed(["deno", "check", "user.ts"], { cwd: alone() });
});

test(
  "the tarball passes publint, and @std's code keeps its notice",
  NPM,
  async () => {
    const at = await fromTarball();
    await succeed(["publint", "run", "--strict", at.tarball]);
    const pkg = at("node_modules/inlay/pkg");
    const withStd = listing(pkg).filter((name) => name.endsWith(".js"))
      .map((name) => textOf(join(pkg, name))).filter((code) =>
        code.includes("node_modules/deno-std/")
      );
    assertEquals(withStd.length > 3, true);
    for (const code of withStd) {
      assertStringIncludes(
        code,
        "the Deno authors. MIT license.",
      );
    }
  },
);
