// From YAML text to a value, with the parser's faults in our words.

import type { YAMLError } from "yaml";
import { InlayError, lineOf } from "../../lib/plugin/mod.ts";
import { measure, tooDeep } from "../common/depth.ts";
import { syntaxFault } from "../common/fault.ts";
import { parse } from "./parse.ts";
import { toValue, type ValueOptions } from "./value.ts";

/** Defined by the build; see `withoutEnvironment`. */
declare const IS_BUILT: true | undefined;

export function readYaml(typed: string, options: ValueOptions): unknown {
  // YAML ends a line at a lone CR too, but the parser does not.
  const text = typed.replace(/\r(?!\n)/g, "\n");
  try {
    const [document, second] = withoutEnvironment(() => parse(text));
    if (document.errors.length > 0) throw yamlFault(text, document.errors[0]);
    if (second) {
      throw new InlayError(
        "INVALID_CONTENT",
        "starts a second YAML document; an entry holds one, so give each its own",
        { line: lineOf(text, second.range![0]) },
      );
    }
    const value = toValue(text, document.contents, options);
    measure(value);
    return value;
  } catch (error) {
    throw error instanceof RangeError ? tooDeep() : error;
  }
}

/**
 * The parser's build for Node reads debugging variables at every token, for
 * which Deno would ask permission. Inlay's package holds its other build.
 */
export function withoutEnvironment<T>(work: () => T): T {
  if (typeof IS_BUILT !== "undefined") return work();
  const { env } = globalThis.process;
  globalThis.process.env = {};
  try {
    return work();
  } finally {
    globalThis.process.env = env;
  }
}

function yamlFault(
  text: string,
  { code, message, pos }: YAMLError,
): InlayError {
  // A fault at the end is put on the line after the last, which is not the entry's.
  const line = lineOf(text, Math.min(pos[0], text.trimEnd().length));
  if (code === "RESOURCE_EXHAUSTION") return tooDeep(line);
  const why = code === "TAB_AS_INDENT"
    ? "it is indented with a tab; use spaces"
    : message;
  return syntaxFault(text, line, `is not valid YAML: ${why}`);
}
