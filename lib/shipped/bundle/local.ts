import type * as NodeModule from "node:module";
import { builtin, bun } from "../../platform/runtime.ts";

/**
 * Bun downloads a package that is missing, unless a `node_modules` lies above
 * the importer. For such an import, this gives a specifier that only fails.
 */
export function localOnly(specifier: unknown, url: string): unknown {
  const isBare = bun && typeof specifier === "string" &&
    /^(@|[\w-][^:]*$)/.test(specifier) &&
    specifier !== "bun" &&
    !builtin<typeof NodeModule>("node:module").isBuiltin(specifier);
  if (!isBare) return specifier;
  const { existsSync } = builtin<{ existsSync(url: URL): boolean }>("node:fs");
  const isInstalled = url.split("/").some((_, i) =>
    existsSync(new URL(`${"../".repeat(i)}node_modules`, url))
  );
  return isInstalled ? specifier : `./node_modules/${specifier}`;
}
