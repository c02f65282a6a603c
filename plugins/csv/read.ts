import { refuseFence } from "../common/fault.ts";
import { unguard } from "./formula.ts";
import { type Dialect, fault, tableOf } from "./rows.ts";
import type { Row } from "./split.ts";

export function readCsv(
  text: string,
  dialect: Dialect,
): string[][] | Record<string, string>[] {
  refuseFence(text);
  const { header } = dialect;
  const { rows, separator } = tableOf(text, dialect);
  if (rows.length === 0) return [];
  const unquoted = rows.find(({ hasBadQuote }) => hasBadQuote);
  if (unquoted) {
    throw fault(
      unquoted,
      'has a quote that does not end its cell; write "" for a quote inside one',
    );
  }
  if (separator === "|" && /^[ |:]*-{3}[ |:-]*$/.test(rows[1]?.typed ?? "")) {
    throw fault(
      rows[1],
      "is the rule of a Markdown table; remove it, and the blanks around the cells",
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

/** A title is one cell above a fuller row. A header may leave its first column, the index, unnamed. */
function refuseTitle([first, ...others]: Row[]): void {
  const filled = ({ cells }: Row) =>
    cells.flatMap((cell, index) => cell.trim() ? index : []);
  const [own, ...more] = filled(first);
  if (own === undefined || more.length > 0) return;
  const fuller = others.map(filled).find((indexes) => indexes.length > 1);
  if (!fuller || (fuller.length === 2 && fuller[1] === own)) return;
  throw fault(
    first,
    "looks like a title above the header; remove it. If it is the header, name every column, or put quotes around cells that hold a separator",
  );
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
export function columnsOf(header: Row, table: string[][]): [string, number][] {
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
