import { InlayError } from "../../lib/plugin/mod.ts";
import { refuseFence } from "../common/fault.ts";
import { unguard } from "./formula.ts";
import { type Dialect, type Row, rowsOf } from "./rows.ts";

export function readCsv(
  text: string,
  dialect: Dialect,
): string[][] | Record<string, string>[] {
  refuseFence(text);
  const { header } = dialect;
  const rows = rowsOf(text, dialect);
  if (rows.length === 0) return [];
  const unquoted = rows.find(({ hasBadQuote }) => hasBadQuote);
  if (unquoted) {
    throw fault(
      unquoted,
      'has a quote that does not end its cell; write "" for a quote inside one',
    );
  }
  if (header) refuseTitle(rows);
  refuseRagged(rows);

  const table = rows.map(({ cells }) => cells.map(unguard));
  if (!header) return table;
  const columns = columnsOf(rows[0], table);
  return table.slice(1).map((cells) =>
    Object.fromEntries(columns.map(([name, index]) => [name, cells[index]]))
  );
}

function fault({ line }: Row, predicate: string): InlayError {
  return new InlayError("INVALID_CONTENT", predicate, { line });
}

/** A title is one cell at the left, above a fuller row. */
function refuseTitle([first, second]: Row[]): void {
  const filled = ({ cells }: Row) => cells.filter((cell) => cell.trim()).length;
  if (
    second && first.cells[0].trim() && filled(first) === 1 && filled(second) > 1
  ) {
    throw fault(
      first,
      "looks like a title above the header; remove it. If it is the header, name every column, or put quotes around cells that hold a separator",
    );
  }
}

function refuseRagged(rows: Row[]): void {
  const [{ cells: { length }, line }] = rows;
  const ragged = rows.find(({ cells }) => cells.length !== length);
  if (!ragged) return;
  const cure = ragged.cells.length > length
    ? "put quotes around a cell that holds the separator, or remove any lines above the header"
    : "add the missing separators";
  const first = line === 1
    ? "the first row"
    : "the first row that is not empty";
  throw fault(
    ragged,
    `is a ragged row: it has ${ragged.cells.length} cells, and ${first} has ${length}; ${cure}`,
  );
}

/** Each column's name and index. A spreadsheet pads rows with columns of nothing. */
function columnsOf(header: Row, table: string[][]): [string, number][] {
  const columns = new Map<string, number>();
  for (const [index, cell] of table[0].entries()) {
    const name = cell.trim();
    if (!name && table.every((cells) => !cells[index].trim())) continue;
    if (columns.has(name)) {
      throw fault(
        header,
        `repeats the column ${
          JSON.stringify(name)
        }; rename one, or pass csv({ header: false })`,
      );
    }
    columns.set(name, index);
  }
  return [...columns];
}
