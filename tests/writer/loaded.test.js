// edit(files): each entry is written where it is read from.

import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { combine, load, yaml } from "inlay";
import { edit } from "inlay/writer";
import { folder, put, textOf } from "../support/folder.js";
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
