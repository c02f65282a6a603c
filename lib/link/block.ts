// Inlay's lines in a packed or built script. This is a stored format: every
// later release must find the block that this one writes, and take it out.

import { encodeHex } from "@std/encoding/hex";
import { createHash } from "node:crypto";
import { codeError, lineEndOf, type Script, withLf } from "../code/edits.ts";
import { sectionSpans, withoutSections } from "../code/sections.ts";
import { shellWord, unicodeEscape } from "../error.ts";
import { SOURCE_NAME } from "../shipped/parts/loader.ts";
import { jsonInComment, KEEP_FROM_BIOME } from "../types/block.ts";
import { VERSION } from "../version.ts";
import { brokenType, continued, inPieces } from "./lines.ts";
import type { Used } from "./link.ts";

/** The function that stands in for `import`. */
export const CALL = "$inlay";

const PRETTIER_AND_DENO = "/* prettier-ignore */ /* deno-fmt-ignore */";

/** Keeps formatters off a statement, from its own line. */
export const KEEP_FORMAT = `${PRETTIER_AND_DENO} ${KEEP_FROM_BIOME} `;

/** That, and what earlier releases wrote for it. */
export const FORMAT_MARKS = [KEEP_FORMAT, `${PRETTIER_AND_DENO} `];

const FIRST_LINE =
  /^\/\/ Inlay (\S+), (?:packed|built) by `inlay (pack|build)`.*\r?\n/m;
const END = "// End of Inlay.";
const LAST_LINE = /^\/\/ End of Inlay\.[ \t]*(\r?\n|$)/m;
const SECTION_BELOW = " Its entries are at its end.";
/** A call of the block's function, or the start of a shell header. */
const NEEDS_BLOCK = /\bawait \$inlay\(|^#!\/bin\/sh\r?\n':'/;
const NOTICE = "// Licence: ";
const SPELLINGS = "// For `inlay unpack`: ";
const DIGEST = "// SHA-256 of the lines above: ";
const NO_LINT = "// deno-lint-ignore no-explicit-any";
const NO_CHECK = "// @ts-ignore: Inlay need not be installed";
const OWN_LINES = [
  NOTICE,
  SPELLINGS,
  DIGEST,
  NO_LINT,
  NO_CHECK,
  PRETTIER_AND_DENO,
  "/** @type",
];

/** A later line of a type; see `brokenType`. */
const GOES_ON = /^ \S|^}$/;

/** What goes into a packed script's block. */
export interface Contents {
  /** An expression that gives `$inlay`. */
  call: string;
  used: Used;
  /** For TypeScript: the namespace of `types.ts`, then the script's names for what is in it. Each statement is a list of lines. */
  types?: string[][];
  notices: string[];
  spellings: Record<string, string>;
}

export function writeBlock(contents: Contents): string[] {
  const { notices, spellings } = contents;
  const hasSpellings = Object.keys(spellings).length > 0;
  return sealed([
    `// Inlay ${VERSION}, packed by \`inlay pack\`. To take it out: \`inlay unpack\`.`,
    ...notices.map((notice) => NOTICE + notice),
    ...hasSpellings
      ? inPieces(jsonInComment(spellings)).map((piece) => SPELLINGS + piece)
      : [],
    ...declareCall(contents),
  ]);
}

/** The first line of a built script's block. It tells `check` whether a section must follow. */
export function builtLine(hasSection: boolean): string {
  const line =
    `// Inlay ${VERSION}, built by \`inlay build\`. To read all of it: \`inlay unpack\`. To change it, build its source again.`;
  return hasSection ? line + SECTION_BELOW : line;
}

/** For a script in which no whole section was found: whether it is a packed or built one that lacks its end. */
export function isCutOff(text: string): boolean {
  const first = FIRST_LINE.exec(text);
  if (!first) {
    return NEEDS_BLOCK.test(text) && !text.includes(`function ${CALL}`);
  }
  const last = LAST_LINE.exec(text.slice(first.index));
  if (!last) return true;
  const rest = text.slice(first.index + last.index + last[0].length).trim();
  // The author of a packed script may have left its section open.
  if (/^\/\*/.test(rest)) return isBuilt(text) && !rest.includes("*/");
  return first[0].includes(SECTION_BELOW) && rest.length < 2;
}

export function isBuilt(text: string): boolean {
  return FIRST_LINE.exec(text)?.[2] === "build";
}

/** A block's lines, with the two that end it. */
export function sealed(lines: string[]): string[] {
  return [...lines, digestLine(lines.join("\n") + "\n"), END];
}

function digestLine(text: string): string {
  return DIGEST + encodeHex(createHash("sha256").update(text).digest());
}

/**
 * A function, because that is there before the first line runs. Its code is a
 * string, which the runtime need not transpile, and linters leave alone.
 */
