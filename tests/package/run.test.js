// One script on the built package, run in every way that the runtimes allow.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { contentType } from "@std/media-types";
import { chmodSync, existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { edit } from "inlay/writer";
import { project, RUN } from "../support/built.js";
import { bytesOf, folder, put, textOf } from "../support/folder.js";
import { ROOT, run, RUNTIME, succeed } from "../support/process.js";
import { read } from "../support/scripts.js";
import { listen } from "../support/server.js";
import { PRINTS, sample } from "./sample.js";

const at = project({ "tool.ts": sample(), "tool.js": sample() });

const BUILT = at("node_modules/inlay/pkg/mod.js");
const DENO_ONLY = { skip: RUNTIME !== "deno" && "Deno only" };
const BUN_ONLY = { skip: RUNTIME !== "bun" && "Bun only" };

async function assertPrints(command, options) {
  assertEquals(await succeed(command, { cwd: at(), ...options }), PRINTS);
}

/** Runs a script, and on Deno runs it again with permission to read it. */
async function assertRuns(path, options) {
  await assertPrints([...RUN, path], options);
  if (RUNTIME === "deno") await assertPrints([...RUN, "-R", path], options);
}

test("it runs plain", () => assertRuns("tool.ts"));

test("it runs on Node", () => assertPrints(["node", "tool.js"]));

test("it runs as a shebang file with no extension", async () => {
  put(at("tool"), `#!/usr/bin/env -S ${RUN.join(" ")}\n${sample()}`);
  chmodSync(at("tool"), 0o755);
  await assertPrints([at("tool")]);
});

test("it runs through a symlink", async () => {
  symlinkSync("tool.ts", at("link.ts"));
  await assertRuns("link.ts");
});

test("it runs from a folder with spaces, #, % and accents in its name", async () => {
  const path = at("a b #1 %41 100% é/tool.ts");
  put(path, sample());
  await assertRuns(path);
});

test("it runs from stdin", () => assertRuns("-", { input: sample() }));

test("it runs in a Worker", async () => {
  put(at("worker.ts"), sample({ print: "postMessage" }));
  put(
    at("parent.ts"),
    `const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
    worker.onmessage = ({ data }) => (console.log(data), worker.terminate());`,
  );
  // Deno needs permission to start a worker from a file.
  await assertPrints([
    ...RUN,
    ...RUNTIME === "deno" ? ["-R"] : [],
    "parent.ts",
  ]);
});

test("it runs with no package.json, importing the built module by its path", async () => {
  const alone = folder({ "tool.ts": sample({ from: BUILT }) });
  await assertRuns("tool.ts", { cwd: alone() });
});

test(
  "it runs from a URL with no permission, and again offline",
  DENO_ONLY,
  async () => {
    put(at("remote.ts"), sample({ from: "./node_modules/inlay/pkg/mod.js" }));
    const server = listen(({ url }) => {
      const path = at(new URL(url).pathname);
      const headers = {
        "content-type": path.endsWith(".ts")
          ? "text/typescript"
          : "text/javascript",
      };
      return existsSync(path)
        ? new Response(bytesOf(path), { headers })
        : new Response(null, { status: 404 });
    });
    const alone = folder({
      "tool.ts": sample({
        from: `${server.url}/node_modules/inlay/pkg/mod.js`,
      }),
    });
    const options = { cwd: alone(), env: { DENO_DIR: alone("cache") } };
    const both = async () => {
      await assertPrints([...RUN, `${server.url}/remote.ts`], options);
      await assertPrints([
        ...RUN,
        `--allow-import=127.0.0.1:${server.port}`,
        "tool.ts",
      ], options);
    };
    await both().finally(server.close);
    await both();
  },
);

const BUNDLERS = {
  "bun build": (input, out) => ["bun", "build", input, "--outfile", out],
  "deno bundle": (input, out) => ["deno", "bundle", input, "--output", out],
  "esbuild": (
    input,
    out,
  ) => ["esbuild", input, "--bundle", "--format=esm", `--outfile=${out}`],
};
put(
  at("source.ts"),
  `import source from "./source.ts" with { type: "text" };\n${
    sample({ load: "{ source }" })
  }`,
);

for (const [name, command] of Object.entries(BUNDLERS)) {
  for (const flags of [[], ["--minify"]]) {
    test(`it runs with no imports after ${[name, ...flags].join(" ")}`, async () => {
      const alone = folder();
      for (const input of ["tool", "source"]) {
        await succeed([
          ...command(`${input}.ts`, alone(`${input}.js`)),
          ...flags,
        ], { cwd: at() });
        await assertRuns(`${input}.js`, { cwd: alone() });
      }
      const imports = /^(?! *\*).*\b(from|import\(?) ?"[\w:./@-]+"/m;
      assertEquals(imports.exec(textOf(alone("tool.js")))?.[0], undefined);
    });
  }
}

test("what the writer stores survives every bundler, their own helpers too", async () => {
  put(at("legacy.cjs"), 'module.exports = require("fs");');
  put(at("user.js"), 'import fs from "./legacy.cjs"; console.log(fs);');
  const bundled = (...flags) =>
    succeed([
      "esbuild",
      "user.js",
      "--bundle",
      "--format=esm",
      "--platform=node",
      ...flags,
    ], { cwd: at() });
  const entries = {
    "a.js": await bundled(),
    "b.js": await bundled("--minify"),
    "c.txt": "</SCRIPT> <!-- \n\t\r\n  é\u2028\n//# sourceMappingURL=x\n",
  };
  put(
    at("carrier.ts"),
    'import { load } from "inlay";\nconsole.log(JSON.stringify((await load(import.meta)).all()));\n',
  );
  const script = await edit(at("carrier.ts"));
  for (const [name, text] of Object.entries(entries)) script.setRaw(name, text);
  await script.save();
  for (const command of Object.values(BUNDLERS)) {
    for (const flags of [[], ["--minify"]]) {
      await succeed([...command("carrier.ts", "carrier.js"), ...flags], {
        cwd: at(),
      });
      assertEquals(
        JSON.parse(await succeed([...RUN, at("carrier.js")])),
        entries,
      );
    }
  }
});

test("a bundle that lost its comment says what to do", async () => {
  await succeed([
    ...BUNDLERS.esbuild("tool.ts", "lost.js"),
    "--legal-comments=none",
  ], { cwd: at() });
  const { code, stderr } = await run([...RUN, "lost.js"], { cwd: at() });
  assertEquals(code, 1);
  assertStringIncludes(stderr, "InlayError: Cannot find a __DATA__ section");
});

test(
  "it runs as an executable from bun build --compile",
  BUN_ONLY,
  async () => {
    const alone = folder();
    for (const flags of [[], ["--minify"]]) {
      await succeed([
        "bun",
        "build",
        "--compile",
        "tool.ts",
        "--outfile",
        alone("tool"),
        ...flags,
      ], { cwd: at() });
      await assertPrints([alone("tool")], { cwd: alone() });
    }
  },
);

test("inlay/serve minifies to under 100 KB, with @std's type for every extension", async () => {
  const built = at("node_modules/inlay/pkg/serve.js");
  const minified = await succeed([
    "esbuild",
    built,
    "--bundle",
    "--minify",
    "--format=esm",
  ]);
  assert(minified.length < 100_000, `${minified.length} bytes`);

  const { default: types } = await import(
    join(ROOT, "node_modules/deno-std/media_types/vendor/db.js")
  );
  const extensions = new Set(
    Object.values(types).flatMap((type) => type.extensions ?? []),
  );
  const files = await read(
    [...extensions].map((end) => `@@ a.${end}\n`).join(""),
  );
  const handler = (await import(built)).serve(files, { root: "" });
  assert(extensions.size > 1000);
  for (const end of extensions) {
    const { headers } = await handler(new Request(`http://localhost/a.${end}`));
    assertEquals(
      headers.get("content-type").toLowerCase(),
      contentType("." + end.split(".").at(-1))?.toLowerCase() ??
        "application/octet-stream",
    );
  }
});
