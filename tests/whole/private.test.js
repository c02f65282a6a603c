// A whole build holds what its author meant, and nothing private.

import {
  assert,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname } from "node:path";
import { test } from "node:test";
import { Tree } from "../../lib/build/whole/files/tree.ts";
import { mayHoldSecrets } from "../../lib/ignore/secrets.ts";
import { packageOf } from "../build/support.js";
import { builtInlay, INLAY } from "../support/built.js";
import { file, folder, listing, put, textOf } from "../support/folder.js";
import { isAtLeast, succeed } from "../support/process.js";
import { SAVED_AS } from "../support/scripts.js";
import { printedBy, RUNTIMES, takeAway, whole } from "./support.js";

const json = JSON.stringify;
const manifest = (more) => json({ type: "module", ...more });
const READ =
  'import { readFileSync } from "node:fs"; const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");';

/** Each prints "ok", and the word PRIVATE stands in all that must stay out. The first file is the main script. */
const PROJECTS = {
  "a .npmignore, and a build folder that Git ignores": {
    files: {
      "tool.js": `${READ} console.log(read("dist/page"));`,
      "package.json": manifest(),
      ".gitignore": "dist",
      ".npmignore": "internal",
      "dist/page": "ok",
      "internal/deep/list.csv": "PRIVATE",
      ".out.mjs.inlay-12-abc.tmp": "PRIVATE",
    },
    says:
      "Left out internal/, which .npmignore leaves out. To take it, pass --include internal.",
  },
  "a linked package below a folder named npm, which imports what it does not publish":
    {
      files: {
        "app/tool.js": 'import word from "lib"; console.log(word);',
        "app/package.json": manifest(),
        "npm/lib/package.json": manifest({
          name: "lib",
          exports: "./dist/a.js",
          peerDependencies: { big: "*" },
        }),
        "npm/lib/.gitignore": "dist\ndata\nextra",
        "npm/lib/dist/a.js": 'export { default } from "./b.js";',
        "npm/lib/dist/b.js":
          `${READ} export default read("../o") + read("../extra/k");`,
        "npm/lib/o": "o",
        "npm/lib/extra/k": "k",
        "npm/lib/data/all.sqlite": "PRIVATE",
        "npm/lib/.env~": "PRIVATE",
        "npm/lib/.git/config": "PRIVATE",
        "npm/lib/node_modules/big/index.js": "PRIVATE",
      },
      links: { "app/node_modules/lib": "npm/lib" },
      flags: ["--include", "node_modules/lib/extra"],
      says: "--include node_modules/lib/data",
    },
  "members of its workspace, used or not": {
    files: {
      "tool.js": 'import word from "used"; console.log(word);',
      "package.json": manifest({ workspaces: ["packages/*"] }),
      "packages/used/package.json": manifest({ files: ["index.js"] }),
      "packages/used/index.js": 'export default "ok";',
      "packages/used/notes": "PRIVATE",
      "packages/other/package.json": manifest({ files: [] }),
      "packages/other/notes": "PRIVATE",
    },
    links: { "node_modules/used": "packages/used" },
  },
  "a member of a Deno workspace, whose root is not published": {
    files: {
      "app/tool.ts": 'import word from "@our/lib"; console.log(word);',
      "app/deno.json": "{}",
      "deno.json": json({
        workspace: ["app", "lib"],
        tasks: { deploy: "PRIVATE" },
      }),
      "lib/deno.json": json({
        name: "@our/lib",
        exports: "./mod.ts",
        exclude: ["notes"],
      }),
      "lib/mod.ts": `${READ} export default read("word");`,
      "lib/word": "ok",
      "lib/notes": "PRIVATE",
    },
    only: isAtLeast("bun", "1.3") ? RUNTIMES : ["deno", "node"],
  },
  "links that lead out": {
    files: {
      "app/tool.js":
        `${READ} import "./src/shared/a.js"; console.log(read("assets/word"));`,
      "app/package.json": manifest({ files: ["assets", "settings"] }),
      "shared/a.js": 'import "./b.js";',
      "shared/b.js": "",
      "art/word": "ok",
      "art/.gitignore": "drafts",
      "art/drafts/a": "PRIVATE",
      "home/.ssh/config": "PRIVATE",
    },
    links: {
      "app/assets": "art",
      "app/settings": "home/.ssh/config",
      "app/src/shared": "shared",
    },
    says: "assets (to ../art)",
  },
  "an override folder": {
    files: {
      "tool.js":
        'import { load } from "inlay"; console.log((await load(import.meta, { preferFilesystem: { dir: "./www", newFiles: true } })).names().join());',
      "package.json": manifest(),
      "www/ok": "",
      "www/draft": "PRIVATE",
      "www/server.key": "PRIVATE",
    },
    flags: ["--exclude", "www/draft"],
    says: "Left out www/server.key, which may hold secrets",
  },
  "a bunfig.toml with a token, a preload and a plugin": {
    files: {
      "tool.js": `import page from "./index.html";
const server = Bun.serve({ hostname: "127.0.0.1", port: 0, development: false, routes: { "/": page } });
await fetch(server.url); console.log(o + k); server.stop(true);`,
      "package.json": manifest(),
      "index.html": "<p>",
      "bunfig.toml":
        'preload = "early"\n[serve.static]\nplugins = ["styles"]\n[install]\ncafile = "PRIVATE"',
      ...packageOf("early", { "index.js": 'globalThis.o = "o";' }),
      ...packageOf("styles", {
        "index.mjs":
          'globalThis.k = "k"; export default { name: "a", setup() {} };',
      }, { main: "index.mjs" }),
    },
    only: ["bun"],
  },
  "a generated client, a test's import and an unused peer": {
    files: {
      "tool.js": 'import word from "client"; console.log(word);',
      "package.json": manifest({ peerDependencies: { peer: "*" } }),
      ...packageOf("client", {
        "index.js":
          '// Not require("peer").\nmodule.exports = require(".made/client") + require("./lib/k");',
        "lib/k.js": 'module.exports = require("misfiled");',
        "test/a.js": 'require("runner");',
      }, { devDependencies: { misfiled: "*" } }),
      "node_modules/.made/client/package.json": "{}",
      "node_modules/.made/client/index.js": 'module.exports = "o";',
      ...packageOf("misfiled", { "index.js": 'module.exports = "k";' }),
      ...packageOf("runner", { "index.js": "PRIVATE" }),
      ...packageOf("peer", { "index.js": "PRIVATE" }),
    },
  },
  "an installed command, behind a shell script": {
    files: {
      "node_modules/.bin/lint":
        '#!/bin/sh\nexec node "$basedir/../linter/cli.js" "$@"',
      "package.json": json({
        devDependencies: { linter: "*", rules: "*", other: "*" },
      }),
      ...packageOf("linter", {
        "cli.js": '// READABLE\nconsole.log(require("ru" + "les"));',
      }, { bin: { lint: "cli.js" } }),
      ...packageOf("rules", { "index.js": 'module.exports = "ok";' }, {
        peerDependencies: { linter: "*" },
      }),
      ...packageOf("other", { "index.js": "PRIVATE" }),
    },
    says: "--include node_modules/other",
  },
};

