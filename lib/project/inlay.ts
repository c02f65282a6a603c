// Whether an import means Inlay, and which of its entry points.

import { isRemote } from "./read.ts";

const IN_REGISTRY =
  /^(?:npm:\/?|jsr:\/?)?(?:@inlay\/)?inlay(?:@[^/]+)?(\/.+)?$/;

/** Where an entry point lies in the built package, and in the source. */
const IN_BUILD =
  /^(.*\/)(mod|plugin|writer|template|serve|record)(?:\.eager)?\.js$/;
const IN_SOURCE = /^(.*?\/)(?:pkg\/(\w+)|(?:lib\/(\w+)\/)?mod)\.ts$/;

/** Every release marks its errors with this, and its built reader starts with that. */
const BRAND = 'Symbol.for("inlay.error")';
const BUILT_START = /^\/\/ @bun\r?\n\/\/ @ts-self-types="\.\/mod\.d\.ts"/;

/** `inlay` or `inlay/…`, if a specifier is Inlay's name in a registry. */
export function inlayByName(specifier: string): string | undefined {
  const match = IN_REGISTRY.exec(specifier);
  return match ? "inlay" + (match[1] ?? "") : undefined;
}

/**
 * The entry point that a module is, if it lies in a copy of Inlay. `textAt`
 * reads the module, and the file beside it that proves the copy.
 */
export function inlayAt(
  url: string,
  textAt: (url: string) => string | undefined,
): string | undefined {
  const [match, home, name = "mod", folder] = IN_BUILD.exec(url) ??
    IN_SOURCE.exec(url) ?? [];
  // Reading a file on the web may download it.
  if (!match || (isRemote(url) && !/inlay/i.test(home))) return undefined;
  const isBuilt = url.endsWith(".js");
  const proof = textAt(home + (isBuilt ? "mod.js" : "lib/error.ts"));
  const isCopy = proof?.includes(BRAND) &&
    (!isBuilt || BUILT_START.test(proof));
  // With no module there, none of the user's can be replaced.
  const isStandIn = !proof && /\/inlay(@[^/]+)?\/(pkg\/)?$/.test(home) &&
    textAt(url) === undefined;
  if (!isCopy && !isStandIn) return undefined;
  const part = folder ?? name;
  if (!/^(mod|plugin|writer|template|serve|record)$/.test(part)) {
    return undefined;
  }
  return part === "mod" ? "inlay" : `inlay/${part}`;
}
