// The limit on nesting, which every format of nested data keeps.

import { InlayError } from "../../lib/plugin/mod.ts";

export const MAX_DEPTH = 1000;

export function tooDeep(line?: number): InlayError {
  return new InlayError("LIMIT", "nests past the limit of 1,000 levels", {
    line,
  });
}
