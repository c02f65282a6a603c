// `files.path`, in real processes, each test with a cache of its own.

import {
  assert,
  assertEquals,
  assertNotEquals,
  assertStringIncludes,
} from "@std/assert";
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { edit } from "inlay/writer";
import { INLAY, packed, project, RUN } from "../support/built.js";
import { bytesOf, folder, listing, put, textOf } from "../support/folder.js";
import {
  needs,
  ROOT,
  run,
  RUNTIME,
  script,
  start,
  succeed,
} from "../support/process.js";
import { ALLOWED, carrier, ENTRIES, PRINT } from "./support.js";
import { seeded } from "../support/random.js";
import { withSection } from "../support/scripts.js";

const modeOf = (path) => fs.statSync(path).mode & 0o777;
const times = (root) =>
  ["", ...listing(root)].map((
    name,
  ) => [name, fs.statSync(join(root, name)).ctimeMs]);

test("it gives a file, a folder or all, read-only, and a second run writes nothing", async () => {
  const { at, ask } = carrier();
  const [tool, www, all] = [
    await ask("bin/tool"),
    await ask("www"),
    await ask(),
  ];
  assertEquals([basename(tool), await succeed([tool])], ["tool", "ran\n"]);
  assertEquals(listing(www), ["a", "deep", "deep/b", "empty"]);
  assertEquals(textOf(join(all, "www/deep/b")), "b\n");
  assertEquals([tool, join(www, "a"), at("cache")].map(modeOf), [
    0o555,
    0o444,
    0o700,
  ]);

  const before = times(at("cache"));
  assertEquals([await ask("bin/tool"), await ask("www/")], [tool, www]);
  assertEquals(times(at("cache")), before);
});

test("a missing name gets a suggestion", async () => {
  const { at, env } = carrier();
  assertStringIncludes(
    (await run([...ALLOWED, at("tool.mjs"), "www/dep"], { env })).stderr,
    'did you mean "www/deep"',
  );
});

test("two versions lie side by side, even if a large entry differs in one byte", async () => {
  const { at, ask } = carrier();
  const bytes = seeded(1).bytes(1_000_000);
  const paths = [];
  for (const last of [1, 2]) {
    bytes[555_555] = last;
    await (await edit(at("tool.mjs"))).setRaw("big", bytes).save();
    paths.push(await ask("big"));
    assertEquals(await ask("big"), paths.at(-1));
  }
  assertEquals(paths.map((path) => bytesOf(path)[555_555]), [1, 2]);
});

test("twenty first runs at once all get whole files", async () => {
  const entries = Array.from(
    { length: 30 },
    (_, i) => `@@ www/${i % 3}/${i}\n${"line\n".repeat(2000)}`,
  ).join("");
  const { ask } = carrier(
    `const fs = await import("node:fs"), www = await files.path("www");
console.log(files.names().every((name) => fs.readFileSync(www + name.slice(3), "utf8") === files.text(name)));`,
    entries,
  );
  assertEquals(
    await Promise.all(Array.from({ length: 20 }, () => ask())),
    Array(20).fill("true"),
  );
});

test("what was removed, cut short or left by a kill is restored", async () => {
  const { at, env, ask } = carrier();
  const www = await ask("www");
  const harms = [
    () => fs.rmSync(join(www, "deep"), { recursive: true }),
    () => (fs.chmodSync(join(www, "a"), 0o644),
      fs.truncateSync(join(www, "a"), 1),
      fs.chmodSync(join(www, "a"), 0o444)),
    () => (fs.rmSync(join(www, "a")),
      put(join(www, "a"), "x\n"),
      fs.rmSync(join(www, "../list"))),
  ];
  for (const harm of harms) {
    harm();
    assertEquals(await ask("www"), www);
    assertEquals(["a", "deep/b"].map((name) => textOf(join(www, name))), [
      "a\n",
      "b\n",
    ]);
  }

  const big = seeded(2).bytes(5_000_000);
  await (await edit(at("tool.mjs"))).setRaw("big", big).save();
  const known = fs.readdirSync(at("cache")).length;
  const { child, done } = start([...ALLOWED, at("tool.mjs"), "big"], {
    env,
    cwd: at(),
  });
  while (fs.readdirSync(at("cache")).length === known) {
    await new Promise((wake) => setTimeout(wake));
  }
  child.kill("SIGKILL");
  await done;
  assertEquals(fs.statSync(await ask("big")).size, big.length);
});

test("an overridden file gives its own path, and a folder the merged view", async () => {
  const { at, ask } = carrier(
    PRINT,
    ENTRIES,
    '{ preferFilesystem: { dir: "dev", newFiles: true } }',
  );
  put(at("dev/www/a"), "mine");
  put(at("dev/www/new"), "new");
  assertEquals(await ask("www/a"), at("dev/www/a"));
  const www = await ask("www");
  assertEquals(["a", "new", "deep/b"].map((name) => textOf(join(www, name))), [
    "mine",
    "new",
    "b\n",
  ]);
  put(at("dev/www/a"), "MINE");
  assertNotEquals(await ask("www"), www);
});

