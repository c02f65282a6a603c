// The cache is used only where nobody else can change it.

import { assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { packed, RUN } from "../support/built.js";
import { folder, put } from "../support/folder.js";
import { needs, run, RUNTIME, succeed } from "../support/process.js";
import { ALLOWED, carrier } from "./support.js";

const ROOT_ONLY = { skip: process.getuid() !== 0 && "needs root" };
const SHOW = `const path = await files.path("www/a");
console.log(path, (await import("node:fs")).readFileSync(path, "utf8"));`;

function make(path, mode, uid = 0, gid = uid) {
  fs.mkdirSync(path, { recursive: true });
  fs.chownSync(path, uid, gid);
  fs.chmodSync(path, mode);
}

/** Each spoils the cache at `above/cache`. */
const UNFIT = {
  "cannot be made": (above) => put(`${above}/cache`, ""),
  "a group can write to": (above) => make(`${above}/cache`, 0o770),
  "someone else owns": (above) => make(`${above}/cache`, 0o700, 4321),
  "is below a folder of another group": (above) => make(above, 0o775, 0, 4321),
  "is below a folder that anyone can write": (above) => make(above, 0o777),
  "is in another user's home": (above) => make(above, 0o755, 4321),
  "a link in an open folder leads to": (above) => {
    make(`${above}-open`, 0o777);
    make(`${above}-real`, 0o700);
    fs.symlinkSync(`${above}-real`, `${above}-open/link`);
    fs.symlinkSync(`${above}-open/link`, above);
  },
};
for (const [what, spoil] of Object.entries(UNFIT)) {
  test(
    `for a cache that ${what}, a private one in the temporary folder stands in`,
    ROOT_ONLY,
    async () => {
      const { at } = carrier(SHOW);
      spoil(at("above"));
      const before = fs.readdirSync(at("above"));
      const withoutSys = RUNTIME === "deno" ? [[...RUN, "-RWE"]] : [];
      for (const runner of [ALLOWED, ["node"], ...withoutSys]) {
        const TMPDIR = folder()();
        const options = {
          env: { INLAY_CACHE: at("above/cache"), TMPDIR },
          cwd: at(),
        };
        const [path, text] = (await succeed([...runner, "tool.mjs"], options))
          .trim().split(" ");
        assertEquals([
          text,
          path.startsWith(`${TMPDIR}/inlay-0/`),
          fs.existsSync(dirname(path)),
          fs.statSync(`${TMPDIR}/inlay-0`).mode & 0o777,
        ], ["a", true, true, 0o700]);
        assertEquals(fs.readdirSync(at("above")), before);
      }
    },
  );
}

test("a user with a private group and umask 002 gets a lasting cache", {
  skip: ROOT_ONLY.skip || needs("setpriv", "--version").skip,
}, async () => {
  const home = fs.mkdtempSync("/tmp/inlay-home-");
  try {
    fs.copyFileSync(
      await packed(carrier(SHOW).at("tool.mjs"), "tool.mjs"),
      `${home}/tool.mjs`,
    );
    for (const path of [home, `${home}/.cache`, `${home}/.cache/inlay`]) {
      make(path, 0o775, 4321);
    }
    const asUser = [
      "setpriv",
      "--reuid=4321",
      "--regid=4321",
      "--clear-groups",
    ];
    const env = { HOME: home, XDG_CACHE_HOME: "", INLAY_CACHE: "" };
    const output = await succeed([...asUser, "node", "tool.mjs"], {
      env,
      cwd: home,
    });
    assertStringIncludes(output, `${home}/.cache/inlay/`);
  } finally {
    fs.rmSync(home, { recursive: true });
  }
});

test(
  "with no cache that it can trust, it names both causes",
  ROOT_ONLY,
  async () => {
    const { at } = carrier(SHOW);
    make(at("cache"), 0o777);
    make(at("tmp/inlay-0"), 0o700, 4321);
    const env = { INLAY_CACHE: at("cache"), TMPDIR: at("tmp") };
    const { stderr } = await run([...ALLOWED, "tool.mjs"], { env, cwd: at() });
    assertStringIncludes(
      stderr,
      `someone else could change ${at("cache")}; someone else could change ${
        at("tmp/inlay-0")
      }`,
    );
  },
);

test("a Deno that may use only the cache's folder checks that, and uses it", {
  skip: RUNTIME !== "deno" && "Deno only",
}, async () => {
  const path = await packed(carrier(SHOW).at("tool.mjs"), "tool.mjs");
  const cache = folder()("not/yet");
  const flags = [
    "--allow-env=INLAY_CACHE,XDG_CACHE_HOME,HOME",
    `-R=${cache}`,
    `-W=${cache}`,
  ];
  const start = () =>
    run([...RUN, ...flags, path], { env: { INLAY_CACHE: cache } });
  for (const _ of ["cold", "warm"]) {
    assertStringIncludes((await start()).stdout, cache);
  }
  fs.chmodSync(cache, 0o777);
  assertEquals((await start()).code, 1);
});
