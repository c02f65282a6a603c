// Writing Perl and Ruby files, with only what Mojo::Loader understands.

import type { Chain } from "../chain/chain.ts";
import { languageOf } from "../format/language.ts";
import type { Layout } from "../format/layout.ts";
import { styleOf } from "../format/lexer/perl.ts";
import type { ByteSource } from "../format/source.ts";
import { exactText, fromUtf8, toBytes } from "../format/text.ts";
import { encode, storeError, type StoreOptions } from "./entry.ts";
import type { Splice } from "./splice.ts";

/** A header, a marker, or a CR. */
const UNSAFE = /(?<![^\n])(@@|__(END|DATA)__(\n|$))|\r/;

/** In Perl, the header would swallow it. */
const BLANK_FIRST_LINE = /^[ \t\f\v]*(\n|$)/;

/** The text that stands for content, with a final newline; undefined for base64. */
function plainText(
  bytes: Uint8Array,
  options: StoreOptions,
  source: ByteSource,
): string | undefined {
  const text = options.encoding?.length ? undefined : exactText(bytes);
  if (text === undefined || text === "") return text;
  if (UNSAFE.test(text)) return undefined;
  if (languageOf(source) === "perl" && BLANK_FIRST_LINE.test(text)) {
    return undefined;
  }
  return text.endsWith("\n") ? text : text + "\n";
}

/** The bytes that a reader gets back once content is stored. */
export function perlBytes(
  bytes: Uint8Array,
  options: StoreOptions,
  source: ByteSource,
): Uint8Array {
  return toBytes(plainText(bytes, options, source) ?? bytes);
}

/** An entry for a Perl or Ruby file. */
export function perlEntry(
  name: string,
  bytes: Uint8Array,
  options: StoreOptions,
  chain: Chain,
  { source, sections: [section] }: Layout,
): string {
  const [first] = section?.entries ?? [];
  if (first && styleOf(source, [0, first.start, first.body]) !== "at") {
    const why =
      `${source.file} has __name__ headers, and only "@@ name" is written; change its headers first`;
    throw storeError(name, why);
  }
  if (name !== name.trim() || /\(\s*base64\s*\)$|\ufffd/.test(name)) {
    throw storeError(
      name,
      "Perl's readers would misread this name; choose another",
    );
  }
  if ([options.encoding ?? []].flat().some((each) => each !== "base64")) {
    throw storeError(
      name,
      "base64 is the only encoding in Perl and Ruby files",
    );
  }
  const text = plainText(bytes, options, source);
  return text !== undefined
    ? `@@ ${name}\n${text}`
    : `@@ ${name} (base64)\n${fromUtf8(encode(name, bytes, "base64", chain))}`;
}

/** Where new entries go, with any marker that has to come with them. */
export function perlAdditions(layout: Layout, entries: string): Splice[] {
  const { source, sections: [section] } = layout;
  const isPerl = languageOf(source) === "perl";
  const start = section?.unnamed.start ?? source.bytes.length;
  const marker = source.text(start, section?.unnamed.body ?? start);
  const insert = (at: number, text: string) => ({ start: at, end: at, text });

  if (
    !section ||
    (isPerl && marker.startsWith("__END__") && !section.entries.length)
  ) {
    // Perl would not see a marker inside documentation that is still open.
    const pod = source.text(0, start).match(/^=[a-z]\w*/gim)?.at(-1);
    const cut = isPerl && pod && pod !== "=cut" ? "\n=cut\n\n" : "";
    return [
      insert(start, `${cut}${isPerl ? "__DATA__" : "__END__"}\n${entries}`),
    ];
  }
  const additions = [insert(section.end, entries)];
  if (!isPerl || /^__DATA__\r?\n$/.test(marker)) return additions;
  // Mojo::Loader reads nothing after __END__, so entries there get __DATA__.
  return [
    { start, end: section.unnamed.body, text: "__DATA__\n" },
    ...additions,
  ];
}
