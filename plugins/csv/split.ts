// From text to rows of cells, once it is known how they are told apart.

import Papa from "papaparse";

export interface Syntax {
  separator: string;
  /** False for the kind of TSV in which a quote is a character like any other. */
  hasQuoting: boolean;
}

export interface Row {
  cells: string[];
  /** Its first line, and how many it has. */
  line: number;
  height: number;
  /** Its text, without the blanks before quoted cells. */
  typed: string;
  hasBadQuote: boolean;
}

interface Step {
  data: string[];
  errors: unknown[];
  meta: { cursor: number };
}

/** The pattern of a cell in quotes, with the blanks around it. */
function quotedCell(separator: string): string {
  const mark = literal(separator);
  const blanks = separator === " " ? "" : " *";
  return `(?<![^\\n${mark}])${blanks}("[^"]*(?:""[^"]*)*")${blanks}(?![^\\n${mark}])`;
}

function literal(char: string): string {
  return "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0");
}

/** The rows that are not empty. The lines of `text` end in LF. */
export function split(
  text: string,
  { separator, hasQuoting }: Syntax,
  most = Infinity,
): Row[] {
  if (hasQuoting && /" | "/.test(text)) {
    text = text.replace(new RegExp(quotedCell(separator), "g"), "$1");
  }
  const rows: Row[] = [];
  let line = 1;
  let start = 0;
  Papa.parse(text, {
    delimiter: separator,
    newline: "\n",
    fastMode: hasQuoting ? undefined : true,
    step({ data: cells, errors, meta }: Step, parser: { abort(): void }) {
      const typed = text.slice(start, meta.cursor).replace(/\n$/, "");
      const height = typed.split("\n").length;
      // Quotes mean that an empty cell is wanted.
      const isEmpty = !typed.includes('"') &&
        cells.every((cell) => !cell.trim());
      if (!isEmpty) {
        rows.push({
          cells,
          line,
          height,
          typed,
          hasBadQuote: errors.length > 0,
        });
      }
      line += height;
      start = meta.cursor;
      if (rows.length >= most) parser.abort();
    },
  });
  return rows;
}

/** The cells of one row as they were typed, with their quotes and blanks. */
export function typedCells(
  row: string,
  { separator, hasQuoting }: Syntax,
): string[] {
  if (!hasQuoting) return row.split(separator);
  const mark = literal(separator);
  const cell = `${quotedCell(separator)}|(?<![^${mark}])[^${mark}]*`;
  return row.match(new RegExp(cell, "g"))!;
}

/** Whether a row has a quote that is not part of a quoted cell. */
export function hasStrayQuote({ typed }: Row, separator: string): boolean {
  return typed.replace(new RegExp(quotedCell(separator), "g"), "").includes(
    '"',
  );
}
