import type { Source } from "./source.ts";

/** The language of a script, which decides how it marks a section. */
export type Language = "javascript" | "perl" | "ruby";

const PERL = [".pl", ".pm", ".t", ".psgi"];
const RUBY = [".rb", ".ru", ".rake", ".gemspec"];
const SHEBANG = /^\ufeff?#!.*?[/\s]j?(perl|ruby)[\d.]*(\s|$)/;

/** Most scripts tell by their name and their first line. */
export function isJavaScript(source: Source): boolean {
  const isPlain = /\.m?[jt]s$/.test(source.file) &&
    !/perl|ruby/.test(source.text(0, 200));
  return isPlain || languageOf(source) === "javascript";
}

// Rare.
/** Knows Perl and Ruby by extension or shebang. All else is JavaScript. */
export function languageOf(source: Source): Language {
  const { file } = source;
  const extension = file.slice(file.lastIndexOf(".")).toLowerCase();
  if (PERL.includes(extension)) return "perl";
  if (RUBY.includes(extension)) return "ruby";
  const start = source.text(0, 200);
  const interpreter = start.includes("#!") && SHEBANG.exec(start)?.[1];
  return (interpreter || "javascript") as Language;
}
