// Finds how a table is written: its separator, and whether it has quoting.

import { InlayError } from "../../lib/plugin/mod.ts";
import { hasStrayQuote, type Row, split, type Syntax } from "./split.ts";

export interface Dialect {
  header: boolean;
  separator?: string;
  isTsv: boolean;
}

export interface Table extends Syntax {
  /** Those that are not empty. */
  rows: Row[];
}

const SEPARATORS = [",", ";", "\t"];

/** It is common within cells, so it counts only where no other separator does. */
const LAST_RESORT = "|";

/** How many rows are tried with each separator. */
const SAMPLE = 50;

/** The first line by which Excel is told the separator. A spreadsheet may have quoted or padded it. */
const ANNOUNCEMENT = /^("?)sep=([^"\n])\1(?:\2*|,*)(?=\n|$)/i;

export function tableOf(text: string, { separator, isTsv }: Dialect): Table {
  text = text.replace(/\r\n?/g, "\n");
  const announcement = ANNOUNCEMENT.exec(text);
  if (announcement) {
    const [line, quote, announced] = announcement;
    const rest = text.slice(line.length);
    // In quotes, it may be the name of the only column.
    if (!quote || widthsOf(quoted(rest, announced, 1))[0] > 1) {
      text = rest;
      separator ??= announced;
    }
  }
  separator ??= separatorOf(text, isTsv);
  const table = { separator, hasQuoting: true, rows: quoted(text, separator) };
  return separator === "\t" && text.includes('"')
    ? withOrWithoutQuoting(text, table)
    : table;
}

export function fault({ line }: Row, predicate: string): InlayError {
  return new InlayError("INVALID_CONTENT", predicate, { line });
}

function quoted(text: string, separator: string, most?: number): Row[] {
  return split(text, { separator, hasQuoting: true }, most);
}

function widthsOf(rows: Row[]): number[] {
  return rows.map(({ cells, hasBadQuote }) => hasBadQuote ? 0 : cells.length);
}

function isEven(widths: number[], least = 2): boolean {
  return widths[0] >= least && widths.every((n) => n === widths[0]);
}

/** Spreadsheets quote the cells of TSV, and most programs do not. */
function withOrWithoutQuoting(text: string, table: Table): Table {
  const syntax = { separator: "\t", hasQuoting: false };
  const plain = { ...syntax, rows: split(text, syntax) };
  const widths = widthsOf(plain.rows);
  const showsQuoting = /^\s*"[^"\t\n]*"\t/.test(text) ||
    /[^\t\n"]""|""[^\t\n"]/.test(text);
  if (!isEven(widths, 1) || showsQuoting) return table;
  if (!isEven(widthsOf(table.rows), 1)) return plain;

  const merged = table.rows.filter(({ height }) => height > 1);
  const isAsWide = widths[0] > 1 && widths[0] === table.rows[0].cells.length;
  if (merged.length === 0 || !isAsWide) return table;
  const areDittoMarks = plain.rows.every(({ cells }) =>
    cells.every((cell) => cell === '"' || !cell.includes('"'))
  );
  if (areDittoMarks) return plain;
  throw fault(
    merged[0],
    `has an unclear quote: it may be text, or open a cell of several lines. Put quotes around the header's first cell, and write a cell such as 12" as "12"""`,
  );
}

/** The one separator that cuts the first rows into columns. */
function separatorOf(text: string, isTsv: boolean): string {
  const trials = [...SEPARATORS, LAST_RESORT].map((separator) => {
    const rows = quoted(text, separator, SAMPLE);
    const widths = widthsOf(rows);
    // A separator that leaves quotes inside cells has cut through quoted ones.
    const fits = isEven(widths) &&
      !rows.some((row) => hasStrayQuote(row, separator));
    return { separator, rows, widths, fits };
  });
  const even = trials.filter(({ separator, fits }) =>
    fits && separator !== LAST_RESORT
  );

  if (isTsv) {
    const hasTabs = trials[SEPARATORS.indexOf("\t")].rows.some(({ cells }) =>
      cells.length > 1
    );
    // A blank after it, as in "Last, First", makes a comma punctuation.
    const isMisnamed = even.some(({ separator, rows }) =>
      !rows[0].typed.includes(separator + " ")
    );
    if (hasTabs || !isMisnamed) return "\t";
  }
  if (even.length > 1) {
    const both = even.map(({ separator }) => JSON.stringify(separator)).join(
      " or ",
    );
    throw fault(
      even[0].rows[0],
      `has an unclear separator, ${both}; name it, as in csv({ separator: ";" })`,
    );
  }
  if (even.length === 1) return even[0].separator;

  // With no even one, the likeliest gives the truest fault: a ragged row, or a title.
  const [widest] = trials.slice(0, -1).toSorted((a, b) =>
    b.widths[0] - a.widths[0]
  );
  if (widest.widths[0] > 1) return widest.separator;
  const { widths } = trials.at(-1)!;
  if (widths[0] > 1 && (widths[1] ?? 2) > 1) return LAST_RESORT;
  return (trials.find(({ separator, widths }) =>
    isUnderTitle(widths, separator)
  ) ?? widest).separator;
}

/** Whether rows are a few lines of one cell, then a table, and at most a short footer. */
function isUnderTitle(widths: number[], separator: string): boolean {
  const top = widths.findIndex((width) => width !== 1);
  if (top < 1 || widths[top] === 0) return false;
  const height = [...widths, 0].slice(top).findIndex((width) =>
    width !== widths[top]
  );
  const footer = widths.slice(top + height);
  if (
    footer.length > 2 || footer.some((width) => width !== 1) ||
    top > Math.max(5, height)
  ) return false;
  const least = footer.length > 0
    ? 3
    : top > 1 || separator === LAST_RESORT
    ? 2
    : 1;
  return height >= least;
}
