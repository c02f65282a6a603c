// From YAML text to the parser's tree, to the full depth that Inlay allows.

import {
  Composer,
  type CST,
  type Document,
  isCollection,
  isPair,
  Parser,
  type YAMLSeq,
} from "yaml";
import { lineOf } from "../../lib/plugin/mod.ts";
import { MAX_DEPTH, tooDeep } from "../common/depth.ts";

type Collection = CST.BlockMap | CST.BlockSequence | CST.FlowCollection;

/** The parser only finds the structure, and `value.ts` gives it meaning. */
const STRUCTURE_ONLY = {
  schema: "failsafe",
  merge: false,
  resolveKnownTags: false,
  // Its own search for a repeated key takes quadratic time.
  uniqueKeys: false,
};

/** The composer recurses, and Deno's stack ends just short of the limit. */
const HALF_DEPTH = MAX_DEPTH / 2;

/** The first document, and the second if there is one. */
export function parse(text: string, keepsTokens = false): Document[] {
  const parser = new Parser();
  const next = parser.next.bind(parser);
  let isDeep = false;
  parser.next = (token) => {
    // Stops before the parser spends memory on nesting that would be refused.
    if (parser.stack.length > MAX_DEPTH + 2) {
      throw tooDeep(lineOf(text, parser.offset));
    }
    isDeep ||= parser.stack.length > HALF_DEPTH;
    return next(token);
  };
  const tokens = [...parser.parse(text)];

  const cuts = new Map<unknown, Collection>();
  for (const token of isDeep ? tokens : []) {
    if (token.type === "document") cut(token.value, 0, cuts);
  }
  const composer = new Composer({
    ...STRUCTURE_ONLY,
    keepSourceTokens: isDeep || keepsTokens,
  });
  const [first, second] = composer.compose(tokens, true, text.length);
  if (isDeep) graft(first.contents, cuts, first);
  return [first, second];
}

/** Empties the collections halfway down, and notes what each held. */
function cut(
  token: CST.Token | null | undefined,
  depth: number,
  cuts: Map<unknown, Collection>,
): void {
  if (!token || !("items" in token)) return;
  if (depth < HALF_DEPTH) {
    for (const { key, value } of token.items) {
      for (const child of [key, value]) cut(child, depth + 1, cuts);
    }
  } else {
    cuts.set(token, { ...token });
    token.items = [];
  }
}

/** Composes what was cut off, and puts it back. */
function graft(
  node: unknown,
  cuts: Map<unknown, Collection>,
  whole: Document,
): void {
  if (isPair(node)) {
    for (const child of [node.key, node.value]) graft(child, cuts, whole);
  }
  if (!isCollection(node)) return;
  const value = cuts.get(node.srcToken);
  if (!value) return node.items.forEach((item) => graft(item, cuts, whole));
  const token = {
    type: "document" as const,
    offset: value.offset,
    start: [],
    value,
  };
  const [part] = new Composer(STRUCTURE_ONLY).compose([token]);
  node.items = (part.contents as YAMLSeq).items;
  whole.errors.push(...part.errors);
}
