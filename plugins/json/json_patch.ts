// Changes JSON or JSONC as little as it takes. The edits of `jsonc-parser` itself
// would not do: they drop the comments of neighbours, and lay whole lines out anew.

import { getNodeValue, type Node, parseTree } from "jsonc-parser";
import { expectText } from "../../lib/plugin/mod.ts";
import { indentAt, type Item, relist, type Span } from "../patch/list.ts";
import { align, isTable, keysOf, sameValue } from "../patch/same.ts";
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

  /** `indent` is undefined among items that share a line. */
  function fresh(value: unknown, indent?: string): string {
    const line = wholeJson(value);
    checkRounding(value);
    if (isCompact) return line;
    const lines = JSON.stringify(JSON.parse(line), null, unit);
    return indent === undefined
      ? lines.replace(/(,?)\n\s*/g, (_, comma) => comma && ", ")
      : lines.replaceAll("\n", "\n" + indent);
  }

  function rewrite(node: Node, given: unknown, indent?: string): string {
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
    if (!typed(inside).trim()) return fresh(value, indent);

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
      }) + text[end - 1];
  }

  function elements(nodes: Node[], list: unknown[], indent?: string): Item[] {
    return align(nodes.map(getNodeValue), list).map((from, i) => ({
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
    const old = nodes.flatMap((node, from) => {
      const [{ value: key }, child] = node.children!;
      if (!wanted.has(key)) return [];
      if (last.get(key) !== node) return { from, text: typed(spanOf(node)) };
      return {
        from,
        text: text.slice(node.offset, child.offset) +
          rewrite(child, table[key], indent),
      };
    });
    const added = [...wanted].filter((key) => !last.has(key)).map((key) => ({
      text: `${JSON.stringify(key)}:${blank}${fresh(table[key], indent)}`,
    }));
    return [...old, ...added];
  }

  const { start, end } = spanOf(tree);
  return text.slice(0, start) + rewrite(tree, root, "") + text.slice(end);
}
