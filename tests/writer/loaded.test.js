// edit(files): each entry is written where it is read from.

import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { existsSync, rmSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { combine, load, yaml } from "inlay";
import { edit } from "inlay/writer";
import { folder, put, textOf } from "../support/folder.js";

import { seeded } from "../support/random.js";
import { assertFails, withSection } from "../support/scripts.js";

const SCRIPT = withSection(
  "@@ a.yaml\nn: 1\n@@ b.yaml\nn: 1 # in the script\n",
);
const raise = ({ n }) => ({ n: n + 1 });

async function opened(preferFilesystem = "./dev") {
  const at = folder({
    "tool.ts": SCRIPT,
    "dev/a.yaml": "n: 5 # mine\r\n",
    "dev/new": "",
  });
  const files = await load(at("tool.ts"), {
    plugins: [yaml()],
    preferFilesystem,
  });
  return { at, files, script: await edit(files) };
}

test("an overridden entry goes to its file, and any other to the script", async () => {
  const { at, files, script } = await opened();
  assertEquals(await script.update("a.yaml", raise).save(), { changed: true });
  assertEquals([
    files.get("a.yaml"),
    textOf(at("dev/a.yaml")),
    textOf(at("tool.ts")),
  ], [{ n: 6 }, "n: 6 # mine\r\n", SCRIPT]);
  await script.update("b.yaml", raise).set("a.yaml", { n: 0 }).update(
    "a.yaml",
    raise,
  ).save();
  assertStringIncludes(
    textOf(at("tool.ts")),
    "@@ a.yaml\nn: 1\n@@ b.yaml\nn: 2 # in the script\n",
  );
  assertEquals(files.get("a.yaml"), { n: 1 });
  assertEquals(await script.set("a.yaml", { n: 1 }).save(), { changed: false });
});

test("if one change fails, or its file has changed, nothing is saved", async () => {
  const { at, files, script } = await opened();
  script.update("b.yaml", raise).update("a.yaml", () => {
    throw new RangeError("mine");
  });
  await assertRejects(() => script.save(), RangeError, "mine");
  const late = (await edit(files)).update("b.yaml", raise).setRaw(
    "a.yaml",
    "ours",
  );
  put(at("dev/a.yaml"), "theirs");
  await assertFails(() => late.save(), "CONFLICT");
  assertEquals([textOf(at("tool.ts")), textOf(at("dev/a.yaml"))], [
    SCRIPT,
    "theirs",
  ]);
});

test("delete removes a file only where that would go on being shown", async () => {
  for (const newFiles of [false, true]) {
    const { at, script } = await opened({ dir: "./dev", newFiles });
    await script.delete("a.yaml").save();
    assertEquals([
      existsSync(at("dev/a.yaml")),
      (await load(at("tool.ts"))).names(),
    ], [!newFiles, ["b.yaml"]]);
  }
});

test("files with no one script are refused", async () => {
  const files = await load({ source: SCRIPT });
  await assertFails(() => edit(files), "INVALID_ARGUMENT", "from text");
  await assertFails(
    () => edit(combine({ files })),
    "INVALID_ARGUMENT",
    "several scripts",
  );
});

test("a file that changes, goes or comes after edit is a conflict", async () => {
  const theirs = [
    ["a.yaml", (at) => put(at("dev/a.yaml"), "theirs")],
    ["a.yaml", (at) => rmSync(at("dev/a.yaml"))],
    ["b.yaml", (at) => put(at("dev/b.yaml"), "theirs")],
  ];
  for (const [name, change] of theirs) {
    for (const isEarly of [true, false]) {
      const { at, script } = await opened();
      if (isEarly) change(at);
      script.setRaw(name, "ours");
      if (!isEarly) change(at);
      await assertFails(() => script.save(), "CONFLICT");
      assertEquals(textOf(at("tool.ts")), SCRIPT);
    }
  }
});

test("a save goes to the script that was loaded, wherever the process is by then", async () => {
  const [at, home] = [
    folder({ "tool.ts": SCRIPT, "sub/x": "" }),
    process.cwd(),
  ];
  // Other tests share the working directory, so nothing awaits while it is changed.
  const within = (path, work) => {
    process.chdir(path);
    try {
      return work();
    } finally {
      process.chdir(home);
    }
  };
  const files = await within(at(), () => load("tool.ts"));
  await (await within(at("sub"), () => edit(files))).setRaw("c", "1").save();
  assertEquals([
    (await load(at("tool.ts"))).text("c"),
    existsSync(at("sub/tool.ts")),
  ], ["1", false]);
});

test("any calls give the same view with overrides as without", async () => {
  const names = ["a.yaml", "b.yaml", "c.yaml", "link.yaml"];
  const sectionFor = (n) =>
    withSection(
      `@@ a.yaml\nn: ${n}\n@@ b.yaml (executable)\nn: ${n}\n@@ link.yaml (type=link)\na.yaml\n`,
    );
  for (let seed = 1; seed <= 60; seed++) {
    const views = [];
    for (
      const preferFilesystem of [undefined, "./dev", {
        dir: "./dev",
        newFiles: true,
      }]
    ) {
      const { below, pick } = seeded(seed * 7919);
      const at = folder(
        preferFilesystem
          ? {
            "tool.ts": sectionFor(0),
            "dev/a.yaml": "n: 1\n",
            "dev/b.yaml": "n: 1\n",
          }
          : { "tool.ts": sectionFor(1) },
      );
      const open = () =>
        load(at("tool.ts"), { plugins: [yaml()], preferFilesystem });
      let script = await edit(await open());
      const calls = [
        (name) => script.set(name, { n: below(9) }),
        (name) => script.setRaw(name, "n: 3\n", { executable: below(2) === 0 }),
        (name) => script.update(name, (old) => ({ n: (old?.n ?? 10) + 1 })),
        // A link must not outlive its file.
        (name) =>
          script.delete(name).delete(name === "a.yaml" ? "link.yaml" : name),
        () => below(3) === 0 && script.clear(),
        () => script.save(),
        async () => script = await script.save().then(open).then(edit),
      ];
      for (let i = 0; i < 8; i++) {
        await pick(calls)(pick(names));
      }
      await script.save();
      const files = await open();
      views.push(
        files.names().map((
          name,
        ) => [
          name,
          files.get(name),
          files.stat(name).attributes.includes("executable"),
        ]),
      );
    }
    assertEquals(views, [views[0], views[0], views[0]], `seed ${seed}`);
  }
});

test("with a list of folders, a change goes to the file that wins, and delete leaves none showing", async () => {
  const { at, files, script } = await opened([
    "./mine",
    { dir: "./dev", newFiles: true },
    { dir: "./base", newFiles: true },
  ]);
  for (const dir of ["mine", "base"]) put(at(`${dir}/a.yaml`), "n: 7\n");
  await (await edit(files)).update("a.yaml", raise).save();
  assertEquals(["mine", "base"].map((dir) => textOf(at(`${dir}/a.yaml`))), [
    "n: 8\n",
    "n: 7\n",
  ]);
  await assertFails(() => script.delete("a.yaml").save(), "CONFLICT");
  await (await edit(files)).delete("a.yaml").save();
  assertEquals(
    ["mine", "dev", "base"].filter((dir) => existsSync(at(`${dir}/a.yaml`))),
    ["mine"],
  );
});
