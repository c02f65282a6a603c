// Random projects: Inlay chooses the files that npm, Deno and Git list.

import { assertEquals } from "@std/assert";
import process from "node:process";
import { test } from "node:test";
import { walk } from "../../lib/build/whole/files/walk.ts";
import { publishedIn } from "../../lib/project/published/mod.ts";
import { folder, put } from "../support/folder.js";
import { run, succeed } from "../support/process.js";
import { seeded } from "../support/random.js";

const SEEDS = Number(process.env.INLAY_SEEDS ?? 12);
const FOLDERS = [
  "",
  "lib/",
  "lib/deep/",
  "dist/",
  "dist/lib/",
  "Docs/",
  ".hidden/",
];
const NAMES = ["a.txt", "b.map", "c.test.txt", "Data.csv", ".dot"];
const IGNORES = [
  "dist",
  "/dist/",
  "lib/deep",
  "*.map",
  "!b.map",
  "**/a.txt",
  "!lib/a.txt",
  "data.csv",
  "lib/*",
  ".*",
  "docs",
  "deep/",
];
const GLOBS = [
  "lib",
  "./dist/",
  "lib/deep",
  "lib/*",
  "dist/**",
  "**/*.txt",
  "*.map",
  "lib/**/*.csv",
  "Docs/a.txt",
  "**/deep",
];

/** What each tool adds or drops whatever the rules say. */
const ASIDE = /(^|\/)(\.(git|npm)ignore|package\.json|deno\.json|mod\.js)$/;
const sorted = (names) =>
  names.filter((name) => name && !ASIDE.test(name)).sort();

function chosenIn(root) {
  const walker = { home: root, skips: (path) => path.endsWith("/.git") };
  return sorted(
    [...walk(root, walker, publishedIn(root))].filter(({ isFolder }) =>
      !isFolder
    )
      .map(({ path }) => path.slice(root.length + 1)),
  );
}

function randomProject(seed, ignoreFiles) {
  const { below, pick } = seeded(seed * 104_729 + 7);
  const some = (list, most) =>
    Array.from({ length: 1 + below(most) }, () => pick(list));
  const files = { "mod.js": "" };
  for (const prefix of FOLDERS) {
    for (const name of NAMES.filter(() => below(4) > 0)) {
      files[prefix + name] = "";
    }
    for (const name of ignoreFiles.filter(() => below(prefix ? 5 : 2) === 0)) {
      files[prefix + name] = some(IGNORES, 3).join("\n");
    }
  }
  const globs = (most) =>
    some(GLOBS, most).map((glob) => (below(4) ? "" : "!") + glob);
  const rules = () =>
    JSON.stringify(Object.entries(files).filter(([, text]) => text));
  return { files, below, some, globs, rules };
}

for (let seed = 1; seed <= SEEDS; seed++) {
  test(`it takes what npm pack takes: seed ${seed}`, async () => {
    const { files, below, some, globs, rules } = randomProject(seed, [
      ".gitignore",
      ".npmignore",
    ]);
    const manifest = {
      name: "a",
      version: "1.0.0",
      bin: below(2) ? "./dist/a.txt" : undefined,
    };
    if (below(3)) {
      manifest.files = [
        ...globs(4),
        ...below(3) ? [] : ["{lib,dist}/!(*.test).txt"],
      ];
    } else files[".npmignore"] = some(IGNORES, 3).join("\n");
    Object.assign(files, {
      "package.json": JSON.stringify(manifest),
      "lib/a.orig": "",
      ".npmrc": "",
    });
    const at = folder(files);
    const json = await succeed(["npm", "pack", "--dry-run", "--json"], {
      cwd: at(),
    });
    const [{ files: packed }] = Object.values(JSON.parse(json));
    assertEquals(
      chosenIn(at()),
      sorted(packed.map(({ path }) => path)),
      rules(),
    );
  });

  test(`it takes what deno publish takes: seed ${seed}`, async () => {
    const { files, below, globs, rules } = randomProject(seed, [".gitignore"]);
    const config = {
      name: "@a/b",
      version: "1.0.0",
      license: "MIT",
      exports: "./mod.js",
      publish: {},
    };
    if (below(2)) config.publish.include = [...globs(4), "mod.js"];
    if (below(2)) config.publish.exclude = globs(3);
    if (below(3) === 0) config.exclude = globs(2);
    files["deno.json"] = JSON.stringify(config);
    const at = folder(files);
    const { code, stderr } = await run([
      "deno",
      "publish",
      "--dry-run",
      "--allow-dirty",
      "--no-check",
    ], { cwd: at() });
    // Deno refuses a negation that a later pattern undoes.
    if (stderr.includes("Invalid exclude")) return assertEquals(code, 1);
    assertEquals(code, 0, stderr);
    const listed = Array.from(
      stderr.matchAll(/^ +file:\/\/(.*) \(/gm),
      ([, path]) => path.slice(at().length + 1),
    );
    assertEquals(chosenIn(at()), sorted(listed), rules());
  });

  test(`it takes what git ls-files lists: seed ${seed}`, async () => {
    const { files, below, some, rules } = randomProject(seed, [".gitignore"]);
    const top = below(2) ? "tool/" : "";
    const at = folder(
      Object.fromEntries(
        Object.entries(files).map(([name, text]) => [top + name, text]),
      ),
    );
    const git = (...args) => succeed(["git", ...args], { cwd: at(top) });
    await succeed(["git", "init", "-q", at()]);
    put(at(".git/info/exclude"), some(IGNORES, 2).join("\n"));
    put(at(".git/mine"), some(IGNORES, 2).join("\n"));
    if (top) put(at(".gitignore"), some(IGNORES, 2).join("\n"));
    await git("config", "core.excludesFile", at(".git/mine"));
    await git("add", "--force", ...some(Object.keys(files), 3));
    const listed = await git(
      "ls-files",
      "--cached",
      "--others",
      "--exclude-standard",
    );
    assertEquals(
      chosenIn(at(top).replace(/\/$/, "")),
      sorted(listed.split("\n")),
      rules(),
    );
  });
}
