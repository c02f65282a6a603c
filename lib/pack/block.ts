// Inlay's lines in a packed script. This is a stored format: every later
// release must find the block that this one writes, and take it out.

import { unicodeEscape } from "../error.ts";
import { VERSION } from "../version.ts";
import { codeError } from "./tokens.ts";

/** The function that stands in for `import`. */
export const CALL = "$inlay";

/** Keeps formatters off a statement, from its own line. */
export const KEEP_FORMAT = "/* prettier-ignore */ /* deno-fmt-ignore */ ";

const FIRST_LINE = /^\/\/ Inlay \S+, packed by `inlay pack`.*\r?\n/m;
const LAST_LINE = /^\/\/ End of Inlay\.[ \t]*(\r?\n|$)/m;
const NOTICE = "// Licence: ";
const SPELLINGS = "// For `inlay unpack`: ";
const OWN_LINES = [NOTICE, SPELLINGS, KEEP_FORMAT.trim(), "/** @type"];

/** What goes into a block. */
export interface Contents {
  /** The body of a function that gives `$inlay`. */
  program: string;
  specifiers: string[];
  types: string[];
  notices: string[];
  spellings: Record<string, string>;
  isTypeScript: boolean;
}

export function writeBlock(contents: Contents): string[] {
  const { notices, spellings, types } = contents;
  const hasSpellings = Object.keys(spellings).length > 0;
  return [
    `// Inlay ${VERSION}, packed by \`inlay pack\`. To take it out: \`inlay unpack\`.`,
    ...notices.map((notice) => NOTICE + notice),
    ...hasSpellings ? [SPELLINGS + inComment(JSON.stringify(spellings))] : [],
    ...types.map((declaration) => KEEP_FORMAT + declaration),
    ...declareCall(contents),
    "// End of Inlay.",
  ];
}

/**
 * A function, because that is there before the first line runs. Its code is a
 * string, which the runtime need not transpile, and linters leave alone.
 */
function declareCall(
  { program, specifiers, isTypeScript }: Contents,
): string[] {
  const ids = specifiers.map((each) => JSON.stringify(each));
  // Deno finds only the first import of a JSDoc comment, so each gets its own.
  const typedefs = ids.map((id, i) =>
    `/** @typedef {typeof import(${id})} ${CALL}${i} */`
  );
  const modules = ids
    .map((id, i) =>
      `${id}: ${isTypeScript ? `typeof import(${id})` : CALL + i}`
    ).join("; ");
  const signature = `<Id extends ${ids.join(" | ")}>(id: Id)`;
  const result = `Promise<{ ${modules} }[Id]>`;
  const body = `{ return (Object(${CALL}).link ??= Function(${
    stringLiteral(program)
  })())(id); }`;
  return isTypeScript
    ? [`${KEEP_FORMAT}function ${CALL}${signature}: ${result} ${body}`]
    : [
      ...typedefs,
      `/** @type {${signature} => ${result}} */`,
      `${KEEP_FORMAT}function ${CALL}(id) ${body}`,
    ];
}

/** It holds no comment opener, which would keep the reader off its quick path. */
function stringLiteral(text: string): string {
  const escaped = text.replace(/[\\']/g, "\\$&")
    .replace(/[^ -~]|(?<=\/)\*|(?<=<)\/(?=script)/gi, unicodeEscape);
  return `'${escaped}'`;
}

function inComment(json: string): string {
  return json.replace(/[^ -~]|[*@#]/g, unicodeEscape);
}

/** A block in a script. */
export interface Block {
  start: number;
  end: number;
  spellings: Record<string, string>;
}

/** Finds the block. `code` is the script's text with its sections blanked out. */
export function findBlock(file: string, code: string): Block | undefined {
  const first = FIRST_LINE.exec(code);
  if (!first) return undefined;
  const fault = (offset: number, why: string) =>
    codeError({ file, text: code }, offset, why);
  const cure = "delete Inlay's lines by hand, and run the command again";

  const body = first.index + first[0].length;
  const last = LAST_LINE.exec(code.slice(body));
  if (!last) {
    throw fault(first.index, `starts Inlay's part, which has no end; ${cure}`);
  }

  let spellings = {};
  for (
    const { 0: line, index } of code.slice(body, body + last.index).matchAll(
      /\S.*/g,
    )
  ) {
    if (!OWN_LINES.some((start) => line.startsWith(start))) {
      throw fault(
        body + index,
        `is inside Inlay's part, and would be lost; move it out, or ${cure}`,
      );
    }
    try {
      if (line.startsWith(SPELLINGS)) {
        spellings = JSON.parse(line.slice(SPELLINGS.length));
      }
    } catch {
      throw fault(body + index, "is damaged; delete it");
    }
  }
  return {
    start: first.index,
    end: body + last.index + last[0].length,
    spellings,
  };
}
