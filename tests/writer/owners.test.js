// Saving on a machine that several people share.

import { assertEquals, assertStringIncludes } from "@std/assert";
import {
  chmodSync,
  chownSync,
  copyFileSync,
  cpSync,
  mkdtempSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { load } from "inlay";
import { edit } from "inlay/writer";
import { INLAY } from "../support/built.js";
import { folder, listing, put } from "../support/folder.js";
import {
  linked,
  needs,
  ROOT,
  run,
  RUNTIME,
  script,
  start,
} from "../support/process.js";
import { read, withSection } from "../support/scripts.js";

const AS_OTHERS = needs(
  "setpriv",
  "--reuid=2002",
  "--regid=2002",
  "--groups=3000",
  "true",
);

function own(path, uid, gid, mode) {
  chownSync(path, uid, gid);
  chmodSync(path, mode);
}

function ownership(path) {
  const { uid, gid, mode } = statSync(path);
  return `${uid}:${gid} ${(mode & 0o7777).toString(8)}`;
}

/** A sticky or plain folder that anyone may use, with a copy of the runtime and the command. */
function sharedFolder(mode) {
  // The suite's own folders are private.
  const root = mkdtempSync("/tmp/inlay-shared-");
  const at = (name) => join(root, name);
  chmodSync(root, mode);
  copyFileSync(
    join(
      ROOT,
      "node_modules",
      RUNTIME === "bun" ? "bun/bin/bun.exe" : "deno/deno",
    ),
    at(RUNTIME),
  );
  cpSync(dirname(INLAY.at(-1)), at("pkg"), { recursive: true });
  put(at("tool.ts"), withSection("@@ a\n"));
  const user = ["setpriv", "--reuid=2002", "--regid=2002", "--groups=3000"];
  const command = [
    at(RUNTIME),
    ...INLAY.slice(1, -1),
    "pkg/cli.js",
    "rm",
    "tool.ts",
    "a",
  ];
  return {
    at,
    saveAsOther: () =>
      run([...user, ...command], {
        cwd: root,
        env: { HOME: root, DENO_DIR: at("cache") },
      }),
    [Symbol.dispose]: () => rmSync(root, { recursive: true }),
  };
}

test(
  "a save by another member of the group keeps the group and its set-ID bit",
  AS_OTHERS,
  async () => {
    using shared = sharedFolder(0o777);
    own(shared.at("tool.ts"), 2001, 3000, 0o6770);
    const { stderr } = await shared.saveAsOther();
    assertEquals(ownership(shared.at("tool.ts")), "2002:3000 2770", stderr);
  },
);

test(
  "another user's stale temporary file in a sticky folder is named, with the cure",
  AS_OTHERS,
  async () => {
    using shared = sharedFolder(0o1777);
    const stale = shared.at(".tool.ts.inlay-old.tmp");
    put(stale, "");
    own(stale, 2001, 3000, 0o644);
    own(shared.at("tool.ts"), 2002, 3000, 0o644);
    const { stderr } = await shared.saveAsOther();
    for (
      const text of [stale, "have its owner or root delete it"]
    ) assertStringIncludes(stderr, text);
  },
);

test(
  "root keeps owner and group, in a save and in an extraction",
  AS_OTHERS,
  async () => {
    const at = folder({ a: "old", "tool.ts": withSection("") });
    for (const name of ["a", "tool.ts"]) own(at(name), 2001, 3000, 0o2770);
    await (await read("@@ a\n")).extract(at(), { overwrite: true });
    await (await edit(at("tool.ts"))).setRaw("a", "").save();
    for (const name of ["a", "tool.ts"]) {
      assertEquals(
        ownership(at(name)),
        "2001:3000 2770",
      );
    }
  },
);

test("a save waits for one that is slow, and both land", async () => {
  // Its plugin holds the turn for three seconds, while the result is read back.
  const at = folder({
    "tool.ts": withSection(""),
    "slow.ts": linked(`import { edit } from "inlay/writer";
      const decode = (bytes) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000), bytes);
      let reads = 0;
      const slow = (host) => host.addEncoding("slow", { encode: (bytes) => bytes, decode: (bytes) => (reads++, decode(bytes)) });
      await (await edit("tool.ts", { plugins: [slow] })).setRaw("slow", "", { encoding: "slow" }).save();
      console.log(reads);`),
  });
  const { child, done } = start(script(at("slow.ts"), ["-RW"]), { cwd: at() });
  while (listing(at()).length < 3 && child.exitCode === null) {
    await new Promise((wake) => setTimeout(wake, 5));
  }
  await (await edit(at("tool.ts"))).setRaw("quick", "").save();
  assertEquals([(await done).stdout, (await load(at("tool.ts"))).names()], [
    "1\n",
    ["slow", "quick"],
  ]);
});
