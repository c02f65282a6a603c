// Gives TOML's keys their new names, and its lists their new order. Each item keeps
// its comments and its spelling. The library changes values where they stand, and
// would leave those with the wrong item.

import { align, type Origins } from "../patch/align.ts";
import { numberOf, renamesIn } from "../patch/identity.ts";
import { relist, type Span, withComments } from "../patch/list.ts";
import { isTable, keysOf } from "../patch/same.ts";
import { withKeysRenamed } from "./keys.ts";
import { type Path, type Syntax, syntaxOf } from "./syntax.ts";

const COMMENT = /#[^\n]*/;

/** A list in brackets, or else the tables of one whose items have `[[headers]]`. */
interface List {
  brackets?: Span;
  header?: string;
  /** Each item's stretches of text. A table has one more for each table below it. */
  items: Span[][];
}

/** `old` is what the text reads as. Each list gets the order and, but for new items at its end, the length that it has in `now`. `placed` gains the number of each object whose text is where it belongs. */
export function withListsArranged(
  text: string,
  old: unknown,
  now: unknown,
  placed: Set<number | undefined>,
): string {
  let lists: Map<string, List> | undefined;
  const listAt = (path: Path) =>
    (lists ??= listsIn(text)).get(JSON.stringify(path))!;

  function visit(old: unknown, now: unknown, path: Path): void {
    if (numberOf(old) === numberOf(now)) placed.add(numberOf(old));
    if (isTable(old) && isTable(now)) {
      const renames = renamesIn(old, now);
      const taken = new Set(renames.values());
      if (renames.size > 0) {
        text = withKeysRenamed(text, path, renames);
        lists = undefined;
      }
      for (
        const key of keysOf(old).filter((key) =>
          renames.has(key) || !taken.has(key)
        )
      ) {
        const name = renames.get(key) ?? key;
        visit(old[key], now[name], [...path, name]);
      }
    }
    if (!Array.isArray(old) || !Array.isArray(now) || old.length === 0) return;
    const { brackets, items } = listAt(path);
    const origins = align(
      old,
      now,
      (i) =>
        brackets
          ? withComments(text, items[i][0], COMMENT)
          : textOf(text, items[i]),
    );
    const wanted = origins.slice(
      0,
      Math.max(1, origins.findLastIndex((from) => from !== undefined) + 1),
    );
    // With no table left, the library writes the empty list.
    const isArranged =
      wanted.length === old.length && wanted.every((from, i) => from === i) ||
      (!brackets && now.length === 0);
    if (!isArranged) {
      text = brackets
        ? inBrackets(text, listAt(path), wanted, now)
        : asTables(text, listAt(path), wanted);
      lists = undefined;
    }
    origins.forEach((from, i) =>
      from !== undefined && visit(old[from], now[i], [...path, i])
    );
  }
  visit(old, now, []);
  return text;
}

function textOf(text: string, spans: Span[]): string {
  return spans.map(({ start, end }, i) =>
    (i > 0 ? gapBefore(text, start) : "") + text.slice(start, end)
  ).join("");
}

function gapBefore(text: string, offset: number): string {
  return /\n\n$/.test(text.slice(Math.max(0, offset - 2), offset))
    ? "\n\n"
    : "\n";
}

/** A new item is a stand-in, which the library then fills in. */
function inBrackets(
  text: string,
  { brackets, items }: List,
  origins: Origins,
  now: unknown[],
): string {
  const standIn = (value: unknown) =>
    Array.isArray(value) ? "[]" : isTable(value) ? "{}" : "0";
  const inside = { start: brackets!.start + 1, end: brackets!.end - 1 };
  const written = origins.map((from, i) => ({
    from,
    text: from === undefined ? standIn(now[i]) : textOf(text, items[from]),
  }));
  const punctuation = { mark: ",", gap: " ", comment: COMMENT, isList: true };
  return text.slice(0, inside.start) +
    relist(text, inside, items.flat(), written, punctuation) +
    text.slice(inside.end);
}

/** All go where the first stood, since other tables may lie between them. */
function asTables(
  text: string,
  { header, items }: List,
  origins: Origins,
): string {
  const gap = items[1] ? gapBefore(text, items[1][0].start) : "\n\n";
  const written = origins.map((from) =>
    from === undefined ? header! : textOf(text, items[from])
  ).join(gap);
  const [first, ...others] = items.flat().sort((a, b) => a.start - b.start);
  let result = text.slice(0, first.start) + written;
  let at = first.end;
  for (const { start, end } of others) {
    result += text.slice(at, start).trimEnd();
    at = end;
  }
  return result + text.slice(at);
}

/** By the JSON of each one's path. */
function listsIn(text: string): Map<string, List> {
  const lines = text.split("\n");
  const { blocks, starts, spanOf } = syntaxOf(text);
  const lists = new Map<string, List>();

  function visit(node: Syntax, path: Path): void {
    if (node.type === "KeyValue") {
      return visit(node.value!, [...path, ...node.key!.value!]);
    }
    const inner = (node.items ?? []).filter(({ type }) => type !== "Comment")
      .map((each) => each.item ?? each);
    const isList = node.type === "InlineArray";
    if (isList) {
      lists.set(JSON.stringify(path), {
        brackets: spanOf(node.loc),
        items: inner.map(({ loc }) => [spanOf(loc)]),
      });
    }
    inner.forEach((each, i) => visit(each, isList ? [...path, i] : path));
  }

  const isComment = (line: number) => /^\s*#/.test(lines[line - 1] ?? "");
  // The last line of code so far. A line of a long string may look like a comment.
  let taken = 0;
  for (const [index, block] of blocks.entries()) {
    if (block.type === "KeyValue") {
      visit(block, []);
      taken = block.loc.end.line;
    }
    if (!block.type.startsWith("Table")) continue;

    // A table has the comments right above its header, and those right below its last key that are no other's.
    let [top, bottom] = [
      block.loc.start.line,
      (block.items!.findLast(({ type }) => type !== "Comment") ?? block.key!)
        .loc.end.line,
    ];
    while (top - 1 > taken && isComment(top - 1)) top--;
    taken = bottom;
    while (isComment(bottom + 1)) bottom++;
    if (blocks[index + 1]?.loc.start.line === bottom + 1) bottom = taken;
    const span = { start: starts[top - 1], end: starts[bottom] - 1 };

    const path: Path = [];
    const keys = block.key!.item!.value;
    for (const [depth, key] of keys.entries()) {
      const name = JSON.stringify([...path, key]);
      if (block.type === "TableArray" && depth === keys.length - 1) {
        if (!lists.has(name)) {
          lists.set(name, {
            header: textOf(text, [spanOf(block.key!.loc)]),
            items: [],
          });
        }
        lists.get(name)!.items.push([]);
      }
      const items = lists.get(name)?.items;
      items?.at(-1)?.push(span);
      path.push(key, ...items ? [items.length - 1] : []);
    }
    visit(block, path);
  }
  return lists;
}
