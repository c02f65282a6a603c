// A lone script that Bun runs by installing its imports. The registry is a server on loopback.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { createHash } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { test } from "node:test";
import { built } from "../build/support.js";
import { builtInlay, INLAY } from "../support/built.js";
import { bytesOf, folder, put } from "../support/folder.js";
import { succeed } from "../support/process.js";
import { listen } from "../support/server.js";
import { printedBy, RUNTIMES } from "../whole/support.js";

const PACKAGES = [
  ["unit", "1.0.0", 'module.exports = "unit 1";'],
  ["unit", "2.0.0", 'module.exports = "unit 2";'],
  ["unit", "3.0.0", 'module.exports = "unit 3";'],
  ["@a/old", "1.2.0", 'module.exports = require("unit");', {
    dependencies: { unit: "^1" },
    exports: { "./deep": "./index.js" },
  }],
  ["bare", "1.0.0", 'module.exports = "bare";'],
];

async function registry() {
  const tarballs = new Map();
  for (const [name, version, code, more] of PACKAGES) {
    const manifest = { name, version, ...more };
    const at = folder({
      "package/package.json": JSON.stringify(manifest),
      "package/index.js": code,
    });
    await succeed(["tar", "czf", "all.tgz", "package"], { cwd: at() });
    tarballs.set(`/${name}/-/${version}.tgz`, {
      manifest,
      bytes: bytesOf(at("all.tgz")),
    });
  }
  const server = listen(({ url }) => {
    const path = decodeURIComponent(new URL(url).pathname);
    if (tarballs.has(path)) return new Response(tarballs.get(path).bytes);
    const versions = [...tarballs].filter(([file]) =>
      file.startsWith(`${path}/-/`)
    ).map(([file, { manifest, bytes }]) => {
      const integrity = `sha512-${
        createHash("sha512").update(bytes).digest("base64")
      }`;
      return [manifest.version, {
        ...manifest,
        dist: { tarball: server.url + file, integrity },
      }];
    });
    if (versions.length === 0) return new Response(null, { status: 404 });
    return Response.json({
      name: path.slice(1),
      "dist-tags": { latest: versions.at(-1)[0] },
      versions: Object.fromEntries(versions),
    });
  });
  const env = {
    BUN_INSTALL_CACHE_DIR: folder()(),
    BUN_CONFIG_REGISTRY: server.url,
  };
  return Object.assign(server, { env });
}

test("both builds hold the packages that Bun installs, and need neither Bun nor its cache", async () => {
  await using server = await registry();
  const { env } = server;
  const at = folder({
    "tool.ts":
      `import unit from "unit@2.0.0"; import bare from "bare"; import { old } from "./m.ts";
console.log(unit, bare, old, (await import("unit@^3")).default);`,
    "m.ts": 'export { default as old } from "@a/old@1/deep";',
    "spy.ts": 'await Bun.write("ran", "");',
  });
  const prints = "unit 2 bare unit 1 unit 3";
  const builds = [
    await built(at, { env }),
    await built(at, { env, flags: ["--whole"] }),
  ];
  assertEquals(
    (await succeed(["bun", "tool.ts"], { cwd: at(), env })).trim(),
    prints,
  );

  put(at("bunfig.toml"), 'preload = ["./spy.ts"]');
  await succeed(["node", INLAY.at(-1), "build", "tool.ts", "-o", "o.mjs"], {
    cwd: at(),
    env,
  });
  assertEquals(existsSync(at("ran")), false);

  rmSync(env.BUN_INSTALL_CACHE_DIR, { recursive: true });
  for (const { path, stderr } of builds) {
    assertStringIncludes(stderr, "unit 2.0.0");
    for (const runtime of RUNTIMES) {
      assertEquals(await printedBy(runtime, path), prints);
    }
  }
});

test("nothing is installed for another runtime's script, or for an import that it can do without", async () => {
  await using server = await registry();
  for (
    const [files, code, says] of [
      [
        { "tool.js": 'import "unit@9";' },
        1,
        'tool.js:1: Bun cannot install "unit@9": No version',
      ],
      [{ "tool.js": 'import "absent";' }, 1, 'Could not resolve "absent"'],
      [
        { "tool.js": '#!/usr/bin/env node\nimport "bare";' },
        1,
        'Could not resolve "bare"',
      ],
      [
        { "tool.js": 'import "bare";', "package.json": "{}" },
        1,
        'Could not resolve "bare"',
      ],
      [
        { "tool.js": 'await import("bare").catch(() => {});' },
        0,
        '"bare" is not installed',
      ],
      [
        { "tool.js": '#!/usr/bin/env bun\nawait import("bare");' },
        0,
        "bare 1.0.0",
      ],
    ]
  ) {
    const result = await builtInlay(["build", "tool.js", "-o", "o.mjs"], {
      cwd: folder(files)(),
      env: server.env,
    });
    assertStringIncludes(result.stderr, says);
    assertEquals(result.code, code);
  }
});
