import { Chain } from "../../chain/chain.ts";
import { decodeEntry } from "../../chain/decode.ts";
import { InlayError, printable } from "../../error.ts";
import type { Entry, Layout } from "../../format/layout.ts";
import { holderOf, isLink, targetOf } from "../../format/link.ts";
import { type Command, flag, type Flags, UsageError } from "../command.ts";
import { readLayout } from "../open.ts";
import { count, print, say } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT [-l] [--json]",
  summary: "List the entries",
  arity: [1, 1],
  options: {
    long: {
      ...flag(
        "give each entry's size, stored size and attributes, and a total",
      ),
      short: "l",
    },
    json: flag("give each entry's size, line and attributes too"),
  },
  run,
};

interface Row {
  entry: Entry;
  /** Null if it cannot be read. */
  size: number | null;
  link?: string;
}

async function run(
  [script]: string[],
  { long, json }: Flags,
): Promise<number | void> {
  if (long && json) throw new UsageError("pass -l or --json, not both");
  const layout = await readLayout(script);
  if (!long && !json) return print([...layout.entries.keys()]);

  const chain = await Chain.of();
  const rows = [...layout.entries.values()].map((entry) => {
    const row: Row = { entry, size: null };
    try {
      row.link = targetOf(layout, entry);
      // In a total, a file must not count again for each link to it.
      row.size = long && isLink(entry)
        ? 0
        : decodeEntry(layout, holderOf(layout, entry), chain).length;
    } catch (error) {
      if (!(error instanceof InlayError)) throw error;
      say(`inlay: ${error.message}`);
    }
    return row;
  });
  print(long ? asTable(rows) : asJson(rows, layout));
  return rows.some(({ size }) => size === null) ? 1 : 0;
}

function asJson(rows: Row[], { source }: Layout): string[] {
  const stats = rows.map((
    { entry: { name, attributes, start }, size, link },
  ) => (
    {
      name,
      size,
      line: source.lineAt(start),
      attributes,
      origin: "embedded",
      link,
    }
  ));
  return JSON.stringify(stats, null, 2).split("\n");
}

function asTable(rows: Row[]): string[] {
  const storedSize = ({ entry }: Row) => entry.end - entry.body;
  const total = (of: (row: Row) => number) =>
    rows.reduce((sum, row) => sum + of(row), 0);
  const table = [
    ["Size", "Stored", "Attributes", "Name"],
    ...rows.map((row) => [
      row.size ?? "?",
      storedSize(row),
      printable(row.entry.attributes.join(",")) || "-",
      row.entry.name + (row.link ? ` -> ${row.link}` : ""),
    ]),
    [
      total(({ size }) => size ?? 0),
      total(storedSize),
      "",
      `total of ${count(rows.length)}`,
    ],
  ].map((cells) => cells.map(String));
  const [sizes, stored, attributes] = [0, 1, 2].map((i) =>
    table.reduce((most, cells) => Math.max(most, cells[i].length), 0)
  );
  return table.map((cells) =>
    [
      cells[0].padStart(sizes),
      cells[1].padStart(stored),
      cells[2].padEnd(attributes),
      cells[3],
    ].join("  ")
  );
}
