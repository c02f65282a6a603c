// Where the items of a YAML collection stand in its text.

import {
  type CST,
  isCollection,
  isPair,
  isScalar,
  type Node,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import type { Span } from "../patch/list.ts";

/** An item, or the document's one node. In a list of lines, it ends with its last line. */
export interface Slot extends Span {
  node: Node | null;
  /** Its `-` or `:`, if it has one. */
  indicator?: CST.SourceToken;
  /** The anchor and tag of its value. */
  properties: CST.SourceToken[];
  /** Where its value ends. */
  valueEnd: number;
}

const FILLERS = ["space", "newline", "comment", "comma", "doc-start"];

export const endOfToken = ({ offset, source }: CST.SourceToken) =>
  offset + source.length;

export function isBlock(node: unknown): node is YAMLMap | YAMLSeq {
  return isCollection(node) && !node.flow;
}

export function isBlockScalar(node: unknown): boolean {
  return isScalar(node) && /^BLOCK/.test(node.type ?? "");
}

/** Whether a node has no text, as the null of `key:`. */
export function isAbsent(node: Node | null): node is null {
  return !node || node.range![0] === node.range![1];
}

export function placesIn(text: string, collection: YAMLMap | YAMLSeq): Slot[] {
  const isSolid = ({ type }: CST.SourceToken) => !FILLERS.includes(type);
  const tokens: CST.CollectionItem[] =
    (collection.srcToken as CST.FlowCollection).items
      .filter(({ start, sep, value }) => value || sep || start.some(isSolid));
  return collection.items.map((item, i) => {
    const { start, key, sep, value } = tokens[i];
    const node = (isPair(item) ? item.value : item) as Node | null;
    const opening = [
      ...start.filter(isSolid),
      key,
      ...sep?.filter(isSolid) ?? [],
      value,
    ].find(Boolean)!;
    const before = isPair(item) ? sep ?? [] : sep ? [] : start;
    const keyEnd = isPair(item) && !isAbsent(item.key as Node)
      ? endOfNode(text, item.key as Node)
      : 0;
    const place = placeOf(
      text,
      node,
      before,
      Math.max(keyEnd, ...start.filter(isSolid).map(endOfToken)),
    );
    return {
      ...place,
      start: opening.offset,
      end: collection.flow ? place.valueEnd : endOfLine(text, place.valueEnd),
    };
  });
}

/** `before` are the tokens that lead to a node, and `least` is where the text before those ends. */
export function placeOf(
  text: string,
  node: Node | null,
  before: CST.SourceToken[],
  least: number,
): Omit<Slot, keyof Span> {
  const indicator = before.find(({ type }) =>
    type === "seq-item-ind" || type === "map-value-ind"
  );
  const properties = before.filter(({ type }) =>
    type === "anchor" || type === "tag"
  );
  const marks = indicator ? [indicator, ...properties] : properties;
  const valueEnd = isAbsent(node)
    ? Math.max(least, ...marks.map(endOfToken))
    : endOfNode(text, node);
  return { node, indicator, properties, valueEnd };
}

function endOfNode(text: string, node: Node): number {
  if (isBlock(node)) return lastPlaceIn(text, node).end;
  const [start, end] = node.range!;
  if (!isBlockScalar(node)) return end;
  const typed = text.slice(start, end);
  const keepsBlankLines = /^[|>]\d?\+/.test(typed);
  return start + typed.replace(keepsBlankLines ? /\n$/ : /\n\s*$/, "").length;
}

const known = new WeakMap<Node, Slot>();

/** Remembered, since every collection around it ends there too. */
function lastPlaceIn(text: string, node: YAMLMap | YAMLSeq): Slot {
  if (!known.has(node)) known.set(node, placesIn(text, node).at(-1)!);
  return known.get(node)!;
}

export function endOfLine(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

export function columnOf(text: string, offset: number): number {
  return offset - text.lastIndexOf("\n", offset - 1) - 1;
}
