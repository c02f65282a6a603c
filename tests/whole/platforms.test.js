// `--platform`, and what a build says of platforms.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { fits } from "../../lib/shipped/whole/machine.ts";
import { packageOf } from "../build/support.js";
import { builtInlay, INLAY } from "../support/built.js";
import { folder, listing, put, textOf } from "../support/folder.js";
import { isAtLeast, run, RUNTIME, succeed } from "../support/process.js";
import {
  aloneWith,
  COMMANDS,
  printedBy,
  projectOf,
  RUNTIMES,
  whole,
} from "./support.js";

const INSTALLS = {
  npm: ["npm", "install"],
  bun: ["bun", "install"],
  deno: ["deno", "install", "--quiet"],
};
const FLAGS = [
  "--platform",
  "darwin-arm64,linux-arm64-musl",
  "--platform",
  "win32-x64",
];

async function installed(manager) {
  const at = projectOf({
    "package.json":
      '{ "type": "module", "dependencies": { "@node-rs/xxhash": "1.7.6" } }',
    "tool.ts":
      'import xxhash from "@node-rs/xxhash"; console.log(String(xxhash.xxh32("a")));',
  });
  await succeed(INSTALLS[manager], { cwd: at() });
  return at;
}

const addonsIn = (root) =>
  listing(root).filter((name) => name.endsWith(".node")).map((name) =>
    /xxhash\.(.*)\.node/.exec(name)[1]
  );

for (const manager of RUNTIME === "deno" ? ["deno"] : ["npm", "bun"]) {
  test(`${manager} gets the packages of other machines, and each machine unpacks its own`, async () => {
    const at = await installed(manager);
    const before = listing(at());
    const { path, stderr } = await whole(at, { flags: FLAGS });
    const isTooOld = manager === "bun" && !isAtLeast("bun", "1.3");
    assertStringIncludes(
      stderr,
      `for darwin-arm64, with ${isTooOld ? "npm" : manager}`,
    );
    assert(!stderr.includes("Warning"), stderr);
    assertEquals(listing(at()), before);

    const tree = folder();
    await succeed([...INLAY, "unpack", path, "-o", tree()]);
    for (const name of ["darwin-arm64", "linux-arm64-musl", "win32-x64-msvc"]) {
      assert(addonsIn(tree()).includes(name), name);
    }
    for (const runtime of RUNTIMES) {
      const options = aloneWith(path);
      assertEquals(await printedBy(runtime, path, [], options), "1426945110");
      const own = addonsIn(options.env.INLAY_CACHE);
      assert(
        own.every((name) =>
          name.startsWith(`${process.platform}-${process.arch}`)
        ),
        own.join(),
      );
    }
  });
}

const refusalIn = async (at, platform) => {
  const { code, stderr } = await builtInlay([
    "build",
    "tool.ts",
    "-o",
    "a.mjs",
    "--whole",
    "--platform",
    platform,
  ], { cwd: at() });
  assertEquals([code, fs.existsSync(at("a.mjs"))], [1, false], stderr);
  return stderr;
};

test("a package that the lock file does not vouch for, or that the registry lacks, is refused", async () => {
  const at = await installed("npm");
  assertStringIncludes(
    await refusalIn(at, "aix-ppc64"),
    "aix-ppc64: @node-rs/xxhash 1.7.6 cannot be had",
  );
  const lock = JSON.parse(textOf(at("package-lock.json")));
  lock.packages["node_modules/@node-rs/xxhash-darwin-arm64"].integrity =
    "sha512-other";
  put(at("package-lock.json"), JSON.stringify(lock));
  assertStringIncludes(
    await refusalIn(at, "darwin-arm64"),
    "checksum is not the one in",
  );
});

test("an addon that was compiled at its install is known by its own header, and refused for others", async () => {
  const addon = new Uint8Array(100);
  addon.set([0xcf, 0xfa, 0xed, 0xfe, 0x0c, 0, 0, 1]);
  addon.set(new TextEncoder().encode("node_register_module_v108"), 64);
  const at = projectOf({
    "tool.ts": 'import "native";',
    ...packageOf("native", { "index.js": "", "build/Release/a.node": addon }),
  });
  assertStringIncludes(
    (await whole(at)).stderr,
    "native 1.2.3 is made for darwin-arm64 with Node's ABI 108 only",
  );
  assertStringIncludes(
    await refusalIn(at, "win32-x64"),
    "native 1.2.3 cannot be had",
  );
});

test("an optional package that nothing misses causes no warning, and a negation does", async () => {
  const at = projectOf({
    "tool.ts": 'import "watcher"; import "picky";',
    ...packageOf("watcher", { "index.js": "" }, {
      optionalDependencies: { fsevents: "*" },
    }),
    ...packageOf("fsevents", {}, { os: ["aix"] }),
    ...packageOf("picky", { "index.js": "" }, { os: [`!${process.platform}`] }),
  });
  const { path } = await whole(at);
  for (const runtime of RUNTIMES) {
    const { stderr } = await run([...COMMANDS[runtime], path], aloneWith(path));
    assertEquals(stderr.match(/carries.*?\. /g), [
      `carries picky 1.2.3, which is made for not ${process.platform}. `,
    ]);
  }
});

test("os, cpu and libc fit as npm has them", () => {
  const alpine = { os: "linux", cpu: "x64", libc: "musl" };
  const fitting = [{}, { os: ["!win32"] }, {
    os: ["any"],
    cpu: ["arm64", "x64"],
  }, { libc: ["!glibc"] }];
  const others = [{ libc: ["glibc"] }, { os: ["linux", "!linux"] }, {
    cpu: ["!x64"],
  }, { os: ["darwin", "!win32"] }];
  assertEquals(
    [...fitting, ...others].filter((fit) => fits(fit, alpine)),
    fitting,
  );
});

test("names that differ only in case, or that Windows forbids, get a warning", async () => {
  const { stderr } = await whole(
    projectOf({
      "tool.ts": "",
      "Docs/a": "",
      "docs/b": "",
      "aux.txt": "",
      "a:b": "",
    }),
  );
  assertEquals(
    stderr.match(
      /Docs and docs differ only in case|(?<=forbids the name )\S+(?=,)/g,
    ),
    [
      "Docs and docs differ only in case",
      "a:b",
      "aux.txt",
    ],
  );
});
