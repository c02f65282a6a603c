import { assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { chmodSync, statSync } from "node:fs";
import { test } from "node:test";
import { load } from "inlay";
import { edit } from "inlay/writer";
import { bytesOf, folder, listing, textOf } from "../support/folder.js";
import { assertFails, bytes, read, SAVED_AS } from "../support/scripts.js";

const files = await read(
  "@@ t[1]/_rc\nrc\n@@ t[1]/src/a.js\na\n@@ t[1]/b.md\n@@ t1/other\n",
);
const root = "t[1]";

test("extract() takes a root, and renames and transforms what is in it", async () => {
  const at = folder();
  const result = await files.extract(at(), {
    root,
    exclude: "**/*.md",
    rename: (path) => path.replace(/^_/, "."),
    transform: (name, bytes) =>
      name.endsWith(".js") ? `${name} ${bytes.length}` : undefined,
  });
  assertEquals(result, { written: [".rc", "src/a.js"], unchanged: [] });
  assertEquals([textOf(at(".rc")), textOf(at("src/a.js"))], [
    "rc\n",
    "t[1]/src/a.js 2",
  ]);
});

test("keep leaves what differs, and dryRun writes nothing", async () => {
  const at = folder({ _rc: "mine", "b.md": "" });
  const result = { written: ["src/a.js"], unchanged: ["b.md"], kept: ["_rc"] };
  assertEquals(
    await files.extract(at(), { root, keep: true, dryRun: true }),
    result,
  );
  assertEquals(listing(at()), ["_rc", "b.md"]);
  assertEquals([
    await files.extract(at(), { root, keep: true }),
    textOf(at("_rc")),
  ], [result, "mine"]);
});

const REFUSED = [
  [{ rename: (path) => "../" + path }, "EXTRACT_REFUSED", 'as "../_rc"'],
  [{ rename: () => "one" }, "EXTRACT_REFUSED", "lands on the same file"],
  [{ rename: (path) => path + "/" }, "EXTRACT_REFUSED", "has content"],
  [{ rename() {} }, "INVALID_ARGUMENT", "use exclude"],
  [
    { transform: (name) => name.endsWith(".md") ? Promise.resolve("") : "" },
    "INVALID_ARGUMENT",
    "no promise",
  ],
  [{ root: "t2" }, "NOT_FOUND", 'did you mean "t1"'],
  [{ only: "t1/*" }, "NOT_FOUND", "t1/*"],
  [{ keep: true, overwrite: true }, "INVALID_ARGUMENT", "not both"],
];
for (const [options, code, why] of REFUSED) {
  test(`extract() writes nothing, and says: ${why}`, async () => {
    const at = folder();
    await assertFails(
      () => files.extract(at("new/out"), { root, ...options }),
      code,
      why,
    );
    assertEquals(listing(at()), []);
  });
}

test("a transform that throws writes nothing, and its error is the caller's", async () => {
  const at = folder();
  const error = new Error("no");
  const transform = (name) => {
    if (name.endsWith(".md")) throw error;
  };
  assertStrictEquals(
    await assertRejects(() => files.extract(at("new/out"), { transform })),
    error,
  );
  assertEquals(listing(at()), []);
});

test("names that differ only in case both land, on a disk that tells them apart", async () => {
  const twins = await read("@@ a\n@@ A\n");
  for (const at of [folder(), folder({ b: "", B: "" })]) {
    assertEquals((await twins.extract(at("out"))).written, ["a", "A"]);
  }
});

test("an exact name wins over a glob", async () => {
  const routes = await read("@@ [id].js\n@@ i.js\n");
  assertEquals([routes.names("[id].js"), routes.names("\\[*")], [["[id].js"], [
    "[id].js",
  ]]);
  assertEquals(
    (await routes.extract(folder()(), { exclude: "[id].js" })).written,
    ["i.js"],
  );
});

test("mode sets a new file's mode, and under overwrite that of one that is there", async () => {
  const at = folder({ ".rc": "rc\n" });
  const modes = () =>
    [".rc", "src/a.js"].map((path) => statSync(at(path)).mode & 0o777);
  const options = {
    root,
    rename: (path) => path.replace(/^_/, "."),
    mode: (path) => path === "b.md" ? undefined : 0o600,
  };
  chmodSync(at(".rc"), 0o644);
  await files.extract(at(), options);
  assertEquals(modes(), [0o644, 0o600]);
  assertEquals(
    (await files.extract(at(), { ...options, overwrite: true })).written,
    [".rc"],
  );
  assertEquals(modes(), [0o600, 0o600]);
  await assertFails(
    () => files.extract(at(), { mode: () => "600" }),
    "INVALID_ARGUMENT",
    "such as 0o600",
  );
});

test("transformText keeps each text's encoding and mark, and passes the rest untouched", async () => {
  const others = {
    png: bytes([137, 80, 78, 71, 0]),
    latin1: bytes("caf\xe9 X", "latin1"),
  };
  const script = await edit("unsaved.ts");
  for (const [form, save] of Object.entries(SAVED_AS)) {
    script.setRaw(form, save("é X\n"));
  }
  for (const [name, content] of Object.entries(others)) {
    script.setRaw(name, content);
  }
  const saved = await load({ source: script.render() });

  const at = folder();
  await saved.extract(at(), {
    transformText: (_name, text) => text.replace(/^é X/, "ü 😀"),
  });
  for (const [form, save] of Object.entries(SAVED_AS)) {
    assertEquals(bytesOf(at(form)), save("ü 😀\n"));
  }
  for (const [name, content] of Object.entries(others)) {
    assertEquals(bytesOf(at(name)), content);
  }
  await assertFails(
    () => saved.extract(folder()(), { transformText: () => 1 }),
    "INVALID_ARGUMENT",
    "must give text",
  );
});
