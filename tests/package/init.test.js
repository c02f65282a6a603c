// `inlay init`, in an empty folder and in projects as people keep them.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { delimiter } from "node:path";
import { test } from "node:test";
import { builtInlay, INLAY } from "../support/built.js";
import { bytesOf, folder, listing, put, textOf } from "../support/folder.js";
import { ROOT, RUNTIME, succeed } from "../support/process.js";
import { SAVED_AS, withSection } from "../support/scripts.js";
import { printedBy, RUNTIMES } from "../whole/support.js";

const HOME = "third_party/inlay";
const NO_REGISTRY = {
  NPM_CONFIG_REGISTRY: "http://127.0.0.1:9",
  BUN_CONFIG_REGISTRY: "http://127.0.0.1:9",
};
const TASK = {
  deno: ["deno", "task"],
  bun: ["bun", "run"],
  node: ["npm", "run"],
};

async function init(at, ...args) {
  const { code, stderr } = await builtInlay(["init", ...args], { cwd: at() });
  assertEquals(code, 0, stderr);
  return stderr;
}

/** Every file with its content and the time of its last change. */
function stateOf(at) {
  return listing(at()).filter((name) => fs.statSync(at(name)).isFile())
    .map((name) =>
      [name, fs.statSync(at(name)).mtimeMs, textOf(at(name))].join()
    );
}

/** An environment in which tasks find the command. */
async function withCommand() {
  const bin = folder({ inlay: `#!/bin/sh\nexec ${INLAY.join(" ")} "$@"\n` });
  fs.chmodSync(bin("inlay"), 0o755);
  return {
    PATH: bin() + delimiter +
      (await succeed(["sh", "-c", 'echo "$PATH"'])).trim(),
  };
}

const ALL_ENTRY_POINTS = `import { csv, jsonc, load, toml, yaml } from "inlay";
import { lineOf } from "inlay/plugin";
import { record } from "inlay/record";
import { serve } from "inlay/serve";
import { render } from "inlay/template";
import { edit } from "inlay/writer";
const plugins = [csv(), jsonc(), toml(), yaml()];
await (await edit("made.js", { plugins })).set("a.toml", { a: 1 }).set("b.yaml", [2]).setRaw("c", "$(c)").save();
const files = await load("made.js", { plugins });
await (await record("made.js")).close();
// @ts-expect-error: the types are there
files.absent;
console.log(JSON.stringify([files.get("a.toml"), files.get("b.yaml"), render(files, "c", { c: 3 }), lineOf("", 0), typeof serve(files, { root: "" })]));
`;

for (const runtime of RUNTIMES) {
  test(`on ${runtime}, a new project's tasks work, and a second init changes nothing`, async () => {
    const parent = folder({ "My tool/.keep": "" });
    const at = (name = "") => parent(`My tool/${name}`);
    await init(at, "--runtime", runtime);
    const options = { cwd: at(), env: await withCommand() };
    assertStringIncludes(
      await succeed([...TASK[runtime], "start"], options),
      "Hello!",
    );

    await succeed([...TASK[runtime], "extract"], options);
    put(at("assets/config.json"), '{ "port": 1234 }\n');
    for (const task of ["extract", "build"]) {
      await succeed([...TASK[runtime], task], options);
    }
    assertStringIncludes(
      await succeed([at("dist/My-tool.mjs")], { cwd: ROOT }),
      "1234",
    );

    for (
      const check of runtime === "node"
        ? []
        : [["check"], ["lint"], ["fmt", "--check"]]
    ) {
      await succeed([runtime, ...check], { cwd: at() });
    }
    const before = stateOf(at);
    assertEquals(await init(at, "--runtime", runtime), "Nothing to change.\n");
    assertEquals(stateOf(at), before);
  });

  test(`on ${runtime}, a clone has every entry point and its types, with no network`, async () => {
    const at = folder({ ".gitignore": "*.js\n*.d.ts\nlib/\nnode_modules/\n" });
    await init(at, "--runtime", runtime);
    const clone = folder();
    await succeed([
      "sh",
      "-c",
      `git init -q && git add . && git checkout-index -a --prefix='${clone()}/'`,
    ], { cwd: at() });
    const options = {
      cwd: clone(),
      env: { ...NO_REGISTRY, DENO_DIR: folder()() },
    };
    if (runtime === "node") {
      assertStringIncludes(await init(clone), "Linked node_modules/inlay");
    }
    put(clone("all.mjs"), ALL_ENTRY_POINTS);
    const runner = runtime === "deno" ? ["deno", "run", "-RWE"] : [runtime];
    assertEquals(
      await succeed([...runner, "all.mjs"], options),
      '[{"a":1},[2],"3",1,"function"]\n',
    );
    put(clone("all.ts"), ALL_ENTRY_POINTS);
    if (runtime === "deno") await succeed(["deno", "check", "all.ts"], options);
    if (runtime === "node") {
      await succeed([
        "tsc",
        "all.ts",
        "--strict",
        "--noEmit",
        "--module",
        "nodenext",
      ], options);
    }
  });
}

