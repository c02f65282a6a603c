// What `build` tells of its result.

import type { Built } from "../../build/findings.ts";
import { mayHoldSecrets } from "../../ignore/secrets.ts";
import { count, kilobytes } from "./terminal.ts";
import { forCommand } from "./wording.ts";

const MOST_LISTED = 20;
const MOST_WARNINGS = 5;

export function reportOf({ contents, modules, notes }: Built): string[] {
  const sorted = [...contents].sort(([, a], [, b]) => b - a);
  const [rows, rest] = [
    sorted.slice(0, MOST_LISTED),
    sorted.slice(MOST_LISTED),
  ];
  if (rest.length > 0) {
    rows.push([
      `${rest.length} more`,
      rest.reduce((sum, [, size]) => sum + size, 0),
    ]);
  }
  return [
    "      Size  What it holds, before compression",
    ...rows.map(([what, size]) => `${kilobytes(size).padStart(10)}  ${what}`),
    ...modules.flatMap(({ file, builtIn, notes }) => [
      ...builtIn.length > 0
        ? [
          `${file}: ${
            count(builtIn.length, "override", "overrides")
          } built in.`,
        ]
        : [],
      ...builtIn.filter(({ name, bytes }) => mayHoldSecrets(name, bytes)).map((
        { name },
      ) =>
        `Warning: ${name} may hold secrets, which anyone with the script can read; move it out of the override folder`
      ),
      ...new Set(notes.map(forCommand)),
    ]),
    ...notes,
  ];
}

/** Empty for code that a bundle holds rightly. */
export function verdictOf(warnings: string[], wayOut: string[]): string[] {
  if (warnings.length === 0) return [];
  const more = warnings.length - MOST_WARNINGS;
  return [
    "",
    "Warning: this code depends on being files, so the result may not work:",
    ...warnings.slice(0, MOST_WARNINGS).map((each) => `  ${each}`),
    ...more > 0 ? [`  and ${count(more, "more place", "more places")}`] : [],
    ...wayOut,
  ];
}
