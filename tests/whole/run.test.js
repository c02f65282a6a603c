// Alone and offline, a whole build does what its project did.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { load } from "inlay";
import { packageOf } from "../build/support.js";
import { INLAY } from "../support/built.js";
import { folder, textOf } from "../support/folder.js";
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
import { serveRegistry } from "../support/server.js";
import { PROJECTS } from "./projects.js";
import {
  aloneWith,
  COMMANDS,
  printedBy,
  projectOf,
  RUNTIMES,
  takeAway,
  whole,
} from "./support.js";

/** On older runtimes, the source of these projects fails in the same way. */
const SINCE = {
  "workers, a fork and a sibling script": { bun: "1.5" },
  "a file, a page and a preload": { bun: "1.5" },
  "an import map, and text": { bun: "1.3" },
  "a require of an ES module that imports CommonJS": { node: "20.19" },
};

for (
  const [what, [prints, files, only = RUNTIMES]] of Object.entries(PROJECTS)
) {
  const runtimes = RUNTIMES.filter((each) =>
    only.includes(each) && isAtLeast(each, SINCE[what]?.[each])
  );
  if (runtimes.length === 0) continue;
  test(`a project with ${what} runs`, async () => {
    const at = projectOf(files);
    const { path } = await whole(at, {
      script: Object.keys(files).find((name) => name.startsWith("tool.")),
    });
    takeAway(at);
    for (const runtime of runtimes) {
      assertEquals(await printedBy(runtime, path), prints, runtime);
    }
  });
}

test("arguments, input, the working directory, signals and the exit code are the user's", async () => {
  const code = `import { readFileSync, writeFileSync } from "node:fs";
console.log(process.argv.slice(2).join("|"), readFileSync(0, "utf8"), process.cwd());
process.on("SIGTERM", () => process.exit(7)); setInterval(() => {}, 1000); writeFileSync("ready", "");`;
  // Bun must be started again for the second.
  for (const more of ["", "//bunfig"]) {
    const { path } = await whole(
      projectOf({
        "tool.tsx": code + more,
        ...more && { "bunfig.toml": "smol = true" },
      }),
      { script: "tool.tsx" },
    );
    for (
      const [runtime, cache] of RUNTIMES.flatMap((
        each,
      ) => [[each], [each, "/dev/null/none"]])
    ) {
      const cwd = folder()();
      const { child, done } = start([...COMMANDS[runtime], path, "-a", "b c"], {
        ...aloneWith(path, cache),
        cwd,
        input: "typed",
      });
      await Promise.race([
        done,
        until(() =>
          fs.existsSync(join(cwd, "ready")) || child.exitCode !== null
        ),
      ]);
      process.kill(child.pid, "SIGTERM");
      const { code, stdout, stderr } = await done;
      assertEquals([code, stdout], [7, `-a|b c typed ${cwd}\n`], stderr);
    }
  }
});

test("a trace names the true file and line", async () => {
  const { path } = await whole(projectOf({
    "tool.ts": 'import { fail } from "./lib/a.ts";\n\nfail();',
    "lib/a.ts":
      "enum A {\n  B,\n}\ninterface C {\n}\n\nexport function fail(): never {\n  throw new Error(A[0]);\n}",
  }));
  for (const runtime of RUNTIMES) {
    const { code, stderr } = await run(
      [...COMMANDS[runtime], path],
      aloneWith(path),
    );
    assertEquals(code, 1);
    for (const place of ["/lib/a.ts:8:", "/tool.ts:3:"]) {
      assertStringIncludes(stderr, place);
    }
  }
});

