// tsc writes the indentation of a comment's lines as spaces, with tab stops
// four apart. An entry with this flag says that its own was tabs.

/** No encoding can have this name, so no plugin's does. */
export const TAB_INDENT = "indent=tab";

/** Indents each line with a tab for every four columns, then spaces. */
export function restoreTabs(text: string): string {
  return text.replace(/(?<![^\n])[ \t]+/g, (indent) => {
    let width = 0;
    for (const char of indent) width += char === "\t" ? 4 - width % 4 : 1;
    return "\t".repeat(Math.floor(width / 4)) + " ".repeat(width % 4);
  });
}

/** The first tab in a line's indentation. */
export const LEADING_TAB = /\t(?<=(?<![^\n]) *\t)/;

/** The first space of indentation that {@linkcode restoreTabs} would change. */
export const MISFIT_SPACE = / (?<=(?<![^\n])\t* )(?= {3}| {0,2}\t)/;
