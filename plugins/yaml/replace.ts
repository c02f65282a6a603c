// Writes a new value in the place of a YAML item's old one.

import { isAlias, isMap, type YAMLMap, type YAMLSeq } from "yaml";
import { isTable } from "../patch/same.ts";
import type { penFor } from "./fresh.ts";
import {
  columnOf,
  endOfLine,
  endOfToken,
  isAbsent,
  isBlock,
  isBlockScalar,
  type Slot,
} from "./places.ts";
import { type spellerFor, Typed } from "./typed.ts";

/** The document that is being changed. */
interface Patching {
  text: string;
  /** The value that each node was read as. */
  meanings: Map<unknown, unknown>;
  pen: ReturnType<typeof penFor>;
  spelt: ReturnType<typeof spellerFor>;
}

/** An item with another value altogether. Its key, anchor and comment stay. */
export function replaced(
  { text, meanings, pen, spelt }: Patching,
  place: Slot,
  value: unknown,
  owner?: YAMLMap | YAMLSeq,
): string {
  const { node, start, end, valueEnd, indicator, properties } = place;
  const old = meanings.get(node);
  // A tag of the document's own, such as !Ref, makes a scalar a string.
  const keepsTag = (tag: string) =>
    !tag.startsWith("!!") && typeof old === typeof value &&
    (typeof value === "string" || isTable(old) === isTable(value));
  const copy = spelt(value, isAlias(node) ? node : undefined);
  const marks = properties.filter(({ type, source }) =>
    type === "anchor" || (keepsTag(source) && !(copy instanceof Typed))
  ).map(({ source }) => source);
  const from = indicator ? endOfToken(indicator) : start;

  let written: string;
  if (owner?.flow) written = pen.inline(copy, node);
  else if (!owner) written = pen.document(copy);
  else {
    written = pen.item(
      isMap(owner) ? "k" : undefined,
      copy,
      columnOf(text, start),
      node,
    ).replace(/^(k:|-) ?/, "");
  }
  const isNested = Object(value) === value && !(copy instanceof Typed) &&
    /^(- |.*:( |$))/m.test(written) && !owner?.flow &&
    !/^[\n{[!]|^\d{4}-/.test(written);
  if (
    isNested && (marks.length > 0 || (!owner && columnOf(text, start) > 0))
  ) {
    written = "\n" + " ".repeat(owner ? columnOf(text, start) + 2 : 0) +
      written;
  }

  // Comments between the key and its value stay where they are.
  const isSpread = isBlock(node) || isBlockScalar(node);
  const valueStart = isAbsent(node) ? valueEnd : node.range![0];
  const between = text.slice(from, valueStart);
  const isInPlace = !isSpread && !isAbsent(node) && !written.includes("\n") &&
    !isNested && marks.length === properties.length;
  if (isInPlace) {
    return text.slice(start, valueStart) + written +
      text.slice(valueEnd, end);
  }

  const header = isBlockScalar(node)
    ? text.slice(valueStart, endOfLine(text, valueStart))
    : "";
  const comments = [between, header, text.slice(valueEnd, end)].flatMap((
    each,
  ) => each.match(/(^|\s)#.*/g) ?? []);
  const comment = owner?.flow
    ? ""
    : comments.map((each) => " " + each.trim()).join("");
  const [first, ...rest] = written.split("\n");
  const line = [text.slice(start, from), ...marks, first].filter(Boolean)
    .join(" ");
  return [line + comment, ...rest].join("\n");
}