test("the copy has no tool of the build's, no long line and no path, and a whole build leaves it out", async () => {
  const at = folder();
  await init(at);
  const code = listing(at(HOME)).filter((name) => /\.[jt]s$/.test(name)).map((
    name,
  ) => textOf(at(`${HOME}/${name}`))).join("");
  assert(code.length < 2e6, `${code.length} characters`);
  assertEquals(
    code.match(/^.{501}|node_modules\/(typescript|@babel|esbuild)\b/m),
    null,
  );
  assert(!code.includes(ROOT));

  await succeed([...INLAY, "build", "main.ts", "--whole", "-o", "dist/a.mjs"], {
    cwd: at(),
  });
  await succeed([...INLAY, "unpack", "dist/a.mjs", "-o", "dist/tree"], {
    cwd: at(),
  });
  assert(!fs.existsSync(at(`dist/tree/${HOME}`)));
  assertStringIncludes(await printedBy(RUNTIME, at("dist/a.mjs")), "Hello!");
});

const APP = withSection(
  "@@ www/a\nfound\n",
  'import { load } from "inlay";\nconsole.log((await load(import.meta, { preferFilesystem: { dir: "../public", as: "www" } })).text("www/a"));',
);
const CONFIG = `// Ours.
{
	"name": "@us/app", // beside
	"tasks": {
		/* above */
		"start": "deno run src/server.ts --port 1", // why
	},
	// The end.
}
`;

for (
  const [form, save] of [
    ["LF", (text) => text],
    ...Object.entries(SAVED_AS).slice(0, 2),
  ]
) {
  test(`a deno.jsonc with ${form} keeps every line, and gains the rest`, async () => {
    const at = folder({
      "deno.jsonc": save(CONFIG),
      "src/server.ts": APP,
      "src/main.ts": "",
    });
    await init(at);
    const lines = textOf(at("deno.jsonc")).split("\n");
    const had = textOf(folder({ had: save(CONFIG) })("had")).split("\n");
    assertEquals(
      lines.filter((line) => had.includes(line) && line.trim() !== "},"),
      had.filter((line) => line.trim() !== "},"),
    );
    assertEquals(
      lines.filter((line) => line.includes('"inlay ')).map((line) =>
        line.replace(/,?\r?$/, "")
      ),
      [
        '\t\t"extract": "inlay extract src/server.ts public --root www --keep"',
        '\t\t"build": "inlay build src/server.ts -o dist/app.mjs"',
      ],
    );
    assertEquals(fs.readdirSync(at()).sort(), [
      "deno.jsonc",
      "src",
      "third_party",
    ]);
    // Deno itself refuses the mark.
    if (form.includes("mark")) return;
    assertEquals(
      await succeed(["deno", "run", "src/server.ts"], { cwd: at() }),
      "found\n\n",
    );
  });
}

