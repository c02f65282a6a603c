// From the parser's tree to a value. An alias shares its anchor's value.

import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  type Scalar,
  type YAMLMap,
} from "yaml";
import { InlayError, lineOf } from "../../lib/plugin/mod.ts";
import { NO_BREAK_SPACE } from "../common/fault.ts";
import { dateOf, plainValue, SCALAR_TAGS } from "./scalars.ts";

export interface ValueOptions {
  /** Whether YAML 1.2's meanings hold, rather than 1.1's. */
  isCore: boolean;
  /** Hears of what is valid, but unlikely to mean what its author thinks. */
  warn?(offset: number, predicate: string): void;
  /** Gets the value of each node, and the key of each pair that is no merge. */
  meanings?: Map<unknown, unknown>;
  sources?: Sources;
}

/** Where the values of aliases and merges were typed. */
export interface Sources {
  /** The node that each alias stands for. */
  targets: Map<Node, Node>;
  /** For each table, the node of each of its values. */
  fields: Map<unknown, Map<string, Node | undefined>>;
}

type Table = Record<string, unknown>;

const STANDARD_TAG = "tag:yaml.org,2002:";
const COLLECTION_TAGS = ["map", "seq", "set", "omap", "pairs"];

/** Each merge copies a map, so a chain of them grows with its square. */
const MAX_MERGED_KEYS = 500_000;

/** A line that is a key or an item, but for the kind of space in it. */
const MISSPACED = /^([\w.-]+:|-|)\xa0/;

export function toValue(
  text: string,
  root: unknown,
  { isCore, warn, meanings, sources }: ValueOptions,
): unknown {
  const anchors = new Map<string, { node: Node; value: unknown }>();
  let mergedKeys = 0;

  function fault(
    node: Node,
    predicate: string,
    code: InlayError["code"] = "INVALID_CONTENT",
  ) {
    return new InlayError(code, predicate, {
      line: lineOf(text, node.range![0]),
    });
  }

  function valueOf(item: unknown): unknown {
    if (item === null) return null;
    const node = item as Node;
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      meanings?.set(node, target?.value);
      if (target) sources?.targets.set(node, target.node);
      if (target) return target.value;
      throw fault(
        node,
        `is not valid YAML: *${node.source} has no anchor above it`,
      );
    }
    const tag = tagOf(node);
    const anchor = <T>(value: T): T => {
      if (node.anchor) anchors.set(node.anchor, { node, value });
      meanings?.set(node, value);
      return value;
    };
    if (isScalar(node)) return anchor(scalarOf(node, tag));
    if (tag && !COLLECTION_TAGS.includes(tag)) {
      throw fault(node, `is not valid YAML: a collection cannot be !!${tag}`);
    }
    if (isMap(node)) return fill(anchor({}), node);

    const list = anchor<unknown[]>([]);
    for (const item of node.items) {
      const value = valueOf(item);
      if (tag === "pairs") list.push(...Object.entries(Object(value)));
      else list.push(value);
    }
    return list;
  }

  /** The short name of a standard tag. Any other tag changes nothing. */
  function tagOf(node: Node): string | undefined {
    if (!node.tag || node.tag === "!") return undefined;
    const name = node.tag.replace(STANDARD_TAG, "");
    if (Object.hasOwn(SCALAR_TAGS, name) || COLLECTION_TAGS.includes(name)) {
      return name;
    }
    warn?.(node.range![0], `has the tag ${node.tag}, which is ignored`);
  }

  function scalarOf(node: Scalar, tag?: string): unknown {
    const typed = node.source ?? "";
    if (tag && COLLECTION_TAGS.includes(tag) && typed === "") {
      return tag === "map" || tag === "set" ? {} : [];
    }
    if (tag) {
      const value = SCALAR_TAGS[tag]?.(typed, isCore);
      if (value !== undefined) return value;
      throw fault(
        node,
        `is not valid YAML: ${JSON.stringify(typed)} is no !!${tag}`,
      );
    }
    if (node.tag || node.type !== "PLAIN") return typed;

    const [start] = node.range!;
    const startsLine = () =>
      /^ *$/.test(text.slice(text.lastIndexOf("\n", start) + 1, start));
    if (MISSPACED.test(typed) && startsLine()) {
      throw fault(node, NO_BREAK_SPACE);
    }
    const value = plainValue(typed, isCore);
    const doubt = warn && typeof value === "number" && doubtAbout(typed, value);
    if (doubt) warn(start, doubt);
    return value;
  }

  function keyOf(item: unknown): string {
    const value = valueOf(item);
    const node =
      (isAlias(item) ? anchors.get(item.source)!.node : item) as Node;
    if (isScalar(node) && dateOf(node.source!)) return node.source!;
    const isFlatList = isSeq(node) && node.items.every(isScalar);
    if (Object(value) !== value || isFlatList) return String(value);
    return text.slice(node.range![0], node.range![1]).trim();
  }

  function fill(table: Table, { items }: YAMLMap): Table {
    const typedKeys = new Set<string>();
    sources?.fields.set(table, new Map());
    for (const pair of items) {
      const { key, value } = pair;
      const isMerge = !isCore && isScalar(key) && key.type === "PLAIN" &&
        key.source === "<<" && tagOf(key) !== "str";
      if (isMerge) {
        for (const other of [valueOf(value)].flat()) merge(table, other, key);
        continue;
      }
      const name = keyOf(key);
      if (typedKeys.has(name)) {
        const why = `is not valid YAML: duplicated key ${
          JSON.stringify(name)
        }; remove one`;
        throw fault((key ?? value) as Node, why);
      }
      typedKeys.add(name);
      meanings?.set(pair, name);
      sources?.fields.get(table)?.set(name, value as Node);
      define(table, name, valueOf(value));
    }
    return table;
  }

  function merge(table: Table, other: unknown, key: Node): void {
    if (!other || Object.getPrototypeOf(other) !== Object.prototype) {
      throw fault(key, "is not valid YAML: << takes a map, or a list of maps");
    }
    for (const [name, value] of Object.entries(other)) {
      if (++mergedKeys > MAX_MERGED_KEYS) {
        throw fault(key, "merges past the limit of 500,000 keys", "LIMIT");
      }
      if (Object.hasOwn(table, name)) continue;
      sources?.fields.get(table)?.set(
        name,
        sources.fields.get(other)?.get(name),
      );
      define(table, name, value);
    }
  }

  return valueOf(root);
}

function define(table: Table, name: string, value: unknown): void {
  if (name !== "__proto__") table[name] = value;
  else {Object.defineProperty(table, name, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });}
}

function doubtAbout(typed: string, value: number): string | undefined {
  const isInteger = /^[-+]?(0[box][\da-fA-F_]+|[\d_]+)$/.test(typed);
  const isDoubtful = /^[-+]?0[\d_]/.test(typed) ||
    (isInteger && !Number.isSafeInteger(value));
  if (!isDoubtful) return undefined;
  const what = Number.isSafeInteger(value)
    ? "a leading zero"
    : "an integer too large to hold";
  return `has ${what}: ${typed} reads as ${value}; if it is text, put it in quotes`;
}