test("a script that saves itself changes OUT alone, and a computed override lies beside OUT", async () => {
  const at = projectOf({
    "tool.ts": withSection(
      "@@ n.json\n0\n@@ theme\nplain\n",
      `import { json, load } from "inlay"; import { edit } from "inlay/writer";
const files = await load(import.meta, { plugins: [json()], preferFilesystem: process.argv[2] });
console.log(String(files.get("n.json")), files.text("theme").trim());
await (await edit(import.meta, { plugins: [json()] })).update("n.json", (n: number) => n + 1).save();`,
    ),
  });
  const { path: original } = await whole(at);
  for (const runtime of RUNTIMES) {
    const copies = folder({
      "a.mjs": textOf(original),
      "b.mjs": textOf(original),
      "dark/theme": "dark",
    });
    const options = { ...aloneWith(original), cwd: at() };
    const printed = [];
    for (const [name, ...args] of [["a.mjs"], ["a.mjs", "dark"], ["b.mjs"]]) {
      printed.push(await printedBy(runtime, copies(name), args, options));
    }
    assertEquals(printed, ["0 plain", "1 dark", "0 plain"]);
    assertEquals((await load(copies("a.mjs"))).text("n.json").trim(), "2");
    assertEquals(await succeed([...INLAY, "check", copies("a.mjs")]), "");
  }
});

test("the layout of pnpm, a workspace and a linked package all hold", async () => {
  const store = (name) => `.pnpm/${name}@1/node_modules`;
  const at = folder({
    "package.json": '{ "workspaces": ["apps/*", "libs/*"] }',
    "apps/tool/package.json":
      '{ "type": "module", "dependencies": { "a": "1", "ours": "workspace:*" } }',
    "apps/tool/tool.ts":
      'import a from "a"; import { ours, b } from "ours"; console.log(a.word, ours, String(a.b === b));',
    "libs/ours/package.json":
      '{ "name": "ours", "type": "module", "exports": "./mod.ts", "dependencies": { "b": "1" } }',
    "libs/ours/mod.ts":
      'export { default as b } from "b"; export const ours: string = "ours";',
    "libs/ours/.env": "KEY=hidden",
    ...packageOf(`${store("a")}/a`, {
      "index.js": 'exports.b = require("b"); exports.word = "a";',
    }, { name: "a", dependencies: { b: "1" } }),
    ...packageOf(`${store("b")}/b`, { "index.js": "module.exports = {};" }, {
      name: "b",
    }),
  });
  for (
    const [link, target] of [
      ["apps/tool/node_modules/a", `node_modules/${store("a")}/a`],
      ["apps/tool/node_modules/ours", "libs/ours"],
      ["libs/ours/node_modules/b", `node_modules/${store("b")}/b`],
      [`node_modules/${store("a")}/b`, `node_modules/${store("b")}/b`],
    ]
  ) {
    fs.mkdirSync(dirname(at(link)), { recursive: true });
    fs.symlinkSync(at(target), at(link));
  }
  const { path, stderr } = await whole(at, { script: "apps/tool/tool.ts" });
  takeAway(at);
  assertStringIncludes(stderr, "Left out node_modules/ours/.env");
  for (const runtime of RUNTIMES) {
    assertEquals(await printedBy(runtime, path), "a ours true");
  }
});

test("https:, jsr: and npm: need no network, also in a sibling script and in the unpacked tree", async () => {
  await using server = serveRegistry({
    "/web/a": 'export { word } from "/web/b.ts";',
    "/web/b.ts": 'export const word: string = "web";',
  });
  const at = folder({
    "deno.json": '{ "imports": { "scoped": "jsr:@scope/name@1" } }',
    "shared.ts":
      `import { word } from "${server.url}/web/a"; import { n } from "scoped"; import ejs from "npm:ejs@3.1.10";
export default \`\${word} \${n} \${ejs.render("<%= 1 %>")}\`;`,
    "tool.ts": `import line from "./shared.ts";
console.log(line, globalThis.Deno ? new TextDecoder().decode(new Deno.Command(Deno.execPath(), { args: ["run", "-A", import.meta.dirname + "/sibling.ts"], stderr: "inherit" }).outputSync().stdout) : line);`,
    "sibling.ts": 'import line from "./shared.ts"; console.log(line);',
  });
  const { path } = await whole(at, { env: { JSR_URL: server.url } });
  await server.close();
  takeAway(at);
  const options = aloneWith(path);
  options.env.NPM_CONFIG_REGISTRY = options.env.JSR_URL = server.url;
  // Bun imports no URL, from the source either.
  for (const runtime of RUNTIMES.filter((each) => each !== "bun")) {
    assertEquals(
      await printedBy(runtime, path, [], options),
      "web 5 1 web 5 1",
    );
  }
  const tree = folder();
  await succeed([...INLAY, "unpack", path, "-o", tree()]);
  assertEquals(
    await printedBy("deno", tree("tool.ts"), [], options),
    "web 5 1 web 5 1",
  );
});