test("a task of the same name stays, and Inlay's is shown", async () => {
  const at = folder({
    "package.json": '{ "name": "a", "scripts": { "build": "vite build" } }',
    "a.js": "",
  });
  assertStringIncludes(
    await init(at),
    "Kept your task build. Inlay's would be: inlay build a.js -o dist/a.mjs",
  );
  assertEquals(
    JSON.parse(textOf(at("package.json"))).scripts.build,
    "vite build",
  );
});

test("an import map of its own file gets the imports", async () => {
  const at = folder({
    "deno.json": '{ "importMap": "./maps/a.json" }',
    "maps/a.json": "{}",
    "a/app.ts": APP,
  });
  await init(at);
  assert(!textOf(at("deno.json")).includes("imports"));
  assertEquals(
    await succeed(["deno", "run", "a/app.ts"], { cwd: at() }),
    "found\n\n",
  );
});

test("a project that has Inlay installed gets only tasks", async () => {
  const manifest = {
    bin: { a: "./b.js" },
    devDependencies: { inlay: "0.4.0" },
  };
  const at = folder({
    "package.json": JSON.stringify(manifest),
    "package-lock.json": "{}",
    "a.js": "",
    "b.js": "",
  });
  assertStringIncludes(await init(at), "names another copy of Inlay");
  const { scripts, ...rest } = JSON.parse(textOf(at("package.json")));
  assertEquals([scripts.start, rest, listing(at()).length], [
    "node b.js",
    manifest,
    4,
  ]);
});

test("where the main script is not clear, the tasks wait for its name", async () => {
  const at = folder({ "deno.json": "", "a.ts": "", "b.ts": "" });
  assertStringIncludes(await init(at), "inlay init SCRIPT");
  assertEquals(Object.keys(JSON.parse(textOf(at("deno.json")))), ["imports"]);
  await init(at, "./b.ts");
  assertEquals(
    JSON.parse(textOf(at("deno.json"))).tasks.start,
    "deno run -R b.ts",
  );
});

test("a newer Inlay replaces the copy, and an older one leaves it", async () => {
  const at = folder();
  await init(at, "--runtime", "bun");
  const [manifest, reader] = [at(`${HOME}/package.json`), at(`${HOME}/mod.js`)];
  const [current, code] = [JSON.parse(textOf(manifest)), bytesOf(reader)];
  const pretend = (version) => {
    put(
      manifest,
      JSON.stringify({
        ...current,
        version,
        files: ["gone.js", "../../main.ts"],
      }),
    );
    for (const name of ["mod.js", "gone.js", "mine.txt"]) {
      put(at(`${HOME}/${name}`), "other");
    }
  };
  pretend("99.0.0");
  assertEquals(await init(at), "Nothing to change.\n");

  pretend("0.0.9");
  await succeed([
    "sh",
    "-c",
    `rm node_modules/inlay && cp -R ${HOME} node_modules/`,
  ], { cwd: at() });
  assertStringIncludes(await init(at), "in place of 0.0.9");
  assertEquals(bytesOf(at("node_modules/inlay/mod.js")), code);
  assertEquals(
    [`${HOME}/gone.js`, `${HOME}/mine.txt`, "main.ts"].map((name) =>
      fs.existsSync(at(name))
    ),
    [false, true, true],
  );
});

test("it writes nothing where it cannot do all", async () => {
  for (
    const [files, says, ...args] of [
      [{ "deno.json": "{\n,}" }, "deno.json:2"],
      [{ "package.json": '{ "scripts": [] }' }, '"scripts" is not an object'],
      [{ [`${HOME}/ours.js`]: "" }, "inlay init did not make it"],
      [{}, "go there first", "my-app"],
    ]
  ) {
    const at = folder(files);
    const before = stateOf(at);
    const { code, stderr } = await builtInlay(["init", ...args], { cwd: at() });
    assertStringIncludes(stderr, says);
    assertEquals([code, stateOf(at)], [1, before]);
  }
});
