// What `toml()` loads when a script uses it.

import { parse, stringify, TomlError } from "smol-toml";
import { checkWritable, MAX_DEPTH, measure, tooDeep } from "../common/depth.ts";
import { syntaxFault } from "../common/fault.ts";
import { isOpaque } from "../common/loss.ts";

export function readToml(text: string): unknown {
  try {
    // A string of several lines would keep the CR of a file saved on Windows.
    const lines = text.replace(/\r\n?/g, "\n");
    const value = parse(lines, {
      maxDepth: MAX_DEPTH,
      integersAsBigInt: "asNeeded",
    });
    const spoilt = lines.replace(LATE_IN_MONTH, spoilIfNoDate);
    if (spoilt !== lines) {
      parse(spoilt, { maxDepth: MAX_DEPTH, integersAsBigInt: true });
    }
    measure(value);
    return value;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const [why] = error.message.replace(/^Invalid TOML document: /, "").split(
      "\n",
    );
    const line = Math.min(error.line, text.trimEnd().split("\n").length);
    if (why.includes("nested")) throw tooDeep(line);
    throw syntaxFault(text, line, `is not valid TOML: ${why}`);
  }
}

const LATE_IN_MONTH = /(\d{4})-(\d\d)-(29|3[01])/g;

/** The parser reads 30 February as 1 March, but refuses a month 92, unless it is in a string. */
function spoilIfNoDate(
  date: string,
  year: string,
  month: string,
  day: string,
): string {
  const exists =
    new Date(Date.UTC(+year, +month - 1, +day)).getUTCDate() === +day;
  return exists ? date : `${year}-9${month[1]}-${day}`;
}

export function checkToml(value: unknown): void {
  checkWritable(
    value,
    "TOML",
    (each) =>
      each === null || ArrayBuffer.isView(each) || each instanceof String ||
      isOpaque(each),
  );
}

export function writeToml(value: unknown): string {
  checkToml(value);
  return stringify(sorted(value), { maxDepth: MAX_DEPTH + 1 }).replace(
    /^\n$/,
    "",
  );
}

function sorted(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sorted);
  if (Object(value) !== value || value instanceof Date) return value;
  const table = value as Record<string, unknown>;
  return Object.fromEntries(
    Object.keys(table).sort().map((key) => [key, sorted(table[key])]),
  );
}
