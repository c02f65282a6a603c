import type { HeaderFinder } from "../layout.ts";
import { isValidName } from "../read_entry.ts";
import type { Source } from "../source.ts";

/** Finds headers that are lines matching `pattern`, whose group 1 is the name. */
export function patternHeaders(pattern: RegExp): HeaderFinder {
  // A global or sticky pattern would carry its position from line to line.
  const line = new RegExp(pattern, pattern.flags.replace(/[gy]/g, ""));
  return function* (source, start, end) {
    for (let body = start; start < end; start = body) {
      body = source.nextLine(start);
      const match = line.exec(source.text(start, body).replace(/\r?\n$/, ""));
      if (!match) continue;
      const name = checkName(source, start, match[1]?.trim() ?? "");
      yield { name, attributes: [], start, body };
    }
  };
}

/** Returns the name of the header at `offset`, unless the format forbids it. */
export function checkName(
  source: Source,
  offset: number,
  name: string,
): string {
  if (isValidName(name) && !name.includes("\ufffd")) return name;
  throw source.error(
    "DAMAGED_SECTION",
    offset,
    "has a header whose name is missing, or is not UTF-8 text without control characters",
  );
}
