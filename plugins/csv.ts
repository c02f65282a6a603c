import { expectText, InlayError, type Plugin } from "../lib/plugin/mod.ts";

/** Options of {@linkcode csv}. */
export interface CsvOptions {
  /** False gives each row as an array, the first too. */
  header?: boolean;
  /** By default the comma, semicolon, tab or bar that the entry uses. */
  separator?: string;
}

/** Parses `.csv` and `.tsv` entries into an object of strings for each row. */
export function csv({ header = true, separator }: CsvOptions = {}): Plugin {
  if (separator !== undefined && !/^[^"\r\n]$/.test(separator)) {
    const why = "separator must be one character, and no quote or line end";
    throw new InlayError("INVALID_ARGUMENT", `Cannot add csv(): ${why}`);
  }
  const dialectOf = (name: string) => ({
    header,
    separator,
    isTsv: /\.tsv$/i.test(name),
  });
  return async (host) => {
    const { patchCsv, readCsv, writeCsv } = await import("./csv/csv_codec.ts");
    host.addFormat(["csv", "tsv"], {
      read: (value, name) => readCsv(expectText(value), dialectOf(name)),
      write: (rows, name) => writeCsv(rows, dialectOf(name)),
      patch: (input, rows, name) =>
        patchCsv(expectText(input), rows, dialectOf(name)),
    });
  };
}
