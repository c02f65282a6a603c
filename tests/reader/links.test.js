// Links in a script: reading, serving and extracting them, and those that cannot be trusted.

import { assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { test } from "node:test";
import { combine, json, load } from "inlay";
import { serve } from "inlay/serve";
import { edit } from "inlay/writer";
import { project } from "../support/built.js";
import { folder, listing, textOf } from "../support/folder.js";
import { run, RUNTIME, succeed } from "../support/process.js";
import { assertFails, read, withSection } from "../support/scripts.js";

const link = (name, target) => `@@ ${name} (type=link)\n${target}\n`;
const BODY = "@@ lib/z.1.json (executable)\n1\n" +
  link("lib/z.json", "z.1.json") + link("app/shared/", "../lib") +
  link("app/z.json", "shared/z.json");

test("a link to a file reads as that file, also through other links", async () => {
  const files = await read(BODY, { plugins: [json()], preload: true });
  for (const name of ["lib/z.json", "app/z.json", "app/shared/z.1.json"]) {
    assertEquals([
      files.get(name),
      combine({ files }).text(name),
      files.stat(name).size,
    ], [1, "1\n", 2]);
    assertEquals(
      await (await serve(files, { root: "." })(
        new Request(`http://localhost/${name}`),
      ))
        .text(),
      "1\n",
    );
  }
  assertEquals(files.stat("app/z.json").link, "shared/z.json");
  assertEquals(
    ["app/shared/none", "app/../lib/z.json", "./lib/z.json"].filter((name) =>
      files.has(name)
    ),
    [],
  );
});

test("an override of a file shows through its links, and update() changes the file", async () => {
  const at = folder({ "tool.ts": withSection(BODY), "over/lib/z.1.json": "7" });
  assertEquals(
    (await load(at("tool.ts"), { preferFilesystem: "over" })).text(
      "app/z.json",
    ),
    "7",
  );
  await (await edit(at("tool.ts"), { plugins: [json()] })).update(
    "app/z.json",
    (n) => n + 1,
  ).save();
  assertEquals(
    textOf(at("tool.ts")),
    withSection(BODY.replace("\n1\n", "\n2\n")),
  );
});

for (
  const [target, why] of [
    ["none", "no file of the script"],
    ["a", "in a loop"],
    ["../a", "out of the tree"],
    ["/etc/passwd", "absolute"],
  ]
) {
  test(`reading a link to ${target} names its line`, async () => {
    const files = await read(link("a", target));
    await assertFails(() => files.text("a"), "NOT_FOUND", "<source>:3 ", why);
  });
}

test("extract() makes links, leaves them the second time, and replaces one only when told", async () => {
  const at = folder();
  await (await read(BODY)).extract(at());
  assertEquals([fs.readlinkSync(at("app/shared")), textOf(at("app/z.json"))], [
    "../lib",
    "1\n",
  ]);
  assertEquals((await (await read(BODY)).extract(at())).written, []);

  const other = await read(link("app/shared/", "."));
  await assertFails(
    () => other.extract(at()),
    "EXTRACT_REFUSED",
    "exists and differs",
  );
  await other.extract(at(), { overwrite: true });
  assertEquals([fs.readlinkSync(at("app/shared")), textOf(at("lib/z.json"))], [
    ".",
    "1\n",
  ]);
});

const HOSTILE = [
  ["an absolute link", link("a", "/etc"), {}, "absolute"],
  ["a link with a drive letter", link("a", "C:/x"), {}, "absolute"],
  ["a link with a backslash", link("a", "..\\x"), {}, "backslash"],
  ["a link that leads out", link("d/a", "../../x"), {}, "out of the tree"],
  ["one that leads out of the root", BODY, { root: "app" }, "out of the tree"],
  ["one that leads out once renamed", link("d/a", "../x"), {
    rename: () => "a",
  }, "out of the tree"],
  [
    "one that leads out through another",
    link("b", "a/../x") + link("a/", "."),
    {},
    "out of the tree",
  ],
  [
    "one that leads out through a link on the disk",
    link("a", "out/x"),
    {},
    "out of the tree",
  ],
  [
    "one that does so through a link that is kept",
    link("out/", ".") + link("a", "out/x"),
    { keep: true },
    "out of the tree",
  ],
  [
    "one whose folder is a link on the disk",
    link("deep/up/a", "../x"),
    {},
    "out of the tree",
  ],
  [
    "one that a later link could turn outwards",
    link("a", "later/../x"),
    {},
    "no folder",
  ],
  [
    "a file behind a link",
    "@@ a/x\n" + link("a/", "deep"),
    {},
    "written through the link",
  ],
  [
    "a link behind a link",
    link("a/b", "../x") + link("a/", "."),
    {},
    "written through the link",
  ],
  [
    "a link in place of a folder",
    link("deep/", "."),
    { overwrite: true },
    "is a folder",
  ],
];
for (const [what, body, options, why] of HOSTILE) {
  test(`extract() refuses ${what}, and writes nothing`, async () => {
    const at = folder({ "deep/f": "" });
    fs.symlinkSync("..", at("out"));
    fs.symlinkSync("..", at("deep/up"));
    const files = await read(body + "@@ harmless\n");
    await assertFails(
      () => files.extract(at(), options),
      "EXTRACT_REFUSED",
      why,
    );
    assertEquals(["", "deep"].map((name) => fs.readdirSync(at(name)).sort()), [[
      "deep",
      "out",
    ], ["f", "up"]]);
  });
}

test("where links are forbidden, extract() copies their targets and says so", async () => {
  const code = `import { load } from "inlay";
process.getBuiltinModule("node:fs").symlinkSync = () => { throw Object.assign(new Error(), { code: "EPERM" }); };
await (await load(import.meta)).extract("out");`;
  const at = project({ "tool.js": withSection(BODY, code) });
  const { stderr } = await run(["node", "tool.js"], { cwd: at() });
  assertStringIncludes(
    stderr,
    `app/shared, so it is a copy of ${at("out/lib")}`,
  );
  const paths = listing(at("out")).filter((path) =>
    fs.lstatSync(at(`out/${path}`)).isFile()
  );
  assertEquals(paths, [
    "app/shared/z.1.json",
    "app/shared/z.json",
    "app/z.json",
    "lib/z.1.json",
    "lib/z.json",
  ]);
});

test("files.path() makes links again, with what they lead to", async () => {
  const code = `import * as fs from "node:fs";
import { load } from "inlay";
const files = await load(import.meta);
const paths = [await files.path("lib/z.json"), await files.path("app") + "/z.json", await files.path("app/shared") + "/z.json"];
console.log(paths.map((path) => fs.readlinkSync(path) + " " + fs.readFileSync(path)).join(""));`;
  const at = project({ "tool.js": withSection(BODY, code) });
  const options = { cwd: at(), env: { INLAY_CACHE: at("cache") } };
  if (RUNTIME === "deno") {
    const { stderr } = await run([
      "deno",
      "run",
      "-RE",
      `-W=${at("cache")}`,
      "tool.js",
    ], options);
    assertStringIncludes(
      stderr,
      "--allow-read --allow-write, because it must make a link",
    );
  }
  for (
    const runner of [RUNTIME === "deno" ? ["deno", "run", "-A"] : ["bun"], [
      "node",
    ]]
  ) {
    assertEquals(
      await succeed([...runner, "tool.js"], options),
      "z.1.json 1\nshared/z.json 1\nz.1.json 1\n\n",
    );
  }
});

test("extract changes no file by way of a link that is on the disk", async () => {
  const at = folder({ "defaults": "kept", "shared/a": "kept" });
  fs.symlinkSync("defaults", at("config"));
  fs.symlinkSync("shared", at("app"));
  for (const name of ["config", "app/a"]) {
    const files = await read(`@@ ${name}\nnew\n`);
    await assertFails(
      () => files.extract(at(), { overwrite: true }),
      "EXTRACT_REFUSED",
      "by way of the link",
    );
  }
  assertEquals([textOf(at("defaults")), textOf(at("shared/a"))], [
    "kept",
    "kept",
  ]);
});
