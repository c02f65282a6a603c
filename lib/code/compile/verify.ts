// A second opinion, from a parser that shares no code with the compiler.

import { parse, type ParserPlugin } from "@babel/parser";
import { messageOf } from "../../error.ts";

const PLUGINS: ParserPlugin[] = [
  "jsx",
  "decorators",
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "sourcePhaseImports",
];

/** What tells how code was typed, and not what it means. */
const SPELLING = ["start", "end", "loc", "extra", "interpreter", "sourceType"];

function treeOf(javascript: string, format?: "module"): unknown {
  return parse(javascript.replace(/^\ufeff/, ""), {
    sourceType: format ?? "unambiguous",
    allowReturnOutsideFunction: !format,
    attachComment: false,
    plugins: PLUGINS,
  }).program;
}

/** Where and why JavaScript does not parse, if it does not. */
export function faultIn(
  javascript: string,
  format?: "module",
): { offset: number; why: string } | undefined {
  try {
    treeOf(javascript, format);
  } catch (error) {
    const offset = (error as { pos?: number }).pos ?? 0;
    return { offset, why: messageOf(error).replace(/ \(\d+:\d+\)$/, "") };
  }
}

/** Whether two texts parse, and to the same program. */
export function isSameProgram(a: string, b: string): boolean {
  const meaningOf = (javascript: string) =>
    JSON.stringify(treeOf(javascript), (key, value) => {
      if (value === null || SPELLING.includes(key)) return undefined;
      return Array.isArray(value) ? value.filter(doesSomething) : value;
    });
  try {
    return meaningOf(a) === meaningOf(b);
  } catch {
    return false;
  }
}

interface Statement {
  type: string;
  declaration?: unknown;
  source?: unknown;
  specifiers?: unknown[];
}

/** False for a lone semicolon, and for `export {}`. */
function doesSomething(node: Statement | null): boolean {
  if (node?.type !== "ExportNamedDeclaration") {
    return node?.type !== "EmptyStatement";
  }
  return Boolean(node.declaration || node.source || node.specifiers!.length);
}
