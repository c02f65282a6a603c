// Saving cannot lose work.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { test } from "node:test";
import { load } from "inlay";
import { edit } from "inlay/writer";
import { file, folder, listing, put, textOf } from "../support/folder.js";
import {
  linked,
  run,
  RUNTIMES,
  script,
  start,
  succeed,
  withLittleRoom,
} from "../support/process.js";
import { assertFails, texts, withSection } from "../support/scripts.js";

const program = (code) =>
  file(linked(`import { edit } from "inlay/writer";
    import process from "node:process";
    const [path, name] = process.argv.slice(2);
    ${code}`));

test("a change made since edit() is kept beside ours", async () => {
  const path = file(withSection("@@ a\n@@ b\n"));
  const ours = (await edit(path)).setRaw("a", "ours\n");
  put(path, withSection("@@ a\n@@ b\ntheirs\n", "newCode();"));
  await ours.save();
  assertEquals(
    textOf(path),
    withSection("@@ a\nours\n@@ b\ntheirs\n", "newCode();"),
  );
});

test("two changes to one entry are a conflict, unless they agree", async () => {
  const path = file(withSection("@@ a\n"));
  const [first, same, other, remover] = await Promise.all(
    [1, 2, 3, 4].map(() => edit(path)),
  );
  await first.setRaw("a", "1\n").save();
  assertEquals(await same.setRaw("a", "1\n").save(), { changed: false });
  await assertFails(() => other.setRaw("a", "2\n").save(), "CONFLICT", '"a"');
  await assertFails(() => remover.delete("a").save(), "CONFLICT", '"a"');
  assertEquals(textOf(path), withSection("@@ a\n1\n"));
});

test("a script that was deleted or damaged meanwhile is not written over", async () => {
  const path = file(withSection(""));
  const ours = (await edit(path)).setRaw("a", "");
  put(path, "/*! __DATA__\n");
  await assertFails(() => ours.save(), "DAMAGED_SECTION");
  rmSync(path);
  await assertFails(() => ours.save(), "CONFLICT", "deleted");
});

test("a script can be saved again and again", async () => {
  const path = folder()("tool.ts");
  const ours = await edit(path);
  for (const text of ["1", "2"]) {
    await ours.setRaw("a", text).setRaw(text, "").save();
  }
  assertEquals(texts(await load(path)), { 1: "", 2: "", a: "2" });
});

test("processes of both runtimes that save at once lose nothing", async () => {
  const saver = program(`for (let i = 0; i < 15; i++) {
    await (await edit(path)).setRaw(name + i, "").save();
  }`);
  const at = folder();
  await Promise.all(
    [..."abcdef"].map((name, i) =>
      succeed([...script(saver, ["-RW"], RUNTIMES[i % 2]), at("tool.ts"), name])
    ),
  );
  assertEquals((await load(at("tool.ts"))).names().length, 90);
  assertEquals(listing(at()), ["tool.ts"]);
});

test("a kill during a save leaves a whole script, and blocks no later save", async () => {
  const saver = program(`for (let i = 0; ; i++) {
    await (await edit(path)).setRaw("a", (i % 10 + "\\n").repeat(1e6)).save();
    if (i === 0) console.log("saved");
  }`);
  const at = folder();
  const isSaving = () => readdirSync(at()).length > 1;
  while (!isSaving()) {
    const { child, done } = start([...script(saver, ["-RW"]), at("tool.ts")]);
    await Promise.race([once(child.stdout, "data"), done]);
    while (!isSaving() && child.exitCode === null) {
      await new Promise((wake) => setTimeout(wake));
    }
    assert(child.kill("SIGKILL"), (await done).stderr);
  }
  const text = (await load(at("tool.ts"))).text("a");
  assert(text === text.slice(0, 2).repeat(1e6));
  assertEquals(await (await edit(at("tool.ts"))).delete("a").save(), {
    changed: true,
  });
  assertEquals(listing(at()), ["tool.ts"]);
});

test("a disk with no room leaves the old script, and nothing else", async () => {
  const saver = program(
    `await (await edit(path)).setRaw("a", "x".repeat(+name)).save();`,
  );
  const at = folder();
  await succeed([...script(saver, ["-RW"]), at("tool.ts"), "1"]);
  const before = textOf(at("tool.ts"));
  const { code, stderr } = await run(
    withLittleRoom([...script(saver, ["-RW"]), at("tool.ts"), "9000000"]),
  );
  assertEquals(code, 1);
  assertStringIncludes(stderr, `Cannot save ${at("tool.ts")}`);
  assertEquals([listing(at()), textOf(at("tool.ts"))], [["tool.ts"], before]);
});
