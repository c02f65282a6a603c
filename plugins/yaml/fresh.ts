// The text of a value that a patch writes anew, in the manner of its document.

import { isScalar, type Node, type ToStringOptions } from "yaml";
import { isTable } from "../patch/same.ts";
import { roundingGuard } from "../patch/text.ts";
import { Typed } from "./typed.ts";
import { writeYaml } from "./write.ts";

export interface Pen {
  /** On one line. A string keeps the quotes of the node that it replaces. */
  inline(value: unknown, old?: Node | null): string;
  /** A `key: value` or, with no key, a `- value`, whose further lines are indented to `column`. */
  item(
    key: string | undefined,
    value: unknown,
    column: number,
    old?: Node | null,
  ): string;
  document(value: unknown): string;
}

export function penFor(text: string, isCore: boolean): Pen {
  const checkRounding = roundingGuard(text);
  const [, outer, inner] = /^( *)[^\s#-].*:\n(\1 +)[^\s#-]/m.exec(text) ?? [];
  const manner: ToStringOptions = {
    indent: inner ? inner.length - outer.length : 2,
    indentSeq: !/^( *)[^\s#-].*:\n\1- /m.test(text),
    lineWidth: 0,
    doubleQuotedMinMultiLineLength: Infinity,
    flowCollectionPadding: false,
  };

  function write(
    given: unknown,
    old?: Node | null,
    options?: ToStringOptions,
  ): string {
    const typed: string[] = [];
    const value = withMarks(given, typed);
    checkRounding(value);
    const type = isScalar(old) && /^QUOTE/.test(old.type ?? "")
      ? old.type
      : undefined;
    const quotes = type &&
      {
        defaultStringType: type,
        defaultKeyType: "PLAIN" as const,
        singleQuote: type === "QUOTE_SINGLE",
      };
    return writeYaml(value, isCore, {
      ...manner,
      sortMapEntries: false,
      ...quotes,
      ...options,
    }).slice(0, -1).replace(MARKS, (_, number) => typed[number]);
  }

  return {
    inline(value, old) {
      const options = { collectionStyle: "flow", blockQuote: false } as const;
      const line = write([value], old, options);
      return (line.includes("\n")
        ? write([value], null, {
          ...options,
          defaultStringType: "QUOTE_DOUBLE",
          singleQuote: false,
        })
        : line)
        .slice(1, -1).replace(/\s*\n\s*/g, " ").trim();
    },
    item(key, value, column, old) {
      const isText = typeof value === "string";
      // A text of several lines that replaces one line stays on that line.
      const isLine = isText && value.includes("\n") && isScalar(old) &&
        !/^BLOCK/.test(old.type ?? "");
      const options = isLine
        ? {
          defaultStringType: "QUOTE_DOUBLE",
          defaultKeyType: "PLAIN",
          singleQuote: false,
        } as const
        : {};
      const lines = write(
        key === undefined ? [value] : { [key]: value },
        isText ? old : null,
        { ...options, ...key === undefined && { indent: 2 } },
      );
      return lines.replace(/\n(?=.)/g, "\n" + " ".repeat(column));
    },
    document: (value) => write(value),
  };
}

const MARK = "inlay-typed-";
const MARKS = new RegExp(`["']?${MARK}(\\d+)["']?`, "g");

/** Puts a word in place of each `Typed`, and adds its text to `typed`. */
function withMarks(value: unknown, typed: string[]): unknown {
  if (value instanceof Typed) return MARK + (typed.push(value.text) - 1);
  if (Array.isArray(value)) return value.map((item) => withMarks(item, typed));
  if (!isTable(value) || "toJSON" in value) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, withMarks(each, typed)]),
  );
}
