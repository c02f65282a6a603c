// Changes the cells, rows and columns that differ, and leaves the rest as typed.

import { align } from "../patch/align.ts";
import { unguard } from "./formula.ts";
import { columnsOf } from "./read.ts";
import { type Dialect, tableOf } from "./rows.ts";
import { type Row, typedCells } from "./split.ts";
import { cellsOf, needsQuotes, writeCell, writeCsv } from "./write.ts";

/** A column to write: its index in the old rows, and in the new. One with neither name nor content is only old. */
interface Column {
  old?: number;
  now?: number;
}

export function patchCsv(
  text: string,
  value: unknown,
  dialect: Dialect,
): string {
  const table = tableOf(text, dialect);
  const { rows, separator, hasQuoting } = table;
  if (rows.length === 0) {
    return text + writeCsv(value, { ...dialect, separator });
  }

  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const eol = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const linesOf = ({ line, height }: Row) =>
    lines.slice(line - 1, line - 1 + height).join("");
  const quotesAll = hasQuoting &&
    rows.every(({ typed }) =>
      typedCells(typed, table).every((cell) => cell[0] === '"')
    );

  const { names, body } = cellsOf(value, dialect.header);
  const oldCells = rows.map(({ cells }) => cells.map(unguard));
  const columns = dialect.header
    ? namedColumns(
      columnsOf(rows[0], oldCells),
      rows[0].cells.length,
      body.length > 0 ? names : undefined,
    )
    : undefined;

  function rewrite(cells: string[], from?: number): string {
    const [, line, end] = /^(.*?)(\r\n?|\n|)$/s.exec(
      from === undefined ? "" : linesOf(rows[from]),
    )!;
    const typed = typedCells(line, table);
    const places: Column[] = columns ??
      cells.map((_, i) => ({ old: i, now: i }));
    const mustQuote = needsQuotes(cells) &&
      !(from !== undefined && oldCells[from].join() === cells.join());
    return places.map(({ old = -1, now = -1 }) => {
      const [was, before = ""] = from === undefined
        ? []
        : [oldCells[from][old], typed[old]];
      const isHeader = dialect.header && from === 0;
      const cell = cells[now] ?? was ?? "";
      if ((isHeader && was !== undefined) || (cell === was && !mustQuote)) {
        return before;
      }
      if (!hasQuoting) return cell;
      const [, blanks] = /^( *)"/.exec(before) ?? [];
      return (blanks ?? "") +
        writeCell(
          cell,
          separator,
          blanks !== undefined || quotesAll || mustQuote,
        );
    }).join(separator) + (end || eol);
  }

  const top = dialect.header ? 1 : 0;
  const inNewOrder = (cells: string[]) =>
    columns
      ? names.map((_, i) =>
        cells[columns.find(({ now }) => now === i)!.old ?? -1]
      )
      : cells;
  const origins = align(oldCells.slice(top).map(inNewOrder), body);
  const written = body.map((cells, i) =>
    rewrite(cells, origins[i] === undefined ? undefined : origins[i] + top)
  );

  // An empty line stays above its row, or above the next one that is kept.
  const endOf = (row?: Row) => row ? row.line - 1 + row.height : 0;
  const gaps = [...rows, undefined].map((row, i) =>
    lines.slice(endOf(rows[i - 1]), row && row.line - 1).join("")
  );
  const opening = gaps.splice(0, 1, "")[0];
  const kept = new Set(origins);
  for (let i = top; i < rows.length; i++) {
    if (!kept.has(i - top)) gaps[i + 1] ||= gaps[i];
  }
  const result = [
    opening,
    dialect.header ? rewrite(names, 0) : "",
    ...written.map((row, i) =>
      (origins[i] === undefined ? "" : gaps[origins[i] + top]) + row
    ),
    gaps.at(-1),
  ].join("");
  return /[\r\n]$/.test(text) ? result : result.replace(/(\r\n?|\n)$/, "");
}

/** The old columns that stay, then the new. With no rows to tell, all stay. */
function namedColumns(
  had: [name: string, index: number][],
  width: number,
  names?: string[],
): Column[] {
  const nameAt = new Map(had.map(([name, index]) => [index, name]));
  const kept = Array.from({ length: width }, (_, old): Column[] => {
    if (!names || !nameAt.has(old)) return [{ old }];
    const now = names.indexOf(nameAt.get(old)!);
    return now < 0 ? [] : [{ old, now }];
  }).flat();
  const added = (names ?? []).flatMap((name, now) =>
    had.some(([each]) => each === name) ? [] : { now }
  );
  return [...kept, ...added];
}
