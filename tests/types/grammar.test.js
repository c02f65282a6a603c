// The scopes that the editor's grammar gives, through Shiki.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { test } from "node:test";
import { highlighter } from "../../tools/editor/highlighter.js";
import { withSection } from "../support/scripts.js";

const shiki = await highlighter("github-dark");

/** The scopes of the last token that holds some text. */
function scopesOf(text, script, lang = "ts") {
  const options = {
    lang,
    theme: "github-dark",
    includeExplanation: "scopeName",
  };
  const { scopes } = shiki.codeToTokensBase(script, options).flat()
    .flatMap((token) => token.explanation).findLast(({ content }) =>
      content.includes(text)
    );
  return scopes.map(({ scopeName }) => scopeName).join(" ");
}

for (const lang of ["js", "ts", "tsx"]) {
  test(`in ${lang}, the section, a header and its attributes are marked`, () => {
    const script = withSection("@@ plan.txt (crlf, noeol)\n@@ -1 +1 @@ hunk\n");
    const last = (text) => scopesOf(text, script, lang).split(" ").at(-1);
    assertEquals(["__DATA__", "plan.txt", "noeol", "hunk"].map(last), [
      "keyword.other.section.inlay",
      "markup.heading.inlay",
      "entity.other.attribute-name.inlay",
      "meta.plain.inlay",
    ]);
  });
}

/** A name, a line with the token `mark`, its scope, and something left open. */
const LANGUAGES = [
  ["a.HTML", "<mark>", /tag\.html/, '<script a="'],
  ["a.css (escaped)", "mark {}", /tag\.css/, "a { /* "],
  ["a.mjs", "mark();", /function\.js/, "`${"],
  ["a.ts", "type mark = 1;", /type\.alias\.ts/, "class A { /*"],
  ['"a (b).json"', '{ "mark": 1 }', /property-name\.json/, '["'],
  ["a.yml (crlf, noeol)", "'mark': 1", /string.*\.yaml/, "a: ['"],
  ["a.toml", "mark = 1", /key\.toml/, 'a = """'],
  ["a.sql", "select 'mark'", /string.*\.sql/, "select '"],
  ["a.md", "# mark", /heading.*\.markdown/, "```js"],
  ["a.sh (executable)", "echo $mark", /variable.*\.shell/, "cat <<END"],
];
for (const [name, line, scope, open] of LANGUAGES) {
  test(`${name} is coloured as its language, and what it leaves open ends with it`, () => {
    const entry = `@@ ${name}\n${line}\n${open}\n`;
    const script = withSection(`${entry}@@ next\nplain\n${entry}`) +
      "after();\n";
    assertMatch(scopesOf("mark", script), scope);
    assertEquals(
      scopesOf("plain", script),
      "source.ts meta.section.inlay meta.plain.inlay",
    );
    assertMatch(scopesOf("after", script), /^source\.ts meta\.function-call/);
  });
}

test("an encoded entry stays plain", () => {
  assertMatch(
    scopesOf("AAAA", withSection("@@ a.js (gzip, base64)\nAAAA\n")),
    /meta\.plain\.inlay$/,
  );
});

test("an opener in a template is no section", () => {
  assert(
    !scopesOf("name", "`\n" + withSection("@@ name\n") + "`").includes("inlay"),
  );
});
