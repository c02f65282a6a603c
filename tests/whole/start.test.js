// How a whole build is started: by which name, with which flags, and by whom.

import { assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { built, packageOf } from "../build/support.js";
import { folder, listing } from "../support/folder.js";
import { run, RUNTIME, start, until } from "../support/process.js";
import { listen } from "../support/server.js";
import {
  aloneWith,
  COMMANDS,
  printedBy,
  projectOf,
  RUNTIMES,
  whole,
} from "./support.js";

const DENO_ONLY = { skip: RUNTIME !== "deno" && "Deno only" };

test("INLAY_SCRIPT is the path that was typed, whatever a parent had set", async () => {
  const { path } = await whole(
    projectOf({ "tool.ts": "console.log(process.env.INLAY_SCRIPT);" }),
  );
  const at = folder();
  fs.symlinkSync(path, at("by link.mjs"));
  const options = {
    cwd: at(),
    env: { ...aloneWith(path).env, INLAY_SCRIPT: "/parent" },
  };
  for (const runtime of RUNTIMES) {
    assertEquals(
      await printedBy(runtime, "./by link.mjs", ["a", ""], options),
      at("by link.mjs"),
    );
  }
});

for (
  const [script, code] of Object.entries({
    "tool.ts":
      'if (import.meta.main) console.log("main"); export default "value" as string;',
    "tool.cjs":
      'if (require.main === module) console.log("main"); module.exports = "value";',
  })
) {
  test(`importing a build of ${script} does not run it as the main script`, async () => {
    const { path } = await whole(projectOf({ [script]: code }), { script });
    const importer = join(dirname(path), "importer.mjs");
    fs.writeFileSync(
      importer,
      'import value from "./tool.mjs"; console.log(value, process.argv[1], String(process.env.INLAY_SCRIPT));',
    );
    for (const runtime of RUNTIMES) {
      assertEquals(
        await printedBy(runtime, importer),
        `value ${importer} undefined`,
      );
    }
  });
}

test("a trace names the true line of a module with decorators", async () => {
  const { path } = await whole(projectOf({
    "tool.ts":
      "const mark = () => {}, text = `a\nb`;\n// A comment.\nclass A { @mark m() {} }\n\nthrow new Error(text);",
  }));
  for (const runtime of RUNTIMES) {
    assertStringIncludes(
      (await run([...COMMANDS[runtime], path], aloneWith(path))).stderr,
      "/tool.ts:6:",
    );
  }
});

test("a missing module is put back after the start that it fails", async () => {
  const { path } = await whole(
    projectOf({ "tool.ts": 'import "./a.js";', "a.js": 'console.log("ran");' }),
  );
  for (const runtime of RUNTIMES) {
    const options = aloneWith(path);
    await printedBy(runtime, path, [], options);
    const { INLAY_CACHE: cache } = options.env;
    fs.rmSync(
      join(cache, listing(cache).find((name) => name.endsWith("files/a.js"))),
    );
    assertEquals((await run([...COMMANDS[runtime], path], options)).code, 1);
    assertEquals(await printedBy(runtime, path, [], options), "ran");
  }
});

test("Bun downloads no package that is missing, in either kind of build", {
  skip: RUNTIME !== "bun" && "Bun only",
}, async () => {
  const requests = [];
  await using server = listen((
    { url },
  ) => (requests.push(url), new Response(null, { status: 404 })));
  const tries =
    `import { createRequire } from "node:module"; const require = createRequire(import.meta.url), name = "computed";
for (const get of [() => require("required"), () => import("imported"), () => import(name + ""), () => require(name + "")]) {
  try { await get(); } catch { console.log("absent"); }
}`;
  const at = projectOf({
    "tool.js": `import "./a.js"; ${tries}`,
    "a.js": tries,
  });
  for (const flags of [[], ["--whole"]]) {
    const { path } = await built(at, { script: "tool.js", flags });
    const { cwd, env } = aloneWith(path);
    const registry = {
      BUN_CONFIG_REGISTRY: server.url,
      NPM_CONFIG_REGISTRY: server.url,
      BUN_INSTALL_CACHE_DIR: folder()(),
    };
    const { stdout } = await run(["bun", path], {
      cwd,
      env: { ...env, ...registry },
    });
    assertEquals([stdout, requests], ["absent\n".repeat(8), []]);
  }
});

test(
  "Deno keeps its process, its flags and every signal",
  DENO_ONLY,
  async () => {
    const { path } = await whole(projectOf({
      "deno.json": '{ "unstable": ["kv"] }',
      "tool.ts":
        `const say = (name: string) => Deno.writeTextFileSync("log", name + " ", { append: true });
Deno.addSignalListener("SIGHUP", () => say("reload"));
Deno.addSignalListener("SIGTERM", () => Deno.exit(7));
console.log(String(Deno.pid), typeof Deno.openKv, location.href, Deno.args.join()); say("up"); setInterval(() => {}, 1000);`,
    }));
    const at = folder({ log: "", "deno.json": "{}" });
    const flags = ["-A", "--location", "http://localhost/a", "-c", "deno.json"];
    const { child, done } = start(["deno", "run", ...flags, path, "--", "-A"], {
      ...aloneWith(path),
      cwd: at(),
    });
    for (
      const [text, signal] of [["up ", "SIGHUP"], ["up reload ", "SIGHUP"], [
        "up reload reload ",
        "SIGTERM",
      ]]
    ) {
      await until(() =>
        fs.readFileSync(at("log"), "utf8") === text || child.exitCode !== null
      );
      process.kill(child.pid, signal);
    }
    const { code, stdout, stderr } = await done;
    assertEquals([code, stdout], [
      7,
      `${child.pid} function http://localhost/a --,-A\n`,
    ], stderr);
  },
);

test("deno serve serves it", DENO_ONLY, async () => {
  const { path } = await whole(projectOf({
    "tool.ts":
      'export default { fetch: () => new Response("served"), onListen: ({ port }) => Deno.writeTextFileSync("port", String(port)) };',
  }));
  const options = aloneWith(path);
  const { child, done } = start([
    "deno",
    "serve",
    "-A",
    "--host=127.0.0.1",
    "--port=0",
    path,
  ], options);
  const file = join(options.cwd, "port");
  await until(() =>
    fs.existsSync(file) && fs.statSync(file).size > 0 || child.exitCode !== null
  );
  const text =
    await (await fetch(`http://127.0.0.1:${fs.readFileSync(file, "utf8")}`))
      .text();
  child.kill();
  await done;
  assertEquals(text, "served");
});

test(
  "on Deno, an await that never settles ends the run",
  DENO_ONLY,
  async () => {
    const { path } = await whole(
      projectOf({ "tool.ts": "await new Promise(() => {});" }),
    );
    assertStringIncludes(
      (await run([...COMMANDS.deno, path], aloneWith(path))).stderr,
      "never resolved",
    );
  },
);

test("a user's own module can import the user's packages", async () => {
  const { path } = await whole(projectOf({
    "tool.ts":
      'import { pathToFileURL } from "node:url"; console.log((await import(pathToFileURL("config.mjs").href)).default);',
  }));
  const user = projectOf({
    "config.mjs": 'export { default } from "theirs";',
    ...packageOf("theirs", { "index.js": 'module.exports = "ok";' }),
  });
  for (const runtime of RUNTIMES) {
    assertEquals(
      await printedBy(runtime, path, [], { ...aloneWith(path), cwd: user() }),
      "ok",
    );
  }
});

test(
  "members of a Deno workspace keep their own settings, and a computed npm: name is there",
  DENO_ONLY,
  async () => {
    const jsx = (jsxFactory) => ({ jsx: "react", jsxFactory });
    const { path } = await whole(
      folder({
        "deno.json": JSON.stringify({
          workspace: ["app", "ui"],
          imports: { views: "npm:ejs@3.1.10" },
          compilerOptions: jsx("String"),
        }),
        "app/deno.json": "{}",
        "app/tool.tsx":
          'import b from "@our/ui"; const name = "views"; console.log(<a />, b, (await import(name)).default.render("c"));',
        "ui/deno.json": JSON.stringify({
          name: "@our/ui",
          exports: "./mod.tsx",
          compilerOptions: jsx("h"),
        }),
        "ui/mod.tsx":
          "const h = (tag: string) => tag + tag; export default <b />;",
      }),
      { script: "app/tool.tsx" },
    );
    const { stdout, stderr } = await run(
      ["deno", "run", "-A", path],
      aloneWith(path),
    );
    assertEquals([stdout, stderr], ["a bb c\n", ""]);
  },
);

test("on Node, TypeScript starts with nothing on standard error", {
  skip: !RUNTIMES.includes("node") && "runs with Bun",
}, async () => {
  const { path } = await whole(
    projectOf({ "tool.ts": "enum A { ok } console.log(A[0]);" }),
  );
  const { stdout, stderr } = await run(["node", path], aloneWith(path));
  assertEquals([stdout, stderr], ["ok\n", ""]);
});
