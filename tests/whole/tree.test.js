// An unpacked tree is whole, and a program's own data is safe in it.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { dirname, join } from "node:path";

import { test } from "node:test";
import { age, held, WAIT } from "../cache/support.js";
import { INLAY } from "../support/built.js";
import { folder, listing, put, textOf } from "../support/folder.js";
import {
  needs,
  ROOT,
  run,
  start,
  succeed,
  until,
  withLittleRoom,
} from "../support/process.js";
import { withSection } from "../support/scripts.js";
import {
  aloneWith,
  COMMANDS,
  printedBy,
  projectOf,
  RUNTIMES,
  whole,
} from "./support.js";

/** A build with many files, whose script counts them. */
async function manyFiles() {
  const data = Array.from(
    { length: 400 },
    (_, i) => [`data/${i}`, Uint8Array.of(0, i)],
  );
  const at = projectOf({
    ...Object.fromEntries(data),
    "data/large": new Uint8Array(5e6),
    "tool.js": `import * as fs from "node:fs";
const at = (name) => import.meta.dirname + "/data/" + name;
console.log(String(fs.readdirSync(at("")).length), String(fs.readFileSync(at("large")).length));`,
  });
  return (await whole(at, { script: "tool.js" })).path;
}
const WHOLE = "401 5000000";

test("no start runs a partial tree: not after a kill or a full disk, nor with twelve at once", async () => {
  const path = await manyFiles();
  const [runtime] = RUNTIMES;
  const options = aloneWith(path);
  const { INLAY_CACHE: cache } = options.env;

  const { child, done } = start([...COMMANDS[runtime], path], options);
  await until(() => fs.existsSync(cache) && fs.readdirSync(cache).length > 0);
  child.kill("SIGKILL");
  await done;
  fs.readdirSync(cache).filter((name) => name.endsWith("copy")).forEach((
    name,
  ) => fs.rmSync(join(cache, name), { recursive: true }));
  const full = await run(withLittleRoom([...COMMANDS[runtime], path]), options);
  assertEquals([full.code, full.stdout], [1, ""]);
  assertStringIncludes(
    full.stderr,
    "Cannot write the cache, or a temporary folder",
  );

  const starts = Array.from(
    { length: 12 },
    (_, i) => printedBy(RUNTIMES[i % RUNTIMES.length], path, [], options),
  );
  assertEquals(await Promise.all(starts), Array(12).fill(WHOLE));
});

test("the start after a failed one mends what a cleaner removed, and keeps what the program wrote", async () => {
  const path = await manyFiles();
  for (const runtime of RUNTIMES) {
    const options = aloneWith(path);
    await printedBy(runtime, path, [], options);
    const { INLAY_CACHE: cache } = options.env;
    const data = join(
      cache,
      listing(cache).find((name) => name.endsWith("/data")),
    );
    fs.rmSync(join(data, "large"));
    put(join(data, "1"), "changed");
    assertEquals((await run([...COMMANDS[runtime], path], options)).code, 1);
    assertEquals([
      await printedBy(runtime, path, [], options),
      textOf(join(data, "1")),
    ], [WHOLE, "changed"]);
  }
});

const KEEPER = `import * as fs from "node:fs";
const [name, text] = process.argv.slice(2), at = (name) => import.meta.dirname + "/" + name;
if (name === "fail") process.exit(2);
if (name) fs.writeFileSync(at(name), text);
console.log(fs.readdirSync(at("data")).sort().map((name) => fs.readFileSync(at("data/" + name), "utf8")).join());`;

let keeper;

/** Runs a test on each runtime, with a tree that one start has unpacked. */
function onTree(name, work) {
  test(name, async () => {
    keeper ??= whole(
      projectOf({ "tool.js": KEEPER, "data/a": "a", "data/b": "b" }),
      { script: "tool.js" },
    );
    const { path } = await keeper;
    for (const runtime of RUNTIMES) {
      const options = aloneWith(path);
      const ask = (...args) => printedBy(runtime, path, args, options);
      await ask();
      const { INLAY_CACHE: cache } = options.env;
      const copy = join(
        cache,
        fs.readdirSync(cache).find((name) => name.endsWith("copy")),
      );
      await work({
        ask,
        copy,
        fail: () => run([...COMMANDS[runtime], path, "fail"], options),
        clear: () => succeed([...INLAY, "cache", "--clear"], options),
        files: () =>
          listing(copy).map((name) => join(copy, name)).filter((each) =>
            fs.statSync(each).isFile()
          ),
      });
    }
  });
}

onTree(
  "a refill that was cut short is finished by the next start",
  async ({ ask, copy, clear }) => {
    await ask("log", "mine");
    await clear();
    put(join(copy, "files/tool.js"), KEEPER);
    assertEquals([await ask(), textOf(join(copy, "files/log"))], [
      "a,b",
      "mine",
    ]);
  },
);

onTree(
  "a copy that a killed sweep had set aside comes back with its data",
  async ({ ask, copy }) => {
    await ask("data/a", "A");
    fs.rmSync(join(copy, "whole"));
    fs.rmSync(join(copy, "files/data/b"));
    fs.renameSync(copy, copy.replace(/copy$/, "old"));
    assertEquals(await ask(), "A,b");
  },
);

onTree(
  "a cleaner that goes by age is noticed at once, each time",
  async ({ ask, copy, files }) => {
    const timeOf = (path) => fs.statSync(path).atimeMs;
    for (const name of ["b", "a"]) {
      const limit = timeOf(join(copy, "files/data", name));
      const others = files().filter((path) =>
        !path.includes("/files/") && timeOf(path) <= limit &&
        !/(list|whole)$/.test(path)
      );
      for (const path of [...others, join(copy, "files/data", name)]) {
        fs
          .rmSync(path);
      }
      assertEquals(await ask(), "a,b");
    }
  },
);

