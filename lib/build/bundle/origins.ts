// Lets a trace lead to the source. A frame gives only a line of the bundle, so each
// statement of the author's starts a line there, with a comment that says where it is from.

import type { SourceMapMappings } from "@jridgewell/sourcemap-codec";
import ts from "typescript";
import type { Edit } from "../../code/edits.ts";
import { type Code, findAll } from "../../code/parse.ts";
import { unicodeEscape } from "../../error.ts";
import type { Bundled } from "./bundled.ts";

/** esbuild breaks lines at any token. Those of one source line are joined again, up to this length. */
const LONGEST_JOINED = 300;

/** `printed` is the text whose lines the map counts. `sources` has the module for each of its sources. */
export function originMarks(
  { tree }: Code,
  printed: string,
  segments: SourceMapMappings,
  sources: (Bundled | undefined)[],
): Edit[] {
  const origins = originsByOffset(printed, segments, sources);
  // The map also has the lines that start inside a string, where no node does.
  const startOf = ({ pos }: ts.Node) =>
    /[ \n]/.test(printed[pos]) ? pos + 1 : pos;
  const edits: Edit[] = [];
  let last = { at: -1, origin: "" };
  let seen = -1;
  for (
    const node of findAll(
      tree,
      (node) => node !== tree && origins.has(startOf(node)),
    )
  ) {
    const at = startOf(node);
    // The outermost of the nodes that start here has had its turn.
    if (at === seen) continue;
    seen = at;
    const origin = origins.get(at)!;
    const startsLine = printed[at - 1] === "\n";
    if (origin !== last.origin && (startsLine || mayStartLine(node))) {
      const comment = `/*${
        origin.replace(/[^ -~]|[*#=]|@(?=__)/g, unicodeEscape)
      }*/`;
      edits.push({
        start: at,
        end: at,
        text: startsLine ? comment : `\n${comment}`,
      });
      last = { at, origin };
    } else if (startsLine && at - last.at < LONGEST_JOINED) {
      const text = /[(,;{[]/.test(printed[at - 2]) ? "" : " ";
      edits.push({ start: at - 1, end: at, text });
    }
  }
  return edits;
}

/** A package's code is not broken into lines, so it is only named, where each module starts. */
function originsByOffset(
  printed: string,
  segments: SourceMapMappings,
  sources: (Bundled | undefined)[],
): Map<number, string> {
  const origins = new Map<number, string>();
  let rowStart = 0;
  let previous: Bundled | undefined;
  for (const row of segments) {
    for (const [column, source, line] of row) {
      const module = sources[source!];
      if (module && !module.package) {
        const typed = module.sourceLines?.[line!] ?? line!;
        // The map leaves out what esbuild puts before a call of an imported function.
        const added = printed.startsWith("(0,", rowStart + column - 3) ? 3 : 0;
        origins.set(rowStart + column - added, `${module.id}:${typed + 1}`);
      } else if (module && module !== previous) {
        origins.set(rowStart + column, module.package!.label);
      }
      previous = module;
    }
    rowStart = printed.indexOf("\n", rowStart) + 1;
  }
  return origins;
}

/** A line end before one of these changes no meaning. */
function mayStartLine(node: ts.Node): boolean {
  const { parent } = node;
  return (ts.isStatement(node) && !ts.isBlock(node)) ||
    (!!parent &&
      (ts.isClassLike(parent) && ts.isClassElement(node) ||
        ts.isObjectLiteralExpression(parent)));
}
