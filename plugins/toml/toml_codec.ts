// What `toml()` loads when a script uses it.

import { parse, stringify, TomlError } from "smol-toml";
import { checkWritable, MAX_DEPTH, measure, tooDeep } from "../shared/depth.ts";
import { syntaxFault } from "../shared/fault.ts";

export function readToml(text: string): unknown {
  try {
    // A string of several lines would keep the CR of a file saved on Windows.
    const value = parse(text.replaceAll("\r\n", "\n"), { maxDepth: MAX_DEPTH });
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

export function writeToml(value: unknown): string {
  checkWritable(
    value,
    "TOML",
    (each) => each === null || each instanceof Uint8Array,
  );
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
