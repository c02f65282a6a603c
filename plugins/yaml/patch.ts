// Changes YAML as little as it takes, by the places in the parser's tree. The
// library would print a changed tree with its own indentation and line breaks.

import {
  type CST,
  isAlias,
  isMap,
  isSeq,
  type Node,
  type Pair,
  Parser,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { align } from "../patch/align.ts";
import {
  checkMoved,
  hasMoved,
  numberOf,
  numberParts,
} from "../patch/identity.ts";
import {
  type Item,
  relist,
  startWithComments,
  withComments,
} from "../patch/list.ts";
import { isTable, keysOf, sameValue } from "../patch/same.ts";
import { withLf } from "../patch/text.ts";
import { commentsIn } from "./comments.ts";
import { penFor } from "./fresh.ts";
import { renamedKeys, withKey } from "./keys.ts";
import { parse } from "./parse.ts";
import {
  columnOf,
  endOfLine,
  isAbsent,
  isBlock,
  placeOf,
  placesIn,
  type Slot,
} from "./places.ts";
import { withoutEnvironment } from "./read.ts";
import { replaced } from "./replace.ts";
import { spellerFor } from "./typed.ts";
import { type Sources, toValue } from "./value.ts";

type Table = Record<string, unknown>;

const COMMENT = /#[^\n]*/;

export function patchYaml(
  typed: string,
  value: unknown,
  isCore: boolean,
): string {
  return withLf(
    typed,
    (text) => withoutEnvironment(() => patched(text, value, isCore)),
  );
}

function patched(text: string, root: unknown, isCore: boolean): string {
  const [{ contents }] = parse(text, true);
  const meanings = new Map<unknown, unknown>();
  const sources: Sources = { targets: new Map(), fields: new Map() };
  numberParts(toValue(text, contents, { isCore, meanings, sources }));
  const pen = penFor(text, isCore);
  /** The nodes whose values are written anew, somewhere else. */
  const moved = new Set<Node>();
  const spelt = spellerFor(text, meanings, sources, pen.inline, moved);
  /** The anchors that have been written so far, with their new values. */
  const anchors = new Map<string, unknown>();
  const holds = (name: string, value: unknown) =>
    anchors.has(name) && sameValue(anchors.get(name), value);

  /** An item's text, for a new value. `owner` is its collection. */
  function rewrite(
    place: Slot,
    value: unknown,
    owner?: YAMLMap | YAMLSeq,
  ): string {
    const { node, start, end, valueEnd } = place;
    if (node?.anchor) anchors.set(node.anchor, value);
    const old = meanings.get(node) ?? null;
    const isSame = () => sameValue(old, value) && !hasMoved(old, value);
    // Another object of the document brings its own spellings.
    const isOther = (numberOf(value) ?? numberOf(old)) !== numberOf(old);
    const isPlain = !isOther && !/:(pairs|omap)$/.test(node?.tag ?? "") &&
      !isSinglePair(node);
    const inner = isSeq(node) && Array.isArray(value) && isPlain
      ? collection(node, (places) => elements(node, places, value))
      : isMap(node) && isTable(value) && isPlain
      ? collection(node, (places) => pairs(node, places, value))
      : undefined;
    if (inner) {
      return text.slice(start, inner.start) + inner.text +
        text.slice(valueEnd, end);
    }
    const isKept = isAlias(node) ? holds(node.source, value) : isSame();
    return isKept
      ? text.slice(start, end)
      : replaced({ text, meanings, pen, spelt }, place, value, owner);
  }

  /** Undefined if nothing of it would be left, or there is nothing to keep. */
  function collection(
    node: YAMLMap | YAMLSeq,
    itemsFor: (places: Slot[]) => Item[],
  ) {
    const places = placesIn(text, node);
    if (
      places.length === 0 &&
      !text.slice(node.range![0], node.range![1]).includes("#")
    ) return undefined;
    const items = itemsFor(places);
    if (node.flow) {
      const [start, end] = node.range!;
      const inside = relist(
        text,
        { start: start + 1, end: end - 1 },
        places,
        items,
        { mark: ",", gap: " ", comment: COMMENT, isList: isSeq(node) },
      );
      return { start, text: text[start] + inside + text[end - 1] };
    }
    if (items.length === 0) return undefined;
    const gap = "\n" + " ".repeat(columnOf(text, places[0].start));
    // From the line end before the first item's comments, so that they are its own.
    const above = startOf(node, places);
    const start = above === places[0].start ? above : above - gap.length;
    const punctuation = {
      mark: "",
      gap,
      comment: COMMENT,
      isList: isSeq(node),
    };
    if (start === above) {
      return {
        start,
        text: relist(
          text,
          { start, end: places.at(-1)!.end },
          places,
          items,
          punctuation,
        ),
      };
    }
    const padded = gap + text.slice(above, places.at(-1)!.end);
    const shifted = places.map((place) => ({
      start: place.start - start,
      end: place.end - start,
    }));
    const lines = relist(
      padded,
      { start: 0, end: padded.length },
      shifted,
      items,
      punctuation,
    );
    return { start: above, text: lines.trimStart() };
  }

  /** A comment above a document's first item is its title, unless other items have one too. */
  function startOf(node: Node | null, places: Slot[]): number {
    const [first, ...others] = places.map(({ start }) =>
      startWithComments(text, start)
    );
    const isTitle = node === contents &&
      others.every((start, i) => start === places[i + 1].start);
    return isSeq(node) && !isTitle ? first : places[0].start;
  }

  function elements(node: YAMLSeq, places: Slot[], list: unknown[]): Item[] {
    const old = places.map((place) => meanings.get(place.node));
    const typedAt = (i: number) => withComments(text, places[i], COMMENT);
    return align(old, list, typedAt).map((from, i) => ({
      from,
      text: from === undefined
        ? added(node, places, undefined, spelt(list[i]))
        : rewrite(places[from], list[i], node),
    }));
  }

  function pairs(node: YAMLMap, places: Slot[], table: Table): Item[] {
    const wanted = new Set(keysOf(table));
    const missing = new Set(wanted);
    const inherited = new Map<string, unknown>();
    const renames = renamedKeys(node, meanings, table);
    for (const key of renames.values()) missing.delete(key);
    const items = node.items.flatMap((pair, from) => {
      const place = places[from];
      if (!meanings.has(pair)) {
        const merged = mergedBy(pair);
        // A merge cannot leave a key out.
        if (!merged?.every(([key]) => wanted.has(key))) return [];
        for (const [key, value] of merged) {
          if (!inherited.has(key)) inherited.set(key, value);
        }
        return { from, text: text.slice(place.start, place.end) };
      }
      const key = meanings.get(pair) as string;
      const name = renames.get(key);
      if (name !== undefined) {
        const item = rewrite(place, table[name], node);
        return { from, text: withKey(item, pair, place, pen.inline(name)) };
      }
      if (!missing.delete(key)) return [];
      const { anchor } = pair.key as Node ?? {};
      if (anchor) anchors.set(anchor, meanings.get(pair.key));
      if (place.indicator || table[key] === null) {
        return { from, text: rewrite(place, table[key], node) };
      }
      return {
        from,
        text: added(node, places, key, spelt(table[key])) +
          text.slice(place.valueEnd, place.end),
      };
    });
    const fields = sources.fields.get(meanings.get(node));
    const own = [...missing].filter((key) =>
      !inherited.has(key) || !sameValue(inherited.get(key), table[key])
    );
    return [
      ...items,
      ...own.map((key) => ({
        text: added(node, places, key, spelt(table[key], fields?.get(key))),
      })),
    ];
  }

  /** What a `<<` brings in now. Undefined if an anchor of it is gone. */
  function mergedBy({ value }: Pair): [string, unknown][] | undefined {
    const tables = (isSeq(value) ? value.items : [value]).flatMap((source) => {
      if (isAlias(source)) return anchors.get(source.source);
      const { anchor } = source as Node;
      if (anchor) anchors.set(anchor, meanings.get(source));
      return meanings.get(source);
    });
    return tables.every(isTable) ? tables.flatMap(Object.entries) : undefined;
  }

  function added(
    node: YAMLMap | YAMLSeq,
    places: Slot[],
    key: string | undefined,
    value: unknown,
  ): string {
    if (!node.flow) {
      return pen.item(key, value, columnOf(text, places[0].start));
    }
    return key === undefined
      ? pen.inline(value)
      : pen.inline({ [key]: value }).slice(1, -1);
  }

  if (isAbsent(contents) && root === null) return text;
  const document = [...new Parser().parse(text)].find(({ type }) =>
    type === "document"
  ) as CST.Document | undefined;
  if (!document || isAbsent(contents)) {
    const closing = /^\.\.\.(?=\s|$)/m.exec(text)?.index ?? text.length;
    return text.slice(0, closing).replace(/[^\n]$/, "$&\n") +
      pen.document(root) + "\n" + text.slice(closing);
  }
  const place = placeOf(text, contents, document.start, 0);
  const first = isBlock(contents)
    ? startOf(contents, placesIn(text, contents))
    : (contents as Node).range![0];
  const whole = {
    ...place,
    start: place.properties[0]?.offset ?? first,
    end: endOfLine(text, place.valueEnd),
  };
  const result = text.slice(0, whole.start) + rewrite(whole, root) +
    text.slice(whole.end);
  if (moved.size > 0) {
    checkMoved(commentsIn(text, [...moved]), commentsIn(result));
  }
  return result;
}

/** `[a: 1]` holds a map with no braces. */
function isSinglePair(node: Node | null): boolean {
  return isMap(node) && !node.srcToken;
}
