// The library's tree of a TOML text, with places as offsets.

import { TomlDocument } from "@decimalturn/toml-patch";
import type { Span } from "../patch/list.ts";

/** A node of the library's tree, as far as it is used here. */
export interface Syntax {
  type: string;
  loc: Record<"start" | "end", { line: number; column: number }>;
  key?: { value?: string[]; item?: { value: string[] }; loc: Syntax["loc"] };
  value?: Syntax;
  item?: Syntax;
  items?: Syntax[];
}

export type Path = (string | number)[];

/** `starts` has the offset of each line. */
export function syntaxOf(
  text: string,
): { blocks: Syntax[]; starts: number[]; spanOf(loc: Syntax["loc"]): Span } {
  const starts = [0];
  for (const line of text.split("\n")) {
    starts.push(starts.at(-1)! + line.length + 1);
  }
  return {
    blocks: new TomlDocument(text).cst as unknown as Syntax[],
    starts,
    spanOf: ({ start, end }) => ({
      start: starts[start.line - 1] + start.column,
      end: starts[end.line - 1] + end.column,
    }),
  };
}

const STRING_OR_COMMENT =
  /"""(?:\\[^]|[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:\\.|[^"])*"|'[^']*'|#.*/g;

export function commentsIn(text: string): string[] {
  return text.match(STRING_OR_COMMENT)?.filter((token) => token[0] === "#") ??
    [];
}

/** What a value cannot hold: comments, floats that are whole numbers, and parts of a millisecond. */
export function fragileIn(text: string): string[] {
  const numbers = text.replace(STRING_OR_COMMENT, " ").match(
    /(?<![\w.:-])[+-]?\d[\w.:+-]*(?![\w.:+-]|\s*=)/g,
  ) ?? [];
  const isFragile = (typed: string) =>
    /:\d\d\.\d{3}0*[1-9]/.test(typed) ||
    /^[^x]*[.e]/i.test(typed) &&
      Number.isInteger(Number(typed.replaceAll("_", "")));
  return [
    ...commentsIn(text).map((each) => each.trim()),
    ...numbers.filter(isFragile),
  ];
}
