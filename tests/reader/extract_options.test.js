import { assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { test } from "node:test";
import { folder, listing, textOf } from "../support/folder.js";
import { assertFails, read } from "../support/scripts.js";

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