function declareCall({ call, used, types }: Contents): string[] {
  const ids = [...used.keys()].map((each) => JSON.stringify(each));
  const signature = `<Id extends ${ids.join(" | ")}>(id: Id)`;
  const resultOf = (modules: string[]) =>
    `Promise<{ ${
      modules.map((type, i) => `${ids[i]}: ${type}`).join("; ")
    } }[Id]>`;
  const body = `{ return (Object(${CALL}).link ??= ${
    functionOf(`"use strict";return ${call}`, continued)
  }())(id); }`;

  if (types) {
    const modules = [...used.values()].map(({ names }) =>
      `{ ${
        [...names].sort().map((name) => `${name}: typeof $Inlay.${name}`).join(
          "; ",
        )
      } }`
    );
    return [
      ...types.flatMap((statement) =>
        [KEEP_FORMAT + statement[0], ...statement.slice(1)].flatMap(brokenType)
          .flatMap((line) => /\bany\b/.test(line) ? [NO_LINT, line] : [line])
      ),
      brokenType(
        `${KEEP_FORMAT}function ${CALL}${signature}: ${resultOf(modules)}`,
      ).join("\n") + ` ${body}`,
    ];
  }
  return [
    // Deno finds only the first import of a JSDoc comment, so each gets its own.
    ...ids.flatMap((
      id,
      i,
    ) => [NO_CHECK, `/** @typedef {typeof import(${id})} ${CALL}${i} */`]),
    ...brokenType(
      `/** @type {${signature} => ${resultOf(ids.map((_, i) => CALL + i))}} */`,
    ),
    `${KEEP_FORMAT}function ${CALL}(id) ${body}`,
  ];
}

/**
 * An expression for a function with this body. It holds no comment opener, which
 * would keep the reader off its quick path, and no link for a tool to follow.
 */
export function functionOf(
  body: string,
  layOut = (escaped: string) => escaped,
): string {
  const escaped = (body + SOURCE_NAME).replace(/[\\']/g, "\\$&").replaceAll(
    "\n",
    "\\n",
  )
    .replace(
      /[^ -~]|(?<=\/)\*|(?<=<)\/(?=script)|s(?=ourceURL=)/gi,
      unicodeEscape,
    );
  return `Function('${layOut(escaped)}')`;
}

/** Puts lines above a section that ends the script, else at its end. No code moves. */
export function insertLines(script: Script, lines: string[]): string {
  const { text } = script;
  const eol = lineEndOf(text);
  const block = lines.join("\n").replaceAll("\n", eol);
  const [start, end] = sectionSpans(script).at(-1) ?? [0, 0];
  if (text[start - 1] === "\n" && text.slice(end).trim() === "") {
    return text.slice(0, start) + block + eol + text.slice(start);
  }
  return text.endsWith("\n") ? text + block + eol : text + eol + block;
}

/** A block in a script. */
export interface Block {
  start: number;
  end: number;
  /** The release and the command that wrote it. */
  version: string;
  command: string;
  spellings: Record<string, string>;
}

/** Finds the block. It refuses one of this release whose lines were altered. */
export function findBlock(script: Script): Block | undefined {
  if (!FIRST_LINE.test(script.text)) return undefined;
  // An entry may be a packed script in its turn.
  const code = withoutSections(script);
  const first = FIRST_LINE.exec(code);
  if (!first) return undefined;
  const { index: start, 1: version, 2: command } = first;
  const file = shellWord(script.file);
  const cure = command === "build"
    ? "build it again"
    : `delete Inlay's lines by hand, and run: inlay pack ${file} -o ${file}`;

  const body = start + first[0].length;
  const last = LAST_LINE.exec(code.slice(body));
  if (!last) {
    throw codeError(
      script,
      start,
      `starts Inlay's part, which has no end; ${cure}`,
    );
  }

  const spellings = command === "pack"
    ? spellingsIn(script, body, code.slice(body, body + last.index), cure)
    : {};
  if (
    version === VERSION &&
    !isSealed(withLf(script.text.slice(start, body + last.index)))
  ) {
    throw codeError(
      script,
      start,
      `starts Inlay's lines, which were altered; move out what is yours, then ${cure}`,
    );
  }
  return {
    start,
    end: body + last.index + last[0].length,
    version,
    command,
    spellings,
  };
}

/** Reads the lines of a packed script's block, which start at `offset`. It refuses one that is the author's. */
function spellingsIn(
  script: Script,
  offset: number,
  lines: string,
  cure: string,
): Record<string, string> {
  let json = "";
  let jsonAt = 0;
  for (const { 0: typed, index } of lines.matchAll(/(?:.*\\\r?\n)*.+/g)) {
    const line = typed.trimStart();
    if (
      line && !GOES_ON.test(typed) &&
      !OWN_LINES.some((start) => line.startsWith(start))
    ) {
      throw codeError(
        script,
        offset + index,
        `is inside Inlay's part, and would be lost; move it out, or ${cure}`,
      );
    }
    if (line.startsWith(SPELLINGS)) {
      json += line.slice(SPELLINGS.length);
      jsonAt ||= offset + index;
    }
  }
  try {
    return JSON.parse(json || "{}");
  } catch {
    throw codeError(script, jsonAt, `is damaged; ${cure}`);
  }
}

function isSealed(lines: string): boolean {
  const above = lines.slice(0, lines.lastIndexOf("\n", lines.length - 2) + 1);
  return lines === `${above}${digestLine(above)}\n`;
}
