// All that the block of types needs to know of a script's code.

import ts from "typescript";
import { InlayError } from "../../error.ts";
import type { Layout } from "../../format/layout.ts";
import { toBytes } from "../../format/text.ts";
import { findTypes, recalledUsage } from "../../types/block.ts";
import { type Conclusion, UNKNOWN_USAGE } from "../../types/usage.ts";
import { isTypeScript } from "../compile/erase.ts";
import { codeError } from "../edits.ts";
import { type Code, findAll, parseCode } from "../parse.ts";
import { newFilesIn, newFoldersIn } from "./new_files.ts";
import { usageOf } from "./usage.ts";

/** Half-written code must not keep a script from being saved, so its block is believed. */
export function conclude(layout: Layout): Conclusion {
  const { source, sections } = layout;
  const script = {
    file: source.file,
    text: source.text(0, source.bytes.length),
  };
  let code: Code;
  try {
    code = parseCode(script);
  } catch (error) {
    if (!(error instanceof InlayError)) throw error;
    const usage = findTypes(layout) ? recalledUsage(layout) : UNKNOWN_USAGE;
    return {
      usage,
      place: () => {
        throw error;
      },
    };
  }

  const folders = newFoldersIn(code);
  return {
    usage: usageOf(code),
    newFiles: folders.length > 0 ? () => newFilesIn(folders) : undefined,
    place() {
      refuseClash(code);
      // Above the last section, so that no line of code above it moves.
      const opener = source.text(0, sections.at(-1)?.unnamed.start ?? 0).length;
      const isInStatement = code.tree.statements.some((each) =>
        each.getStart() < opener && opener < each.end
      );
      const isFree = !isInStatement && code.text[opener - 1] === "\n";
      return {
        offset: toBytes(isFree ? code.text.slice(0, opener) : code.text).length,
        isTypeScript: isTypeScript(code),
      };
    },
  };
}

function refuseClash(code: Code): void {
  const declared = findAll(code.tree, ts.isIdentifier).find((name) => {
    const { parent } = name;
    const isDeclared = name.text === "Entries" &&
      (parent as ts.NamedDeclaration).name === name;
    const isShared = ts.findAncestor(
      parent,
      (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node),
    );
    return isDeclared && (isShared || parent.parent === code.tree);
  });
  const offset = declared?.getStart() ??
    code.text.search(/@(typedef\b[^@]*\}|import\b[^@]*?) *Entries\b/);
  if (offset < 0) return;
  throw codeError(
    code,
    offset,
    "declares Entries already; remove that, or import it under another name",
  );
}
