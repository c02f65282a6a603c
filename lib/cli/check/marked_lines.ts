// Whether Inlay's lines in a packed or built script are as it wrote them.

import type { Layout } from "../../format/layout.ts";
import { lineOf } from "../../format/text.ts";
import { findBlock } from "../../link/block.ts";
import { VERSION } from "../../version.ts";
import { type Finding, toFinding } from "../../check/finding.ts";

export function markedLinesOf(
  { source }: Layout,
): { findings: Finding[]; isBuilt: boolean } {
  const text = source.text(0, source.bytes.length);
  try {
    const block = findBlock({ file: source.file, text });
    const isBuilt = block?.command === "build";
    if (!block || block.version === VERSION) return { findings: [], isBuilt };
    const message =
      `Inlay ${block.version} wrote these lines. This is Inlay ${VERSION}, so it cannot check whether they were altered`;
    return {
      findings: [{ line: lineOf(text, block.start), message, isWarning: true }],
      isBuilt,
    };
  } catch (error) {
    const { line, message } = toFinding(error);
    const predicate = message.slice(
      message.indexOf(`:${line} `) + `:${line} `.length,
    );
    return {
      findings: [{ line, message: `this line ${predicate}` }],
      isBuilt: /^\/\/ Inlay \S+, built/m.test(text),
    };
  }
}
