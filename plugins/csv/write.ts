import Papa from "papaparse";
import { guard } from "./formula.ts";
import { readCsv } from "./read.ts";
import type { Dialect } from "./rows.ts";

/** Rows as a format's `write` gets them, with every cell as a string. */
export function cellsOf(
  rows: unknown,
  header: boolean,
): { names: string[]; body: string[][] } {
  const isRow = (row: unknown) =>
    Object(row) === row && Array.isArray(row) !== header;
  if (!Array.isArray(rows) || !rows.every(isRow)) {
    throw new Error(
      `csv() writes an array of ${header ? "objects" : "arrays"}`,
    );
  }
  const names = header ? [...new Set(rows.flatMap(Object.keys))] : [];
  const named = (row: Record<string, unknown>) =>
    names.map((name) => Object.hasOwn(row, name) ? row[name] : "");
  return {
    names,
    body: rows.map((row) => (header ? named(row) : row).map(toCell)),
  };
}

export function writeCell(
  cell: string,
  separator: string,
  wantsQuotes: boolean,
): string {
  return Papa.unparse([[guard(cell)]], {
    delimiter: separator,
    // Also around other separators, at which a spreadsheet might cut.
    quotes: wantsQuotes || /[,;\t]|^```|^sep=/i.test(cell),
  });
}

/** Whether a row's cells need quotes to be seen as cells. */
export function needsQuotes(cells: string[]): boolean {
  return cells.every((cell) => !cell.trim()) ||
    (cells.length === 1 && cells[0].includes("|"));
}

export function writeCsv(rows: unknown, dialect: Dialect): string {
  const { header, isTsv, separator = isTsv ? "\t" : "," } = dialect;
  const { names, body } = cellsOf(rows, header);
  if (body.length === 0) return "";

  const table = header ? [names, ...body] : body;
  // Its first cell in quotes tells a reader that this TSV has quoting.
  const mayMislead = separator === "\t" &&
    table.some((cells) =>
      ["\n", "\t"].every((char) => cells.join("").includes(char))
    );
  const text = table.map((cells, row) => {
    const typed = cells.map((cell, column) =>
      writeCell(
        cell,
        separator,
        needsQuotes(cells) || (mayMislead && row + column === 0),
      )
    );
    return typed.join(separator) + "\n";
  }).join("");

  const meant = header
    ? body.map((cells) =>
      Object.fromEntries(names.map((name, i) => [name, cells[i]]))
    )
    : body;
  if (JSON.stringify(readCsv(text, dialect)) === JSON.stringify(meant)) {
    return text;
  }
  throw new Error(
    "it would not read back the same: a cell holds CR, a row is empty, or a column's name is empty or has a blank at an end",
  );
}

function toCell(value: unknown): string {
  if (Object(value) !== value) return String(value ?? "");
  throw new Error("a cell of CSV cannot hold an object; make it a string");
}
