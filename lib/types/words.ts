// A script's code as rough tokens. It must do for code that is half written,
// and it loads far sooner than a parser would.

import type { Layout } from "../format/layout.ts";

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'/;
const TEMPLATE = /`[^`\\]*(?:\\[^][^`\\]*)*`/;
const REG_EXP = /\/(?<=[(,=:[!&|?] ?\/)(?:\[[^\]\n]*\]|\\.|[^/\\[\n])+\//;
const WORD = /[\w$\x80-\uffff]+/;
const TOKEN = new RegExp(
  [COMMENT, STRING, TEMPLATE, REG_EXP, WORD, /\S/].map(({ source }) => source)
    .join("|"),
  "g",
);

/** The stretches of a script that are no section, as byte offsets. */
export function codeSpans(
  { source, sections }: Layout,
): [start: number, end: number][] {
  const spans: [number, number][] = [];
  let start = 0;
  for (const { unnamed, end } of sections) {
    spans.push([start, unnamed.start]);
    start = end + source.text(end, source.nextLine(end)).indexOf("*/") + 2;
  }
  return [...spans, [start, source.bytes.length]];
}

/** The tokens of code, without its comments. */
export function wordsOf(code: string): string[] {
  return (code.replaceAll("\ufeff", "").match(TOKEN) ?? []).filter((word) =>
    !/^\/[/*]/.test(word)
  );
}

/** The comma-separated items in the brackets that open at `start`. */
export function itemsAt(words: string[], start: number): string[][] {
  const items: string[][] = [[]];
  let depth = 0;
  for (const word of words.slice(start + 1)) {
    if (["(", "[", "{"].includes(word)) depth++;
    if ([")", "]", "}"].includes(word) && --depth < 0) break;
    if (word === "," && depth === 0) items.push([]);
    else items.at(-1)!.push(word);
  }
  return items.filter(({ length }) => length > 0);
}

/** The value of a literal made of strings, booleans, arrays and objects. Else undefined. */
export function literalOf(words: string[]): unknown {
  const json = words.map((word, i) => {
    if (word === "," && /^[\]}]$/.test(words[i + 1])) return "";
    if (/^['`]/.test(word) && !word.includes("${")) {
      return `"${word.slice(1, -1)}"`;
    }
    return words[i + 1] === ":" && /^\w+$/.test(word) ? `"${word}"` : word;
  });
  try {
    return JSON.parse(json.join(""));
  } catch {
    return undefined;
  }
}