test("it works on combine, by a part's label too", async () => {
  const { ask } = carrier(
    `const theme = await load({ source: "/*! __DATA__\\n@@ www/a\\ntheirs\\n@@ www/c\\nc\\n*/" });
console.log(await combine({ files, theme }).path(process.argv[2]));`,
  );
  assertEquals(listing(await ask("www")), [
    "a",
    "c",
    "deep",
    "deep/b",
    "empty",
  ]);
  assertEquals(textOf(await ask("theme/www/a")), "theirs\n");
  assertEquals(listing(await ask("theme/www")), ["a", "c"]);
});

test("Deno is told the flags that it lacks, and those are enough", {
  skip: RUNTIME !== "deno" && "Deno only",
}, async () => {
  const { at, env } = carrier();
  const path = await packed(at("tool.mjs"), "tool.mjs");
  for (const given of [[], ["--allow-env=INLAY_CACHE"]]) {
    const { stderr } = await run(["deno", "run", ...given, path, "www"], {
      env,
    });
    const flags = /run Deno with (.*)/.exec(stderr)[1].split(" ");
    assertStringIncludes(
      await succeed([...RUN, ...given, ...flags, path, "www"], { env }),
      at("cache"),
    );
    fs.rmSync(at("cache"), { recursive: true });
  }
});

test("generated types take names and folders", async () => {
  const at = project({
    "tool.ts": withSection(
      ENTRIES,
      `import { load } from "inlay";
const files = await load<Entries>(import.meta);
files.path(), files.path("bin/tool"), files.path("www"), files.path("www/deep/");
// @ts-expect-error: misspelt
files.path("www/dep");`,
    ),
  });
  await succeed([...INLAY, "types", at("tool.ts")]);
  await succeed(["deno", "check", "tool.ts"], { cwd: at() });
});

test(
  "a program, a database, a worker, modules and a library work from a built script",
  needs("cc", "--version"),
  async () => {
    const at = project({
      "add.c": "int add(int a, int b) { return a + b; }",
      "main.c": '#include <stdio.h>\nint main() { printf("program"); }',
      "make.js":
        'const db = new (await import("bun:sqlite")).Database("real/data.db"); db.run("create table t (a); insert into t values (\'row\')");',
      "real/worker.mjs":
        'import { parentPort } from "node:worker_threads"; parentPort.postMessage("worker");',
      "real/plugins/a.mjs": 'export { b } from "./b.mjs";',
      "real/plugins/b.mjs": 'export const b = "module";',
      "tool.mjs": `import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { load } from "inlay";
const files = await load(import.meta);
const [library, database] = [await files.path("libadd.so"), await files.path("data.db")];
const outside = (name) => createRequire(${JSON.stringify(ROOT)})(name);
const add = globalThis.Deno?.dlopen(library, { add: { parameters: ["i32", "i32"], result: "i32" } }).symbols.add ??
  (globalThis.Bun
    ? (await import("bun:ffi")).dlopen(library, { add: { args: ["i32", "i32"], returns: "i32" } }).symbols.add
    : outside("koffi").load(library).func("int add(int, int)"));
const db = globalThis.Deno ? new (await import("node:sqlite")).DatabaseSync(database, { readOnly: true })
  : globalThis.Bun ? new (await import("bun:sqlite")).Database(database, { readonly: true })
  : new (outside("node-sqlite3-wasm").Database)(database, { readOnly: true });
const worker = new Worker(await files.path("worker.mjs"));
console.log([
  await once(worker, "message"),
  execFileSync(await files.path("program")),
  db.prepare("select a from t").get().a,
  (await import(pathToFileURL(await files.path("plugins") + "/a.mjs").href)).b,
  add(2, 3),
].join());
await worker.terminate();`,
    });
    for (
      const command of [
        ["cc", "-shared", "-fPIC", "add.c", "-o", "real/libadd.so"],
        ["cc", "main.c", "-o", "real/program"],
        ["bun", "make.js"],
        [...INLAY, "sync", "tool.mjs", "real", "--compress"],
        [...INLAY, "build", "tool.mjs", "-o", "out/tool.mjs"],
      ]
    ) await succeed(command, { cwd: at() });
    const alone = folder({ "tool.mjs": textOf(at("out/tool.mjs")) });
    for (const runner of [ALLOWED, ["node"]]) {
      const output = await succeed([...runner, "tool.mjs"], {
        cwd: alone(),
        env: { INLAY_CACHE: folder()() },
      });
      assertEquals(output, "worker,program,row,module,5\n");
    }
  },
);

test("helper_program.ts runs the program that it carries", async () => {
  const options = {
    input: "The tea, the TEA and a cup",
    env: { INLAY_CACHE: folder()() },
  };
  const output = await succeed(
    script(join(ROOT, "examples/helper_program.ts"), ["-A"]),
    options,
  );
  assert(/^ +2 tea\n +1 cup\n$/.test(output), output);
});
