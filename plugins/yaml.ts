import { expectText, InlayError, type Plugin } from "../lib/plugin/mod.ts";
import { MAX_DEPTH, tooDeep } from "./shared/depth.ts";

/** Parses `.yaml` and `.yml` entries, and writes them with sorted keys. */
export function yaml(): Plugin {
  return async (host) => {
    const { parse, stringify } = await import("@std/yaml");
    host.addFormat(["yaml", "yml"], {
      read(value) {
        const text = expectText(value);
        try {
          const parsed = parse(text);
          heightOf(parsed, new Map());
          return parsed;
        } catch (error) {
          throw yamlFault(error, text);
        }
      },
      write(value) {
        heightOf(value, new Map());
        return stringify(value, { sortKeys: true, useAnchors: false });
      },
    });
  };
}

/** Refuses a value that nests past the limit. Each alias is measured once. */
function heightOf(
  value: unknown,
  known: Map<object, number>,
  depth = 0,
): number {
  if (typeof value !== "object" || value === null) return 0;
  let height = known.get(value) ?? 1;
  if (!known.has(value) && depth < MAX_DEPTH) {
    for (const child of Object.values(value)) {
      height = Math.max(height, 1 + heightOf(child, known, depth + 1));
    }
    known.set(value, height);
  }
  if (depth + height > MAX_DEPTH) throw tooDeep();
  return height;
}

function yamlFault(error: unknown, text: string): InlayError {
  if (error instanceof InlayError) return error;
  // The parser recurses, so the stack ends far deeper nesting first.
  if (error instanceof RangeError) return tooDeep();
  const [, why, line] = /^(.*?)(?: at line (\d+), column \d+|$)/s
    .exec((error as Error).message)!;
  // A fault at the end is put on the line after the last, which is not the entry's.
  const last = text.trimEnd().split("\n").length;
  return new InlayError("INVALID_CONTENT", `is not valid YAML: ${why}`, {
    line: line ? Math.min(Number(line), last) : undefined,
  });
}
