// The ways in which a secret may be written.

import { toBytes } from "../../format/text.ts";
import { toBinary } from "../store/binary.ts";

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** No letter or digit before it, unless that ends an escape such as `%3D` or `\n`. */
const WORD_START = String
  .raw`(?:(?<![A-Za-z\d])|(?<=%[\dA-Fa-f]{2}|\\[nrt]|\\u[\dA-Fa-f]{4}))`;

/** A pattern for a secret where it is a word of its own: `test`, but not in `latest`. */
export function asWord(secret: string): string {
  return `${WORD_START}${spellings(secret)}(?![A-Za-z\\d])`;
}

/** A pattern for text as it is, URL-encoded once or twice, or escaped for JSON or HTML. */
export function spellings(text: string): string {
  const literal = (text: string) =>
    text.replace(/[^\w ]/g, (char) => "\\u" + hex(char.charCodeAt(0), 4));
  const anyCase = (digits: string) =>
    digits.replace(/[a-f]/g, (char) => `[${char}${char.toUpperCase()}]`);
  return Array.from(text, (char) => {
    const bytes = toBytes(char);
    const forms = new Set([
      Array.from(bytes, (byte) => `%(?:25)?${anyCase(hex(byte, 2))}`).join(""),
      char.split("").map((unit) =>
        `\\\\u${anyCase(hex(unit.charCodeAt(0), 4))}`
      ).join(""),
      ...[
        ENTITIES[char] ?? char,
        char === "/" ? "\\/" : JSON.stringify(char).slice(1, -1),
        char === " " ? "+" : toBinary(bytes),
        char,
      ].map(literal),
    ]);
    return `(?:${[...forms].join("|")})`;
  }).join("");
}

function hex(code: number, width: number): string {
  return code.toString(16).padStart(width, "0");
}

export function decode(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
