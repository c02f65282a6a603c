// What a bundler may have done to a script, where that would pass unnoticed.

import { printable } from "../error.ts";
import type { Layout } from "../format/layout.ts";
import { encodingsOf } from "../format/read_entry.ts";
import type { Source } from "../format/source.ts";

/** The notice that Inlay's build for bundlers has, with its indentation gone. */
const FLATTENED_NOTICE = /\/\*! Inlay, MIT licence\.\r?\nCopyright/;

/** A script with less code above its section cannot hold that build. */
const LEAST_BUNDLE_BYTES = 15_000;

/**
 * Rolldown strips the indentation of every comment, and no setting stops it.
 * An entry may have had none, so this cannot be an error.
 */
export function warnIfFlattened(
  { source, sections, entries }: Layout<Source>,
): void {
  const start = sections[0]?.unnamed.start ?? 0;
  if (
    start < LEAST_BUNDLE_BYTES || !FLATTENED_NOTICE.test(source.text(0, start))
  ) return;
  const isEncoded = [...entries.values()].every(({ attributes }) =>
    encodingsOf(attributes).length > 0
  );
  if (isEncoded && entries.size > 0) return;
  console.warn(printable(
    `inlay: the bundler that made ${source.file} (Rolldown, or Vite 8) strips the indentation of every entry. Import the script's text with "?raw", and use load({ source }).`,
  ));
}