async function allTextOf(path) {
  const tree = folder();
  await succeed([...INLAY, "unpack", path, "-o", tree()]);
  const files = listing(tree()).filter((name) =>
    fs.statSync(tree(name)).isFile()
  );
  return textOf(path) + files.map((name) => textOf(tree(name))).join();
}

for (const [what, project] of Object.entries(PROJECTS)) {
  const { files, links = {}, flags, says = "", only = RUNTIMES } = project;
  test(`a project with ${what} runs, and ships nothing private`, async () => {
    const at = folder(files);
    for (const [link, target] of Object.entries(links)) {
      fs.mkdirSync(dirname(at(link)), { recursive: true });
      fs.symlinkSync(at(target), at(link));
    }
    const { path, stderr } = await whole(at, {
      script: Object.keys(files)[0],
      flags,
    });
    takeAway(at);
    assertStringIncludes(stderr, says);
    assert(!textOf(path).includes("READABLE"));
    assert(!(await allTextOf(path)).includes("PRIVATE"), stderr);
    for (const runtime of RUNTIMES.filter((each) => only.includes(each))) {
      assertEquals(await printedBy(runtime, path), "ok");
    }
  });
}

const PLAIN = { "package.json": "{}", "tool.ts": "" };

test("the rules of a repository that ignores the whole project do not count", async () => {
  const at = folder({
    ".gitignore": "out\n*.txt",
    "out/app/package.json": "{}",
    "out/app/tool.ts": "",
    "out/app/.gitignore": "notes",
    "out/app/notes": "PRIVATE",
    "out/app/a.txt": "WANTED",
  });
  await succeed(["git", "init", "-q", at()]);
  const { path } = await whole(at, { script: "out/app/tool.ts" });
  assertEquals(textOf(path).match(/PRIVATE|WANTED/g), ["WANTED"]);
});

