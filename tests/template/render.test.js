import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { raw, render } from "inlay/template";
import { folder, listing } from "../support/folder.js";
import { succeed } from "../support/process.js";
import { assertFails, read } from "../support/scripts.js";

async function fill(text, scope, options, name = "a.txt") {
  return render(
    await read(`@@ ${name} (noeol)\n${text}\n`),
    name,
    scope,
    options,
  );
}

class User {
  get name() {
    return "Ada";
  }
}

const CASES = {
  "a name and a path": ["$(a) $(b.c.0)", { a: "x", b: { c: ["y"] } }, "x y"],
  "the first scope that has the name": [
    "$(a) $(b)",
    [{ a: 1 }, { a: 2, b: 3 }],
    "1 3",
  ],
  "0, false and the empty string": ["$(a) $(b) [$(c)]", [{
    a: 0,
    b: false,
    c: "",
  }, { a: 1, b: 1, c: 1 }], "0 false []"],
  "a placeholder with no value": ["$(date) $(a.b) $(n) $(ls -l)", {
    a: 1,
    n: null,
  }, "$(date) $(a.b) $(n) $(ls -l)"],
  "a doubled dollar": ["$$(a) $$(b) $$ $", { a: 1 }, "$(a) $$(b) $$ $"],
  "a value that looks like a placeholder": [
    "$(a)",
    { a: "$(b) $& $1", b: 1 },
    "$(b) $& $1",
  ],
  "what objects inherit": [
    "$(constructor) $(a.__proto__) $(a.constructor.name) $(toString)",
    { a: {} },
  ],
  "an own __proto__": [
    "$(__proto__.x)",
    JSON.parse('{ "__proto__": { "x": 1 } }'),
  ],
  "a function, which is not called": ["$(f)", { f: () => "called" }],
  "a getter of a class": ["$(user.name)", { user: new User() }, "Ada"],
  "a name that is not ASCII": ["$(größe)", { größe: 1n }, "1"],
};
for (const [name, [text, scope, expected = text]] of Object.entries(CASES)) {
  test(`render() handles ${name}`, async () => {
    assertEquals(await fill(text, scope), expected);
  });
}

test("strict makes a missing value an error with the script's line", async () => {
  assertEquals(await fill("$(a) $$(b)", { a: 0 }, { strict: true }), "0 $$(b)");
  const error = await assertFails(
    () => fill("\n$(b.c)", {}, { strict: true }),
    "NO_VALUE",
    "$(b.c)",
    "<source>:5",
  );
  assertEquals([error.entry, error.line], ["a.txt", 5]);
});

test("an object as a value is an error, not [object Object]", () =>
  assertFails(() => fill("$(a)", { a: {} }), "INVALID_ARGUMENT", "$(a)", ":4"));

test("the extension picks the escaping, and escape overrules it", async () => {
  const value = { a: `<"'&` };
  const escaped = {
    html: "&lt;&quot;&#39;&amp;",
    shell: `'<"'\\''&'`,
    json: `<\\"'&`,
    none: value.a,
  };
  const kinds = {
    html: "html",
    HTM: "html",
    xml: "html",
    svg: "html",
    sh: "shell",
    bash: "shell",
    json: "json",
    md: "none",
  };
  for (const [extension, escape] of Object.entries(kinds)) {
    assertEquals(
      await fill("$(a)", value, {}, `a.${extension}`),
      escaped[escape],
    );
    assertEquals(
      await fill("$(a)", value, { escape }, "a.svg"),
      escaped[escape],
    );
  }
  assertEquals(
    await fill("$(a)", { a: "a b" }, { escape: encodeURIComponent }),
    "a%20b",
  );
  await assertFails(
    () => fill("", {}, { escape: "HTML" }),
    "INVALID_ARGUMENT",
    '"html"',
  );
});

test("raw() places one rendered entry inside another", async () => {
  const files = await read(
    "@@ layout.html\n<main>$(body)$(title)</main>\n@@ page.html (noeol)\n<b>$(title)</b>\n",
  );
  const title = "<script>$(title)";
  const body = raw(render(files, "page.html", { title }));
  assertEquals(
    render(files, "layout.html", { body, title }),
    "<main><b>&lt;script&gt;$(title)</b>&lt;script&gt;$(title)</main>\n",
  );
});

const HOSTILE = [
  "<script>",
  '"; touch x',
  "'; touch x; '",
  "$(other)",
  "$(touch x)",
  "`touch x`",
  "a\nb\\",
  "*",
  "",
];

test("a hostile value stays text in JSON", async () => {
  for (const value of HOSTILE) {
    assertEquals(
      JSON.parse(await fill('["$(value)"]', { value, other: 1 }, {}, "a.json")),
      [value],
    );
  }
});

test("a hostile value stays one word in a shell script that is run", async () => {
  for (const value of HOSTILE) {
    const at = folder({
      "a.sh": await fill(
        "printf '[%s]' $(value) $(echo ok)",
        { value, other: 1 },
        {},
        "a.sh",
      ),
    });
    assertEquals(
      await succeed(["sh", "a.sh"], { cwd: at() }),
      `[${value}][ok]`,
    );
    assertEquals(listing(at()), ["a.sh"]);
  }
  await assertFails(
    () => fill("$(a)", { a: "\0" }, {}, "a.sh"),
    "INVALID_ARGUMENT",
    "NUL",
  );
});

for (const name of ["a.xhtml", "a.rss", "a.atom", "page.html.tmpl"]) {
  test(`a value stays text in ${name}, unless it is raw`, async () => {
    const files = await read(`@@ ${name}\n$(a)$(b)\n`);
    assertEquals(render(files, name, { a: "<", b: raw("<") }), "&lt;<\n");
  });
}
