// From text to rows of cells, with the separator that the text uses.

import Papa from "papaparse";
import { InlayError } from "../../lib/plugin/mod.ts";

export interface Dialect {
  header: boolean;
  separator?: string;
  isTsv: boolean;
}

export interface Row {
  cells: string[];
  line: number;
  typed: string;
  hasBadQuote: boolean;
}

const SEPARATORS = [",", ";", "\t"];

/** The first line by which Excel is told the separator. */
const ANNOUNCEMENT = /^sep=([^"\n])(?=\n|$)/i;

/** The rows that are not empty. */
export function rowsOf(text: string, { separator, isTsv }: Dialect): Row[] {
  text = text.replace(/\r\n?/g, "\n");
  const announced = ANNOUNCEMENT.exec(text)?.[1];
  text = text.replace(ANNOUNCEMENT, "");
  return split(text, separator ?? announced ?? separatorOf(text, isTsv));
}

function split(text: string, delimiter: string, most = Infinity): Row[] {
  const rows: Row[] = [];
  let line = 1;
  let start = 0;
  Papa.parse(text, {
    delimiter,
    newline: "\n",
    step({ data: cells, errors, meta }: Step, parser: { abort(): void }) {
      const typed = text.slice(start, meta.cursor);
      // Quotes mean that an empty cell is wanted.
      const isEmpty = !typed.includes('"') &&
        cells.every((cell) => !cell.trim());
      if (!isEmpty) {
        rows.push({ cells, line, typed, hasBadQuote: errors.length > 0 });
      }
      line += typed.split("\n").length - 1;
      start = meta.cursor;
      if (rows.length >= most) parser.abort();
    },
  });
  return rows;
}

interface Step {
  data: string[];
  errors: unknown[];
  meta: { cursor: number };
}

/** The one separator that cuts the first rows into columns. */
function separatorOf(text: string, isTsv: boolean): string {
  const trials = SEPARATORS.map((separator) => {
    const rows = split(text, separator, 50);
    const widths = rows.map(({ cells, hasBadQuote }) =>
      hasBadQuote ? 0 : cells.length
    );
    const quotedCell = new RegExp(`(?<=^|${separator})"[^"]*(""[^"]*)*"`, "g");
    const hasStrayQuote = rows.some(({ typed }) =>
      typed.replace(quotedCell, "").includes('"')
    );
    return { separator, line: rows[0]?.line, widths, hasStrayQuote };
  });
  const isEven = (widths: number[]) =>
    widths[0] > 1 && widths.every((n) => n === widths[0]);

  // A separator that leaves quotes inside cells has cut through quoted ones.
  const even = trials.filter(({ widths, hasStrayQuote }) =>
    isEven(widths) && !hasStrayQuote
  );
  const hasTabs = trials[SEPARATORS.indexOf("\t")].widths.some((width) =>
    width > 1
  );
  if (isTsv && (hasTabs || even.length === 0)) return "\t";
  if (even.length > 1) {
    const both = even.map(({ separator }) => JSON.stringify(separator)).join(
      " or ",
    );
    throw new InlayError(
      "INVALID_CONTENT",
      `has an unclear separator, ${both}; name it, as in csv({ separator: ";" })`,
      { line: even[0].line },
    );
  }
  // With no even one, the likeliest gives the truest fault: a title, or a ragged row.
  const underTitle = trials.find(({ widths }) =>
    widths[0] === 1 && isEven(widths.slice(1))
  );
  const widest = trials.toSorted((a, b) => b.widths[0] - a.widths[0])[0];
  return (even[0] ?? (widest.widths[0] > 1 ? widest : underTitle) ?? widest)
    .separator;
}
