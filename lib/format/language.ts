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
