// Inlay's lines in a built script: what is in it, under which terms, and the code.

import { unicodeEscape } from "../../error.ts";
import { HAZARDS } from "../../format/hazards.ts";
import { CALL, functionOf, KEEP_FORMAT, sealed } from "../../pack/block.ts";
import { VERSION } from "../../version.ts";
import type { Package } from "./places.ts";

export interface Contents {
  /** The body of a function that takes `Main`, of `runtime/start.ts`, and gives `$inlay`. */
  program: string;
  packages: Package[];
  /** Inlay's own notices, and the comments of the modules that ask to be kept. */
  notices: string[];
  comments: string[];
  externals: string[];
  /** The script's exports and their variables, if a module imports it. */
  exports: Map<string, string>;
  /** Statements that the script's code needs. */
  declarations: string[];
}

export function writeBlock(contents: Contents): string[] {
  const {
    program,
    packages,
    notices,
    comments,
    externals,
    exports,
    declarations,
  } = contents;
  const literal = (text: string) => JSON.stringify(text);
  const main = [
    `call: ${CALL}`,
    "meta: import.meta",
    "import: (id, options) => import(id, options)",
    `externals: { ${
      externals.map((each) =>
        `${literal(each)}: () => import(${literal(each)})`
      ).join(", ")
    } }`,
    `exports: { ${
      [...exports].map(([name, local]) =>
        `get ${literal(name)}() { return ${local}; }`
      ).join(", ")
    } }`,
  ];
  const prose = [
    ...packages.map(({ label, licence }) =>
      `Package: ${label}${licence && `, ${licence}`}`
    ),
    ...notices.map((notice) => `Licence: ${notice}`),
    ...licenceTexts(packages),
    ...comments.flatMap((comment) => ["", ...linesOf(comment)]),
  ];
  return sealed([
    `// Inlay ${VERSION}, built by \`inlay build\`. To change this file, build its source again.`,
    ...prose.map(asComment),
    ...declarations.map((line) => KEEP_FORMAT + line),
    `${KEEP_FORMAT}function ${CALL}(id) { return (${CALL}.link ??= ${
      functionOf(program)
    }({ ${main.join(", ")} }))(id); }`,
  ]);
}

/** Many packages differ only in their copyright lines, so the terms stand once for all of them. */
function licenceTexts(packages: Package[]): string[] {
  const groups = new Map<string, { holders: string[]; terms: string[] }>();
  for (const { label, notices } of packages) {
    for (const lines of notices.map(linesOf)) {
      const start = lines.findIndex((line) =>
        /^\W*(Permission (is|to)|Redistribution and use)/.test(line)
      );
      const [head, terms] = [
        lines.slice(0, Math.max(0, start)),
        lines.slice(Math.max(0, start)),
      ];
      const key = terms.join(" ").replace(/\s+/g, " ");
      if (!groups.has(key)) groups.set(key, { holders: [], terms });
      groups.get(key)!.holders.push(
        [`${label}:`, ...head].join(" ").replace(/\s+/g, " "),
      );
    }
  }
  return [...groups.values()].flatMap((
    { holders, terms },
  ) => ["", ...holders, ...terms]);
}

function linesOf(text: string): string[] {
  return text.trim().split(/\r\n?|\n/);
}

const UNSAFE = new RegExp(
  [
    /(?<=\/)\*|(?<=\*)\/|E(?=nd of Inlay)/,
    ...HAZARDS.map(({ pattern }) => pattern),
  ].map(({ source }) => source).join("|"),
  "g",
);

/** Other people's text as a line that no runtime or tool takes for more. */
function asComment(line: string): string {
  return `// ${line}`.trimEnd().replace(
    UNSAFE,
    (unsafe) => unicodeEscape(unsafe) + unsafe.slice(1),
  );
}
