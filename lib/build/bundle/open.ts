// The code in a plain build, for its recipient to read.

import { Buffer } from "node:buffer";
import { brotliDecompressSync } from "node:zlib";
import ts from "typescript";
import type { Script } from "../../code/edits.ts";
import { findAll, parseLeniently } from "../../code/parse.ts";
import type { Block } from "../../link/block.ts";
import { BUNDLE } from "../../shipped/bundle/start.ts";
import { fromBase85 } from "../../shipped/parts/base85.ts";

/** Two lines, as many as `Function` puts above the code that it is given. */
const ABOVE_BUNDLE =
  `// The bundle, on the lines that a stack trace gives. The nearest comment at or
// above a line names the file and line of the source.
`;

const treeOf = (text: string) => parseLeniently({ file: "", text }, "js").tree;

/** Each file by its name. `name` is the script's. */
export function openBundle(
  script: Script,
  name: string,
  { start, end }: Block,
): Map<string, string> {
  const block = script.text.slice(start, end);
  const files = new Map([[
    name,
    script.text.slice(0, start) + script.text.slice(end),
  ]]);
  files.set(
    "LICENSES.txt",
    block.match(/^\/\/.*/gm)!.slice(1, -2).map((line) => line.slice(3) + "\n")
      .join(""),
  );

  const counts: Record<string, number> = {};
  function add(stem: string, text: string): void {
    const number = counts[stem] = (counts[stem] ?? 0) + 1;
    if (stem === "section") {
      return void files.set(`built/section-${number}.txt`, text);
    }
    const tree = treeOf(text);
    const formatted = ts.createPrinter().printFile(tree);
    if (stem === "bundle") {
      files.set(BUNDLE, ABOVE_BUNDLE + text + "\n");
      return void files.set("built/bundle.formatted.js", formatted);
    }
    files.set(`built/${stem}${number > 1 ? `-${number}` : ""}.js`, formatted);
    findAll(tree, ts.isStringLiteralLike).forEach(({ text }) =>
      addStored(text)
    );
  }

  /** Code is stored in strings: as it is, in base 85, or in base64. */
  function addStored(text: string): void {
    for (
      const decode of [
        fromBase85,
        (text: string) => Buffer.from(text, "base64"),
      ]
    ) {
      const content = text.length > 8 && inflated(() => decode(text));
      if (!content) continue;
      if (content.includes("$inlayLaunch")) return add("bundle", content);
      if (content[0] === "{") {
        return Object.values<string>(JSON.parse(content)).forEach(addStored);
      }
      return add(
        /^\s*\/\*!? __DATA__/.test(content) ? "section" : "inlay",
        content,
      );
    }
    if (/^(\(?function\b|"use strict")/.test(text) && text.length > 40) {
      add("inlay", text[0] === "f" ? `(${text})` : text);
    }
  }
  findAll(treeOf(block), ts.isStringLiteral).forEach(({ text }) =>
    addStored(text)
  );
  return files;
}

function inflated(decode: () => Uint8Array): string | undefined {
  try {
    return brotliDecompressSync(decode()).toString();
  } catch {
    // The string is not Brotli.
  }
}
