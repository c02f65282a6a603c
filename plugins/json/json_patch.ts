// Changes JSON or JSONC as little as it takes. The edits of `jsonc-parser` itself
// would not do: they drop the comments of neighbours, and lay whole lines out anew.

import { getNodeValue, type Node, parseTree } from "jsonc-parser";
import { expectText } from "../../lib/plugin/mod.ts";
import { align } from "../patch/align.ts";
import { numberOf, numberParts, renamesIn } from "../patch/identity.ts";
import {
  indentAt,
  type Item,
  relist,
  type Span,
  withComments,
} from "../patch/list.ts";
import { isTable, keysOf, sameValue } from "../patch/same.ts";
import { roundingGuard, withLf } from "../patch/text.ts";
import { wholeJson } from "./stable.ts";

const COMMENT = /\/\/[^\n]*|\/\*[^]*?\*\//;

const spanOf = ({ offset, length }: Node): Span => ({
  start: offset,
  end: offset + length,
});

export function patchJson(input: unknown, value: unknown): string {
  return withLf(expectText(input), (text) => patched(text, value));
}

function patched(text: string, root: unknown): string {
  const tree = parseTree(text, [], { allowTrailingComma: true })!;
  const checkRounding = roundingGuard(text);
  const unit = /^[ \t]+(?=["[{\w-])/m.exec(text)?.[0] ?? "  ";
  const isCompact = !/[,:]\s/.test(text) && /[,:]/.test(text);
  const blank = isCompact ? "" : " ";
  const typed = ({ start, end }: Span) => text.slice(start, end);

  const meanings = meaningsIn(tree);
  const origins = new Map(
    [...meanings].map(([node, value]) => [numberOf(value), node]),
  );
  origins.delete(undefined);

  /** An object that has moved takes its text along. */
  function moved(value: unknown, indent?: string): string | undefined {
    const origin = origins.get(numberOf(value));
    if (!origin) return undefined;
    const had = indentAt(text, origin.offset);
    return rewrite(origin, value, had).replaceAll(
      "\n" + had,
      "\n" + (indent ?? had),
    );
  }

  /** `indent` is undefined among items that share a line. */
  function fresh(value: unknown, indent?: string): string {
    const line = wholeJson(value);
    const own = moved(value, indent);
    if (own) return own;
    checkRounding(value);
    if (isCompact) return line;
    const lines = JSON.stringify(JSON.parse(line), null, unit);
    return indent === undefined
      ? lines.replace(/(,?)\n\s*/g, (_, comma) => comma && ", ")
      : lines.replaceAll("\n", "\n" + indent);
  }

  function rewrite(node: Node, given: unknown, indent?: string): string {
    if ((origins.get(numberOf(given)) ?? node) !== node) {
      return fresh(given, indent);
    }
    const value = Object(given).toJSON?.() ?? given;
    const { start, end } = spanOf(node);
    const isAlike = node.type === "array"
      ? Array.isArray(value)
      : node.type === "object" && isTable(value);
    if (!isAlike) {
      return !node.children && sameValue(node.value, value)
        ? typed({ start, end })
        : fresh(given, indent);
    }

    const children = node.children ?? [];
    const inside = { start: start + 1, end: end - 1 };
    const isEmpty = (Array.isArray(value) ? value : keysOf(value)).length === 0;
    if (children.length === 0 && isEmpty) return typed({ start, end });
    if (!typed(inside).trim()) {
      return fresh(Array.isArray(value) ? [...value] : { ...value }, indent);
    }

    const first = children[0]?.offset ?? inside.end;
    const inner = text.slice(start, first).includes("\n")
      ? indentAt(text, first) + (children[0] ? "" : unit)
      : undefined;
    const items = Array.isArray(value)
      ? elements(children, value, inner)
      : properties(children, value, inner);
    const gap = inner === undefined ? blank : "\n" + inner;
    return text[start] +
      relist(text, inside, children.map(spanOf), items, {
        mark: ",",
        gap,
        comment: COMMENT,
        isList: Array.isArray(value),
      }) + text[end - 1];
  }

  function elements(nodes: Node[], list: unknown[], indent?: string): Item[] {
    const typedAt = (i: number) =>
      withComments(text, spanOf(nodes[i]), COMMENT);
    return align(nodes.map((node) => meanings.get(node)), list, typedAt).map((
      from,
      i,
    ) => ({
      from,
      text: from === undefined
        ? fresh(list[i] ?? null, indent)
        : rewrite(nodes[from], list[i] ?? null, indent),
    }));
  }

  function properties(
    nodes: Node[],
    table: Record<string, unknown>,
    indent?: string,
  ): Item[] {
    const wanted = new Set(keysOf(table));
    // Of a repeated key, the last counts.
    const last = new Map(
      nodes.map((node) => [node.children![0].value as string, node]),
    );
    const renames = renamesIn(
      Object.fromEntries(
        [...last].map(([key, node]) => [key, meanings.get(node.children![1])]),
      ),
      table,
    );
    for (const key of renames.values()) wanted.delete(key);
    const old = nodes.flatMap((node, from) => {
      const [{ value: key, offset, length }, child] = node.children!;
      const name = renames.get(key);
      if (name !== undefined && last.get(key) === node) {
        const between = text.slice(offset + length, child.offset);
        return {
          from,
          text: JSON.stringify(name) + between +
            rewrite(child, table[name], indent),
        };
      }
      if (name !== undefined || !wanted.has(key)) return [];
      if (last.get(key) !== node) return { from, text: typed(spanOf(node)) };
      return {
        from,
        text: text.slice(node.offset, child.offset) +
          rewrite(child, table[key], indent),
      };
    });
    const added = [...wanted].filter((key) =>
      !last.has(key) || renames.has(key)
    ).map((key) => ({
      text: `${JSON.stringify(key)}:${blank}${fresh(table[key], indent)}`,
    }));
    return [...old, ...added];
  }

  const { start, end } = spanOf(tree);
  return text.slice(0, start) + rewrite(tree, root, "") + text.slice(end);
}

/** What each node reads as, numbered as the value is that the caller has changed. */
function meaningsIn(tree: Node): Map<Node, unknown> {
  const meanings = new Map<Node, unknown>([[
    tree,
    numberParts(getNodeValue(tree)),
  ]]);
  for (const [{ type, children = [] }, value] of meanings) {
    // Of a repeated key, the last counts.
    const parts = new Map(
      children.map((child, i): [string | number, Node] =>
        type === "array"
          ? [i, child]
          : [child.children![0].value, child.children![1]]
      ),
    );
    for (const [key, part] of parts) {
      meanings.set(part, Reflect.get(value as object, key));
    }
  }
  return meanings;
}