for (const [form, save] of Object.entries(SAVED_AS)) {
  test(`ignore files that were saved with ${form} count`, async () => {
    for (const name of [".gitignore", ".npmignore"]) {
      const at = folder({
        ...PLAIN,
        [name]: save("a\nb\n"),
        a: "PRIVATE",
        b: "PRIVATE",
      });
      await succeed(["git", "init", "-q", at()]);
      assert(!textOf((await whole(at)).path).includes("PRIVATE"), name);
    }
  });
}

const refusalIn = async (at) => {
  const { code, stderr } = await builtInlay([
    "build",
    "tool.ts",
    "-o",
    "out.mjs",
    "--whole",
  ], { cwd: at() });
  assertEquals(code, 1, stderr);
  return stderr;
};

test("a name that is not UTF-8 is named with its cure, unless its folder stays out", async () => {
  const at = folder({ ...PLAIN, "old/a": "" });
  await succeed(["sh", "-c", `touch "old/caf$(printf '\\351').txt"`], {
    cwd: at(),
  });
  assertStringIncludes(
    await refusalIn(at),
    "old/caf\ufffd.txt is not UTF-8. Rename it",
  );
  for (const glob of ["old", "old/caf?.txt"]) {
    await whole(at, { flags: ["--exclude", glob] });
  }
  await succeed(["rm", "-r", at("old")]);
});

test("a huge script is refused by its size, imported or not", async () => {
  const at = folder({ ...PLAIN, "huge.js": "" });
  fs.truncateSync(at("huge.js"), 3e9);
  assertStringIncludes(await refusalIn(at), "3000.0 MB  huge.js");
  put(at("tool.ts"), 'import "./huge.js";');
  assertStringIncludes(await refusalIn(at), "huge.js: it is past the limit");
});

test("files that cannot fit are refused by samples, and those that may fit are not", () => {
  // Only the samples are read, so short files can stand in for long ones.
  const noise = () => file(randomBytes(100), "a");
  const treeOf = (pathOf) => {
    const tree = new Tree();
    for (let i = 0; i < 5000; i++) {
      tree.add(`film/${i}`, { path: pathOf(i), size: 50_000 }, "film/");
    }
    return tree;
  };
  const [same, zeros] = [noise(), file(new Uint8Array(50_000), "a")];
  treeOf((i) => i % 2 ? same : zeros).checkFit();
  assertThrows(() => treeOf(noise).checkFit(), Error, "256 MiB");
});

const KEY = "-----BEGIN PRIVATE KEY-----\n";
for (
  const [name, text, isSecret] of [
    ...[
      ".env~",
      ".env.bak",
      "#.env#",
      "..env.swp",
      "id_rsa.old",
      "secrets.json.1",
      ".env copy",
      "server.key.orig",
    ]
      .map((name) => [name, "", true]),
    [
      "bunfig.toml",
      '[install]\nregistry = "https://me:word@host.invalid"',
      true,
    ],
    ["bunfig.toml", '[install]\nregistry = { token = "$TOKEN" }', false],
    [".yarnrc.yml", "npmAuthToken: abc", true],
    ["docs/.env.md", "", false],
    ["README.md", `${KEY}…\n//host/:_authToken=YOURS`, false],
    ["notes.md", KEY + "A".repeat(64), true],
    [".env.example.bak", "", false],
  ]
) {
  test(`${name} with ${json(text.slice(-20))} ${isSecret ? "may hold" : "holds no"} secrets`, () => {
    assertEquals(mayHoldSecrets(name, Buffer.from(text)), isSecret);
  });
}
