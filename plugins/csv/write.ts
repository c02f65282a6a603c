import Papa from "papaparse";
import { guard } from "./formula.ts";
import { readCsv } from "./read.ts";
import type { Dialect } from "./rows.ts";

export function writeCsv(rows: unknown, dialect: Dialect): string {
  const { header, isTsv, separator = isTsv ? "\t" : "," } = dialect;
  const isRow = (row: unknown) =>
    Object(row) === row && Array.isArray(row) !== header;
  if (!Array.isArray(rows) || !rows.every(isRow)) {
    throw new Error(
      `csv() writes an array of ${header ? "objects" : "arrays"}`,
    );
  }
  if (rows.length === 0) return "";

  const names = header ? [...new Set(rows.flatMap(Object.keys))] : [];
  const cellsOf = (row: Record<string, unknown>) =>
    names.map((name) => Object.hasOwn(row, name) ? row[name] : "");
  const body: string[][] = rows.map((row) =>
    (header ? cellsOf(row) : row).map(toCell)
  );
  const lines = (header ? [names, ...body] : body).map((cells) => {
    const isBlank = cells.every((cell) => !cell.trim());
    return Papa.unparse([cells.map(guard)], {
      delimiter: separator,
      // Also around other separators, at which a spreadsheet might cut.
      quotes: (cell: string) => isBlank || /[,;\t]|^```|^sep=/i.test(cell),
    }) + "\n";
  });

  const text = lines.join("");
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
