// Changes TOML as little as it takes. Where the library fails at a change, or
// gets it wrong, it is led there in easier steps.

import { patch } from "@decimalturn/toml-patch";
import { expectText } from "../../lib/plugin/mod.ts";
import { checkMoved, numberParts } from "../patch/identity.ts";
import { isTable, keysOf, sameValue } from "../patch/same.ts";
import { withLf } from "../patch/text.ts";
import { textOfMoved } from "./keys.ts";
import { withListsArranged } from "./lists.ts";
import { commentsIn, fragileIn } from "./syntax.ts";
import { checkToml, readToml, writeToml } from "./toml_codec.ts";

/** Stands for a list until that is written anew. */
const PLACEHOLDER = "inlay-placeholder-for-a-list";

export function patchToml(input: unknown, given: unknown): string {
  const value = withoutUndefined(given);
  checkToml(value);
  const expected = readToml(writeToml(value));
  return withLf(expectText(input), (typed) => {
    const old = numberParts(readToml(typed));
    const placed = new Set<number | undefined>();
    const result = changed(
      withListsArranged(typed, old, given, placed),
      value,
      expected,
    );
    checkMoved(
      fragileIn(textOfMoved(typed, old, given, placed)),
      fragileIn(result),
    );
    return result;
  });
}

function changed(text: string, value: unknown, expected: unknown): string {
  if (sameValue(readToml(text), expected)) return text;
  for (const prepare of [() => text, withAdditions, withoutChangedLists]) {
    try {
      const result = patch(prepare(text, value), value);
      if (sameValue(readToml(result), expected)) return result;
    } catch {
      // The next way may do.
    }
  }
  throw new Error(
    "this change cannot be made in place; to write the whole entry anew, use set",
  );
}

function withoutUndefined(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutUndefined);
  if (!isTable(value)) return value;
  return Object.fromEntries(
    keysOf(value).map((key) => [key, withoutUndefined(value[key])]),
  );
}

/** The library takes a key that goes and one that comes for a renaming, and may lose its way. */
function withAdditions(text: string, value: unknown): string {
  function joined(old: unknown, now: unknown): unknown {
    if (Array.isArray(old) && Array.isArray(now) && old.length === now.length) {
      return old.map((item, i) => joined(item, now[i]));
    }
    if (!isTable(old) || !isTable(now)) return old;
    const kept = keysOf(old).map((key) => [key, joined(old[key], now[key])]);
    // It also loses its way at a new list of tables, unless the key is there.
    const added = keysOf(now).map((
      key,
    ) => [key, Array.isArray(now[key]) ? [] : now[key]]);
    return Object.fromEntries([...added, ...kept]);
  }
  return patch(text, joined(readToml(text), value));
}

/** The comments that were inside those lists move to the lines above. */
function withoutChangedLists(text: string, value: unknown): string {
  function emptied(old: unknown, now: unknown): unknown {
    if (now === undefined || sameValue(old, now)) return old;
    if (Array.isArray(old)) return PLACEHOLDER;
    if (!isTable(old) || !isTable(now)) return old;
    return Object.fromEntries(
      keysOf(old).map((key) => [key, emptied(old[key], now[key])]),
    );
  }
  const result = patch(text, emptied(readToml(text), value));
  const left = commentsIn(result);
  const lost = commentsIn(text).filter((comment) => !left.includes(comment));
  const line = result.lastIndexOf("\n", result.indexOf(PLACEHOLDER)) + 1;
  return withAdditions(
    result.slice(0, line) + lost.map((comment) => comment + "\n").join("") +
      result.slice(line),
    value,
  );
}