onTree("any other loss is noticed within a day", async ({ ask, copy }) => {
  fs.rmSync(join(copy, "files/data/b"));
  assertEquals(await ask(), "a");
  age(copy);
  assertEquals(await ask(), "a,b");
});

for (
  const [what, spoil] of Object.entries({
    empty: () => "",
    zeros: (size) => new Uint8Array(size),
  })
) {
  onTree(
    `after a power cut that left files ${what}, it unpacks again`,
    async ({ ask, files }) => {
      await ask("data/a", "A");
      for (const path of files().filter((each) => !each.endsWith("/a"))) {
        put(path, spoil(fs.statSync(path).size));
      }
      assertEquals(await ask(), "A,b");
    },
  );
}

onTree(
  "what a program wrote outlasts failures and clearing, even at its old size or none",
  async ({ ask, fail, clear }) => {
    await ask("data/a", "A");
    await ask("data/b", "");
    for (const disturb of [fail, clear, clear, fail]) {
      await disturb();
      assertEquals(await ask(), "A,");
    }
  },
);

onTree(
  "clearing removes a tree that no program changed",
  async ({ copy, clear }) => {
    await clear();
    assertEquals(fs.existsSync(copy), false);
  },
);

test(
  "the tree is synced before it is renamed into place",
  needs("strace", "-o", "/dev/null", "true"),
  async () => {
    for (
      const path of [
        await manyFiles(),
        (await whole(projectOf({ "tool.ts": "" }))).path,
      ]
    ) {
      const log = folder()("log");
      const strace = [
        "strace",
        "-f",
        "-o",
        log,
        "-e",
        "trace=fsync,syncfs,/^rename",
      ];
      await succeed(
        [...strace, ...COMMANDS[RUNTIMES[0]], path],
        aloneWith(path),
      );
      assert(
        /(fsync|syncfs)\([^]*stage", .*inlay-copy"/.test(textOf(log)),
        textOf(log),
      );
    }
  },
);

test("with no usable cache, the files outlast the process, in one place", async () => {
  const code = 'process.on("exit", () => console.log(import.meta.filename));';
  const { path } = await whole(projectOf({ "tool.ts": code }));
  const options = aloneWith(path, "/dev/null/none");
  options.env.TMPDIR = folder()();
  const places = new Set();
  for (const runtime of [...RUNTIMES, ...RUNTIMES]) {
    places.add(await printedBy(runtime, path, [], options));
  }
  assertEquals([...places].map((place) => fs.existsSync(place)), [true]);
  await succeed([...INLAY, "cache", "--clear"], options);
  assertEquals([...places].map((place) => fs.existsSync(place)), [false]);
});

test(
  "on a noexec cache, a tree with programs goes to the temporary folder, or names the cause",
  needs("unshare", "-m", "mount", "-t", "tmpfs", "none", "/tmp"),
  async () => {
    const code =
      'import { execFileSync } from "node:child_process"; console.log(execFileSync(import.meta.dirname + "/run").toString());';
    const { path } = await whole(
      projectOf({ "tool.ts": code, run: "#!/bin/sh\necho ran" }),
    );
    const mounted = folder()();
    const within = [
      "unshare",
      "-m",
      "sh",
      "-c",
      'mount -t tmpfs -o noexec none "$0" && exec "$@"',
      mounted,
    ];
    for (const runtime of RUNTIMES) {
      const startWith = (TMPDIR) =>
        run([...within, ...COMMANDS[runtime], path], {
          env: { INLAY_CACHE: `${mounted}/cache`, TMPDIR },
          cwd: dirname(path),
        });
      assertEquals((await startWith(folder()())).stdout.trim(), "ran");
      assertStringIncludes(
        (await startWith(mounted)).stderr,
        `${mounted}/cache is mounted noexec`,
      );
    }
  },
);

test("a child of a replaced script does not get the new entries", async () => {
  const buildOf = async (word) => {
    const code =
      `import { load } from "inlay"; import { fork } from "node:child_process";
if (process.send) console.log("${word}", (await load(import.meta)).text("a")), process.exit();
${WAIT}\nfork(import.meta.filename);`;
    return (await whole(
      projectOf({ "tool.js": withSection(`@@ a\n${word}\n`, code) }),
      { script: "tool.js" },
    )).path;
  };
  const [old, next] = await Promise.all(["old", "new"].map(buildOf));
  for (const runtime of RUNTIMES) {
    const at = folder({ "tool.mjs": textOf(old) });
    const finish = await held(
      [...COMMANDS[runtime], at("tool.mjs")],
      at,
      aloneWith(old).env,
    );
    put(at("tool.mjs"), textOf(next));
    const { stdout, stderr } = await finish();
    assertEquals(stdout, "");
    assertStringIncludes(stderr, "was replaced after it started");
  }
});

test("a build of release 0.3 shares the cache, and clearing spares its data", async () => {
  const path = join(ROOT, "tests/frozen/v3/whole.mjs");
  const options = { ...aloneWith(path), cwd: folder()() };
  const before = await printedBy(RUNTIMES[0], path, [], options);
  const { INLAY_CACHE: cache } = options.env;
  const log = join(
    cache,
    fs.readdirSync(cache).find((name) => name.endsWith("copy")),
    "files/log",
  );
  for (const hasData of [true, false]) {
    if (hasData) put(log, "mine");
    else fs.rmSync(log);
    await succeed([...INLAY, "cache", "--clear"], options);
    assertEquals(fs.existsSync(dirname(log)), hasData);
    assertEquals(await printedBy(RUNTIMES[0], path, [], options), before);
  }
});
