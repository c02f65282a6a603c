// A value that is written in a new place keeps the tags and spellings of its old one.

import { isAlias, isCollection, isScalar, isSeq, type Node } from "yaml";
import { checkRepeats, measure } from "../common/depth.ts";
import { align } from "../patch/align.ts";
import { numberOf } from "../patch/identity.ts";
import { isTable, keysOf, sameValue } from "../patch/same.ts";
import type { Sources } from "./value.ts";

/** Text on one line that stands for a value, and fits in a block or in brackets. */
export class Typed {
  constructor(readonly text: string) {}
}

/** Gives a value with a `Typed` for each part that `source`, or the part's own origin, spells in its own way. */
export type Speller = (value: unknown, source?: Node | null) => unknown;

/** `moved` gains the node of each object that has left its place. What an alias stood for has not. */
export function spellerFor(
  text: string,
  meanings: Map<unknown, unknown>,
  { targets, fields }: Sources,
  inline: (value: unknown) => string,
  moved: Set<Node>,
): Speller {
  const nodes = new Map<number | undefined, Node>();
  for (const [node, value] of meanings) {
    if (!isAlias(node) && numberOf(value) !== undefined) {
      nodes.set(numberOf(value), node as Node);
    }
  }

  function spelt(value: unknown, source?: Node | null): unknown {
    const node = nodes.get(numberOf(value)) ?? targets.get(source!) ?? source;
    if (!source && nodes.has(numberOf(value))) moved.add(node!);
    const old = meanings.get(node);
    const tag = node?.tag && tagText(node.tag);
    if (isScalar(node) && sameValue(old, value)) {
      const typed = text.slice(node.range![0], node.range![1]);
      const fits = typed && !/\n|^[|>]/.test(typed) &&
        (node.type !== "PLAIN" || !/[,[\]{}]/.test(typed));
      if (fits) return new Typed(tag ? `${tag} ${typed}` : typed);
      return tag && typeof value === "string"
        ? new Typed(`${tag} ${JSON.stringify(value)}`)
        : value;
    }

    let copy = value;
    if (Array.isArray(value)) {
      const origins = isSeq(node) && align(old as unknown[], value);
      copy = Array.from(
        value,
        (item, i) =>
          spelt(item, origins ? node.items[origins[i]!] as Node : undefined),
      );
    } else if (isTable(value) && !("toJSON" in value)) {
      copy = Object.fromEntries(
        keysOf(value).map((
          key,
        ) => [key, spelt(value[key], fields.get(old)?.get(key))]),
      );
    }
    const keepsTag = tag && tag[1] !== "!" && isCollection(node) &&
      copy !== value && isSeq(node) === Array.isArray(value);
    return keepsTag ? new Typed(`${tag} ${inline(copy)}`) : copy;
  }
  // The check refuses a cycle, which would have no end.
  return (
    value,
    source,
  ) => (checkRepeats(measure(value)), spelt(value, source));
}

function tagText(tag: string): string {
  const short = tag.replace("tag:yaml.org,2002:", "!!");
  return short[0] === "!" ? short : `!<${tag}>`;
}
