import { parseComments } from "./comment.ts";
import type { Parser } from "./layout.ts";
import type { Source } from "./source.ts";

/** The language of a script, which decides how it marks a section. */
export type Language = "javascript" | "perl" | "ruby";

/** Knows Perl and Ruby by extension or shebang. All else is JavaScript. */
export function languageOf(source: Source): Language {
  if (/\.(p[lm]|t|psgi)$/i.test(source.file)) return "perl";
  if (/\.(r[bu]|rake|gemspec)$/i.test(source.file)) return "ruby";
  const shebang = /^\ufeff?#!.*?[/\s]j?(perl|ruby)[\d.]*(\s|$)/;
  const language = shebang.exec(source.text(0, 200))?.[1];
  return (language ?? "javascript") as Language;
}

/** The parser for a script, importing only what that script needs. */
export async function parserFor(
  source: Source,
  header?: RegExp,
): Promise<Parser> {
  const parse = languageOf(source) === "javascript"
    ? parseComments
    : (await import("./perl.ts")).parsePerl;
  const findHeaders = header &&
    (await import("./pattern.ts")).patternHeaders(header);
  return (source) => parse(source, findHeaders);
}
