import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { load } from "inlay";
import { edit } from "inlay/writer";
import { file, textOf } from "../support/folder.js";
import { PERL, readWith } from "../support/perl.js";
import { seeded } from "../support/random.js";
import { assertFails, bytes } from "../support/scripts.js";

const CODE = "package Sample;\n1;\n";
const POD = "__END__\n\n=head1 NAME\n\nSample\n";

const EDITS = {
  "no section": [CODE, `${CODE}__DATA__\n@@ a\n1\n`],
  "documentation after __END__": [
    CODE + POD,
    `${CODE}__DATA__\n@@ a\n1\n${POD}`,
  ],
  "entries, then __END__": [
    `${CODE}__DATA__\n@@ z\n*/\n${POD}`,
    `${CODE}__DATA__\n@@ z\n*/\n@@ a\n1\n${POD}`,
  ],
  "no final newline": [
    `${CODE}__DATA__\n@@ z\nz`,
    `${CODE}__DATA__\n@@ z\nz\n@@ a\n1\n`,
  ],
  "documentation left open": [
    `${CODE}\n=pod\n`,
    `${CODE}\n=pod\n\n=cut\n\n__DATA__\n@@ a\n1\n`,
  ],
};
for (const [name, [before, after]] of Object.entries(EDITS)) {
  test(`an entry is added to a Perl file with ${name}`, async () => {
    const path = file(before, "Sample.pm");
    await (await edit(path)).setRaw("a", "1").save();
    assertEquals(textOf(path), after);
    assertEquals(await (await edit(path)).setRaw("a", "1").save(), {
      changed: false,
    });
  });
  test(
    `Mojo::Loader reads a Perl file with ${name} once it is added to`,
    PERL,
    async () => {
      assertEquals(
        (await readWith("Mojo::Loader", file(after, "Sample.pm"))).a,
        bytes("1\n"),
      );
    },
  );
}

test("a Ruby file gains __END__", async () => {
  const path = file("puts DATA.read\n", "a.rb");
  await (await edit(path)).setRaw("a", "1\n").save();
  assertEquals(textOf(path), "puts DATA.read\n__END__\n@@ a\n1\n");
});

test("Perl's readers get back whatever is written", PERL, async () => {
  const random = seeded(5);
  const pieces = [
    ..."\n\n\r\t aé\\\0\x1a\x0c\xa0",
    "@@",
    "@@ b",
    "__END__",
    "__DATA__",
    "=cut",
    "__x__",
  ];
  const entries = Object.fromEntries(Array.from({ length: 1000 }, (_, i) => [
    `${i} é.txt`,
    i % 10 ? bytes(random.text(pieces, 6) + "\n") : random.bytes(100),
  ]));
  entries.empty = bytes("");
  const path = file(CODE + POD, "Sample.pm");
  const script = await edit(path);
  for (const [name, content] of Object.entries(entries)) {
    script.setRaw(name, content, { compress: true });
  }
  await script.save();

  const files = await load(path);
  const simple = await readWith("Data::Section::Simple", path);
  assertEquals(await readWith("Mojo::Loader", path), entries);
  for (const [name, content] of Object.entries(entries)) {
    assertEquals(files.bytes(name), content);
    if (files.stat(name).attributes.length === 0) {
      assertEquals(simple[name], content);
    }
  }
});

test("what Perl's readers would misread is refused", async () => {
  const plain = await edit(file(CODE, "a.pl"));
  await assertFails(
    () => plain.setRaw("a (base64)", ""),
    "INVALID_ARGUMENT",
    "name",
  );
  await assertFails(
    () => plain.setRaw("a", "", { encoding: "gzip" }),
    "INVALID_ARGUMENT",
    "base64",
  );
  const bracketed = await edit(file("__DATA__\n__[ a ]__\n", "a.pl"));
  await assertFails(
    () => bracketed.setRaw("b", ""),
    "INVALID_ARGUMENT",
    "headers",
  );
});
