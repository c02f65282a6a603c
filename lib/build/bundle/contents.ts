// What went into a build.

import { layoutOf } from "../../code/sections.ts";
import type { Script } from "../../code/edits.ts";
import { toBytes } from "../../format/text.ts";
import type { Bundle } from "./bundle.ts";
import type { Place } from "./places.ts";
import { VIRTUAL } from "./virtual.ts";

/** Each package, module and entry with its size before compression, the largest first. */
export function contentsOf(
  main: Script,
  inlaySize: number,
  bundle: Bundle | undefined,
  placeOf: (location: string) => Place,
): [what: string, size: number][] {
  const sizes = new Map<string, number>();
  const add = (what: string, size: number) =>
    size > 0 && sizes.set(what, (sizes.get(what) ?? 0) + size);

  const { source, sections, entries } = layoutOf(main);
  const stored = sections.reduce(
    (sum, { unnamed, end }) => sum + end - unnamed.start,
    0,
  );
  add(main.file, source.bytes.length - stored);
  for (const { name, start, end } of entries.values()) {
    add(`entry ${name}`, end - start);
  }
  add("Inlay", inlaySize);
  for (const [location, size] of bundle?.sizes ?? []) {
    if (VIRTUAL.test(location) || location.endsWith(".inlay.mjs")) continue;
    const place = placeOf(location);
    add(place.package?.label ?? place.id, size);
  }
  for (const module of bundle?.modules ?? []) {
    add(
      `entries of ${module.package?.label ?? module.id}`,
      toBytes(module.section?.trim() ?? "").length,
    );
  }
  return [...sizes].sort(([, a], [, b]) => b - a);
}
