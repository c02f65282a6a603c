// Perl and Ruby files, held against Perl's own readers where they are installed.

import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { load } from "inlay";
import { file } from "../support/folder.js";
import { PERL, readWith } from "../support/perl.js";
import { assertFails, bytes, SAVED_AS, texts } from "../support/scripts.js";

const MOJO = "Mojo::Loader";
const SIMPLE = "Data::Section::Simple";
const SECTION = "Data::Section";

// What follows __DATA__, the entries, and the readers that must agree.
const CASES = {
  "plain entries": [
    "top\n@@ a.txt\none\n\n@@ b c\n*/ é\n",
    { "a.txt": "one\n\n", "b c": "*/ é\n" },
    MOJO,
    SIMPLE,
  ],
  "a later duplicate": ["@@ a\n1\n@@ a\n2\n", { a: "2\n" }, MOJO, SIMPLE],
  "text after __END__": ["@@ a\n1\n__END__\n@@ b\n2\n", { a: "1\n" }, SIMPLE],
  "blank lines after a header": [
    "@@ a  \n\n \n  1\n",
    { a: "  1\n" },
    MOJO,
    SIMPLE,
  ],
  "no final newline": ["@@ a\n1", { a: "1" }, MOJO, SIMPLE],
  "a second __DATA__": [
    "@@ a\n1\n__DATA__\n@@ b\n2\n",
    { b: "2\n" },
    MOJO,
    SIMPLE,
  ],
  "no blank after @@": ["@@a\n1\n", { a: "1\n" }, MOJO],
  "base64": ["@@ a (base64)\nYW\nI=\n@@ b (x)\n1\n", {
    a: "ab",
    "b (x)": "1\n",
  }, MOJO],
  "bracket headers": [
    "__[ a ]__\n1\n\\__[ b ]__\n@@ c\n___[d]___\n\n2\n__END__\n3\n",
    { a: "1\n__[ b ]__\n@@ c\n", d: "\n2\n" },
    SECTION,
  ],
  "underscore headers": ["__a.tt__\n1\n__b__\n2\n", {
    "a.tt": "1\n",
    b: "2\n",
  }],
};

for (const [name, [data, entries, ...readers]] of Object.entries(CASES)) {
  const path = () =>
    file(`package Sample;\n1;\n__DATA__\n${data}`, "Sample.pm");
  test(`a Perl file reads: ${name}`, async () => {
    assertEquals(texts(await load(path())), entries);
  });
  for (const reader of readers) {
    test(`${reader} agrees on ${name}`, PERL, async () => {
      const expected = Object.entries(entries).map((
        [name, text],
      ) => [name, bytes(text)]);
      assertEquals(
        await readWith(reader, path()),
        Object.fromEntries(expected),
      );
    });
  }
}

const KNOWN_BY = {
  "tool.PL": "1;\n__DATA__\n",
  "tool.rb": "puts DATA.read\n__END__\n",
  "perl-tool": "#!/usr/bin/env perl\n__END__\n",
  "ruby-tool": "#!/usr/bin/ruby3.1 -w\n__END__\n",
};
for (const [name, code] of Object.entries(KNOWN_BY)) {
  test(`${name} is known as Perl or Ruby, however it is saved`, async () => {
    for (const save of [bytes, ...Object.values(SAVED_AS)]) {
      const files = await load(file(save(code + "top\n@@ a\né\n"), name));
      assertEquals([files.text(), texts(files)], ["top\n", { a: "é\n" }]);
    }
  });
}

test("a Latin-1 Perl file gives its bytes, but not as text", async () => {
  const files = await load(
    file(bytes("__DATA__\n@@ a\né\n", "latin1"), "a.pl"),
  );
  assertEquals(files.bytes("a"), bytes([0xe9, 0x0a]));
  await assertFails(() => files.text("a"), "NOT_TEXT", "a.pl:3");
});

test("a Ruby file with no section is told Ruby's marker", () =>
  assertFails(() => load(file("puts 1\n", "a.rb")), "NO_SECTION", "__END__"));

test("a blank line after a header is content in Ruby, and not in Perl", async () => {
  const text = "__END__\n@@ a\n\nx\n";
  assertEquals((await load(file(text, "app.rb"))).text("a"), "\nx\n");
  assertEquals((await load(file(text, "app.pl"))).text("a"), "x\n");
});
