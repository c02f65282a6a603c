// A key that is renamed keeps its place, and all the text of its value.

import { isScalar, type Node, type Pair, type YAMLMap } from "yaml";
import { renamesIn } from "../patch/identity.ts";
import type { Slot } from "./places.ts";

/** The new names of a map's plain keys. `meanings` has what each node and key was read as. */
export function renamedKeys(
  { items }: YAMLMap,
  meanings: Map<unknown, unknown>,
  now: Record<string, unknown>,
): Map<string, string> {
  const plain = items.filter((pair) =>
    meanings.has(pair) && isScalar(pair.key) && !pair.key.anchor &&
    !pair.key.tag
  );
  const old = plain.map((
    pair,
  ) => [meanings.get(pair), meanings.get(pair.value)]);
  return renamesIn(Object.fromEntries(old), now);
}

/** `item` is the text of a pair, which starts as it was typed at `place`. */
export function withKey(
  item: string,
  pair: Pair,
  place: Slot,
  key: string,
): string {
  const [start, end] = (pair.key as Node).range!.map((at) => at - place.start);
  return item.slice(0, start) + key + item.slice(end);
}
