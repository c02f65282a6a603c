// What went into a build.

import { basename } from "@std/path";
import type { Script } from "../../code/edits.ts";
import { layoutOf } from "../../code/sections.ts";
import { toBytes } from "../../format/text.ts";
import { addTo } from "../findings.ts";
import type { Bundle } from "./bundle.ts";
import type { Identity } from "./bundled.ts";
import { VIRTUAL } from "./virtual.ts";

/** Each package, module and entry with its size before compression. */
export function contentsOf(
  main: Script,
  inlaySize: number,
  bundle: Bundle | undefined,
  identify: (location: string) => Identity,
): Map<string, number> {
  const sizes = new Map<string, number>();
  const add = (what: string, size: number) => addTo(sizes, what, size);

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
    if (VIRTUAL.test(location) || location.startsWith("<data:")) continue;
    const identity = identify(location);
    if (identity.id === basename(main.file)) continue;
    add(identity.package?.label ?? identity.id, size);
  }
  for (const module of bundle?.modules ?? []) {
    add(
      `entries of ${module.package?.label ?? module.id}`,
      toBytes(module.section?.trim() ?? "").length,
    );
  }
  return sizes;
}
