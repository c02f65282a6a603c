// The calls in a module that may load its own entries.

import { dirname, resolve } from "@std/path";
import ts from "typescript";
import { isImportMeta } from "../imports.ts";
import { inlayExportOf } from "../origin.ts";
import { type Code, findAll } from "../parse.ts";
import { isOwnLocation } from "../paths.ts";
import { evaluate, propertiesOf } from "../values.ts";
import { unwrap } from "../variables.ts";

export interface Load {
  call: ts.CallExpression;
  /** False for a `load` whose script is computed, and so may be another. */
  isOwn: boolean;
  /** Undefined if they are not known, as for a helper that is handed `import.meta`. */
  options?: Map<string, ts.Expression>;
}

export function loadsIn(code: Code): Load[] {
  return findAll(code.tree, ts.isCallExpression).flatMap((call): Load | [] => {
    const [from] = call.arguments;
    if (!from) return [];
    const name = inlayExportOf(code, call.expression);
    if (!name && isImportMeta(unwrap(from))) return { call, isOwn: true };
    if (name !== "load") return [];
    if (isOwnLocation(code, from)) {
      return { call, isOwn: true, options: optionsOf(code, call) };
    }
    // A relative path starts from the working directory, which may be the module's.
    const value = evaluate(code, from)?.value;
    const mayBeOwn = value === undefined ||
      (typeof value === "string" &&
        resolve(dirname(code.location), value) === code.location);
    return mayBeOwn ? { call, isOwn: false } : [];
  });
}

/** Undefined unless the call is of Inlay's `load`, and all its options are known. */
export function optionsOf(
  code: Code,
  call: ts.CallExpression,
): Load["options"] {
  if (inlayExportOf(code, call.expression) !== "load") return undefined;
  const [, given] = call.arguments;
  return given ? propertiesOf(code, given) : new Map();
}
