import { InlayError, printable } from "../../error.ts";
import { languageOf } from "../language.ts";
import { scan } from "./scan.ts";
import type { ByteSource } from "../source.ts";
import { lineOf } from "../text.ts";

/** Only a large built script has this, and only its opener lacks the "!". The code of the reader must not match. */
const LARGE_BUILD = /\.inlayLarge=\{/;

/** The error for a script with no section, with the likeliest cause. */
export function noSectionError(source: ByteSource): InlayError {
  const { file } = source;
  const text = source.text(0, source.bytes.length);
  const cure = {
    javascript:
      'Add one at its end: a line "/*! __DATA__", then "@@ name" above each entry, then a line "*/". ' +
      "If the script was built, a compiler or bundler may have dropped the comment: put the section last, and keep legal comments " +
      "(tsc: no removeComments, and --jsx preserve; webpack: no minimize; Vite: esbuild.legalComments), or use load({ source }).",
    perl: 'Add a line "__DATA__" at its end, then "@@ name" above each entry.',
    ruby: 'Add a line "__END__" at its end, then "@@ name" above each entry.',
  }[languageOf(source)];
  const { cause, line } = findCause(text);
  if (LARGE_BUILD.test(text)) {
    const message =
      `Cannot find the entries of ${file}: it was made by inlay build, and a bundler or compiler has since dropped its comment. Give that tool the source, or first add the "!" to the comment's opening line, as in "/*! __DATA__".`;
    return new InlayError("NO_SECTION", printable(message), { file });
  }
  const message = `Cannot find a __DATA__ section in ${file}${cause}. ${cure}`;
  return new InlayError("NO_SECTION", printable(message), { file, line });
}

/** An opener as people mistype it, at the start of a line. */
const LOOKS_LIKE_OPENER = /^[ \t]*\/\*[*!\s]{0,9}_{1,3}DATA_{1,3}(?![a-z])/im;

/**
 * The line of something that looks like a section, in a script that has none.
 * One inside a string or a template is explained, and does not count.
 */
export function unexplainedOpener(source: ByteSource): number | undefined {
  const { bytes } = source;
  const text = source.text(0, bytes.length);
  const first = text.search(LOOKS_LIKE_OPENER);
  if (first < 0) return undefined;
  for (const { stray, start, closer } of scan(bytes)) {
    if (stray) return lineOf(text, first);
    const comment = source.text(start, closer < 0 ? bytes.length : closer);
    const index = comment.search(LOOKS_LIKE_OPENER);
    if (index >= 0) return source.lineAt(start) + lineOf(comment, index) - 1;
  }
}

function findCause(text: string): { cause: string; line?: number } {
  if (text.slice(0, 200).includes("\0")) {
    return {
      cause:
        ": it is binary, UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8",
    };
  }
  const lineEnds = lineEndFault(text);
  if (lineEnds) return { cause: `: ${lineEnds}` };
  const index = text.toLowerCase().lastIndexOf("__data__");
  if (index < 0) return { cause: "" };
  const line = lineOf(text.toLowerCase(), index);
  return {
    line,
    cause:
      `: line ${line} comes close, but is misspelt, shares its line, or lies inside a string, template or comment`,
  };
}

/** Why an opener is not seen, if the script's line ends are the cause. */
export function lineEndFault(text: string): string | undefined {
  return /__DATA__\r(?!\n)/.test(text)
    ? "its lines end in CR alone; save it with LF or CRLF"
    : undefined;
}