test(
  "a native addon loads, and its platform is named",
  needs("cc", "--version"),
  async () => {
    const at = projectOf({
      "tool.js": 'import native from "native"; console.log(String(native));',
      ...packageOf("native", {
        "index.js": 'module.exports = require("./build/Release/a.node").n;',
        "build/Release/a.c":
          `int napi_create_int32(void *, int, void **), napi_set_named_property(void *, void *, const char *, void *);
void *napi_register_module_v1(void *env, void *all) { void *n; napi_create_int32(env, 42, &n); napi_set_named_property(env, all, "n", n); return all; }`,
      }, { optionalDependencies: { foreign: "*" } }),
      ...packageOf("foreign", {}, { os: ["aix"], cpu: ["ppc64"] }),
    });
    await succeed(["cc", "-shared", "-fPIC", "a.c", "-o", "a.node"], {
      cwd: at("node_modules/native/build/Release"),
    });
    const { path, stderr } = await whole(at, { script: "tool.js" });
    assertStringIncludes(
      stderr,
      `native 1.2.3 is made for ${process.platform}-${process.arch} only`,
    );
    for (const runtime of RUNTIMES) {
      const result = await run([...COMMANDS[runtime], path], aloneWith(path));
      assertEquals(result.stdout, "42\n");
      assertEquals(result.stderr.match(/carries \w+ .*? made for [\w-]+/g), [
        "carries foreign 1.2.3, which is made for aix-ppc64",
      ]);
    }
  },
);

test("Deno is told the flags that it lacks, and the program gets no others", {
  skip: RUNTIME !== "deno" && "Deno only",
}, async () => {
  const { path } = await whole(projectOf({
    "tool.ts":
      'import one from "old"; console.log(String(one), ["net", "run"].map((name) => Deno.permissions.querySync({ name }).state).join());',
    ...packageOf("old", { "index.js": "module.exports = 1;" }),
  }));
  const options = aloneWith(path);
  const { code, stderr } = await run(["deno", "run", path], options);
  assert(code === 1 && stderr.length < 200, stderr);
  const flags = /run Deno with (.*)/.exec(stderr)[1].split(" ");
  assertEquals(
    await succeed(["deno", "run", ...flags, path], options),
    "1 prompt,prompt\n",
  );
});

for (
  const what of [
    "files, folders",
    "computed imports",
    "aliases, JSX",
    "an import map",
    "a CommonJS main",
  ]
) {
  test(
    `with fewer permissions, Deno runs a project with ${what} through hooks`,
    { skip: RUNTIME !== "deno" && "Deno only" },
    async () => {
      const [prints, files] = Object.entries(PROJECTS).find(([name]) =>
        name.startsWith(what)
      )[1];
      const script = Object.keys(files).find((name) =>
        name.startsWith("tool.")
      );
      const { path } = await whole(projectOf(files), { script });
      assertEquals(
        await succeed(
          ["deno", "run", "-ERWS", "--allow-run", path],
          aloneWith(path),
        ),
        `${prints}\n`,
      );
    },
  );
}
