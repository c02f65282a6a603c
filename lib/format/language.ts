import { type Source, textStart } from "./source.ts";

/** The language of a script, which decides how it marks a section. */
export type Language = "javascript" | "perl" | "ruby";

const HASH = 0x23;
const PERL = [".pl", ".pm", ".t", ".psgi"];
const RUBY = [".rb", ".ru", ".rake", ".gemspec"];
const SHEBANG = /^\ufeff?#!.*?[/\s]j?(perl|ruby)[\d.]*(\s|$)/;

/** Knows Perl and Ruby by extension or shebang. All else is JavaScript. */
export function languageOf(source: Source): Language {
  const { file, bytes } = source;
  const extension = file.slice(file.lastIndexOf(".")).toLowerCase();
  if (PERL.includes(extension)) return "perl";
  if (RUBY.includes(extension)) return "ruby";
  const hasShebang = bytes[textStart(bytes)] === HASH;
  const interpreter = hasShebang && SHEBANG.exec(source.text(0, 200))?.[1];
  return (interpreter || "javascript") as Language;
}
