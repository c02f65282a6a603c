// The arrows between folders point down, as docs/development.md draws them.

import { assert, assertEquals } from "@std/assert";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { listing, textOf } from "./support/folder.js";
import { ROOT } from "./support/process.js";

const ROWS = [
  ["mod.ts", "lib/cli", "lib/record"],
  ["lib/build", "lib/init"],
  ["lib/pack", "lib/check"],
  ["lib/link"],
  ["lib/code"],
  ["lib/project"],
  ["lib/ignore", "lib/shipped"],
  ["lib/reader"],
  ["lib/cache"],
  ["lib/writer", "lib/extract", "lib/serve", "lib/template"],
  ["lib/types"],
  ["lib/files"],
  ["lib/chain"],
  ["plugins"],
  ["lib/plugin"],
  ["lib/platform"],
  ["lib/format"],
  ["lib"],
];

const FILES = ["lib", "plugins"]
  .flatMap((top) => listing(join(ROOT, top)).map((name) => join(top, name)))
  .filter((name) => name.endsWith(".ts")).concat("mod.ts");

const IMPORT =
  /^(?:import|export) (type )?[^;"]*?(?:from )?(?<=from |import )"(.+?)"|(?<!["`])\bimport\("(\..+?)"\)/gm;

function importsOf(file) {
  return Array.from(
    textOf(join(ROOT, file)).matchAll(IMPORT),
    ([, isType, eager, lazy]) => {
      const specifier = eager ?? lazy;
      const isOurs = /^\..*\.ts$/.test(specifier);
      const path = isOurs ? join(dirname(file), specifier) : specifier;
      return { path, isOurs, isEager: !isType && !lazy };
    },
  );
}

const ownImports = (file) =>
  importsOf(file).filter(({ isOurs }) => isOurs).map(({ path }) => path);
const roomOf = (file) => /^(lib\/\w+(?=\/)|lib|plugins|mod\.ts)/.exec(file)[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(roomOf(file)));

test("a folder imports only from the rows below its own", () => {
  for (const file of FILES) {
    assert(rowOf(file) >= 0, `${file} is in no row`);
    for (const path of ownImports(file)) {
      const isDown = roomOf(path) === roomOf(file) || rowOf(path) > rowOf(file);
      assert(isDown, `${file} imports ${path}`);
    }
  }
});

/** Within a folder: the parts that have an order, from the top down. */
const INNER_ROWS = {
  "lib/build/whole": [
    "mod.ts",
    "header.ts",
    "archive.ts",
    "prepare",
    "files",
    "graph",
    "native",
  ],
  "lib/shipped": ["hooks", "whole", "bundle", "parts"],
  "lib/code": ["loads", "compile"],
};

const partOf = (file, folder) =>
  file.startsWith(`${folder}/`) && file.slice(folder.length + 1).split("/")[0];

test("the parts of a folder import only from those below them", () => {
  for (const [folder, parts] of Object.entries(INNER_ROWS)) {
    // A part that is not listed is the lowest.
    const rowIn = (file) =>
      [...parts, partOf(file, folder)].indexOf(partOf(file, folder));
    for (const file of FILES.filter((each) => partOf(each, folder))) {
      for (
        const path of ownImports(file).filter((each) => partOf(each, folder))
      ) {
        assert(rowIn(path) >= rowIn(file), `${file} imports ${path}`);
      }
    }
  }
});

test("no two subfolders of one folder import each other", () => {
  const pairs = new Set(
    FILES.flatMap((file) =>
      ownImports(file).map((path) => [dirname(file), dirname(path)])
        .filter(([from, to]) => from !== to && dirname(from) === dirname(to))
        .map((pair) => pair.join(" > "))
    ),
  );
  for (const pair of pairs) {
    assert(!pairs.has(pair.split(" > ").reverse().join(" > ")), pair);
  }
});

test("lib/ has at most three loose files", () => {
  assert(FILES.filter((file) => roomOf(file) === "lib").length <= 3);
});

test("no import leads back to its file", () => {
  const cleared = new Set();
  function visit(file, trail) {
    assert(!trail.includes(file), [...trail, file].join(" > "));
    if (cleared.has(file)) return;
    for (const path of ownImports(file)) visit(path, [...trail, file]);
    cleared.add(file);
  }
  for (const file of FILES) visit(file, []);
});

test("plugins import Inlay through inlay/plugin alone", () => {
  const used = FILES.filter((file) => roomOf(file) === "plugins")
    .flatMap(ownImports).filter((path) => roomOf(path) !== "plugins");
  assertEquals([...new Set(used)], ["lib/plugin/mod.ts"]);
});

test("what every script loads at start holds no node: module, package, writer or parser", () => {
  const loaded = new Set(["mod.ts"]);
  for (const file of loaded) {
    for (const { path, isOurs, isEager } of importsOf(file)) {
      if (!isEager) continue;
      assert(isOurs, `${file} imports ${path}`);
      assert(!/writer|extract|scan/.test(path), `${file} imports ${path}`);
      loaded.add(path);
    }
  }
  assert(loaded.has("lib/format/comment.ts"));
});
