// Where each key of a TOML text is typed. One may stand in many headers and dotted keys.

import { numberOf } from "../patch/identity.ts";
import { type Span, startWithComments } from "../patch/list.ts";
import { type Path, type Syntax, syntaxOf } from "./syntax.ts";

const SEGMENT = /"(?:\\.|[^"])*"|'[^']*'|[^\s.[\]"']+/g;

/** Stands for a key whose name another has taken, until the library removes it. */
const DISPLACED = "inlay-displaced-";

interface Typed {
  /** Each mention of a key, with the path that ends in it. */
  keys: [Path, Span][];
  /** Each table, field and item, without what has a header of its own. */
  parts: [Path, Span][];
}

function typedIn(text: string): Typed {
  const { blocks, spanOf } = syntaxOf(text);
  const typed: Typed = { keys: [], parts: [] };
  /** How many tables each list with `[[headers]]` has so far. */
  const lengths = new Map<string, number>();

  function pathOf({ key, type }: Syntax, above: Path): Path {
    const names = key!.item?.value ?? key!.value!;
    const { start, end } = spanOf(key!.loc);
    const segments = [...text.slice(start, end).matchAll(SEGMENT)];
    const path = [...above];
    for (const [i, name] of names.entries()) {
      const at = start + segments[i].index;
      path.push(name);
      typed.keys.push([[...path], {
        start: at,
        end: at + segments[i][0].length,
      }]);
      const id = JSON.stringify(path);
      if (type === "TableArray" && i === names.length - 1) {
        lengths.set(id, (lengths.get(id) ?? 0) + 1);
      }
      if (lengths.has(id)) path.push(lengths.get(id)! - 1);
    }
    return path;
  }

  function visit(node: Syntax, above: Path): void {
    const path = node.key ? pathOf(node, above) : above;
    typed.parts.push([path, spanOf(node.loc)]);
    if (node.type === "KeyValue") return visit(node.value!, path);
    (node.items ?? []).filter(({ type }) => type !== "Comment").forEach((
      each,
      i,
    ) =>
      visit(
        each.item ?? each,
        node.type === "InlineArray" ? [...path, i] : path,
      )
    );
  }

  for (const block of blocks) if (block.key) visit(block, []);
  return typed;
}

const startsWith = (path: Path, start: Path) =>
  start.every((step, i) => path[i] === step);

/** Renames keys of the table at `path`, wherever they are typed. */
export function withKeysRenamed(
  text: string,
  path: Path,
  renames: Map<string, string>,
): string {
  const taken = new Set(renames.values());
  for (const [each, { start, end }] of typedIn(text).keys.reverse()) {
    if (each.length !== path.length + 1 || !startsWith(each, path)) continue;
    const old = each.at(-1) as string;
    const name = renames.get(old) ??
      (taken.has(old) ? DISPLACED + old : undefined);
    if (name === undefined) continue;
    text = text.slice(0, start) +
      (/^[\w-]+$/.test(name) ? name : JSON.stringify(name)) + text.slice(end);
  }
  return text;
}

/** The text of the objects that `now` has, but not in a place that their text could follow to. */
export function textOfMoved(
  text: string,
  old: unknown,
  now: unknown,
  placed: Set<number | undefined>,
): string {
  const kept = new Set(partsOf(now).map(([, part]) => numberOf(part)));
  const moved = partsOf(old).filter(([, part]) =>
    kept.has(numberOf(part)) && !placed.has(numberOf(part))
  );
  if (moved.length === 0) return "";
  const pieces: string[] = [];
  let reached = 0;
  for (const [path, { start, end }] of typedIn(text).parts) {
    if (start < reached || !moved.some(([top]) => startsWith(path, top))) {
      continue;
    }
    reached = end + /^[ \t,]*#.*|/.exec(text.slice(end))![0].length;
    pieces.push(text.slice(startWithComments(text, start), reached));
  }
  return pieces.join("\n");
}

/** Every object in a value, with its path. */
function partsOf(value: unknown, path: Path = []): [Path, object][] {
  if (Object(value) !== value) return [];
  const inner = Object.entries(value as object).flatMap(([key, each]) =>
    partsOf(each, [...path, Array.isArray(value) ? Number(key) : key])
  );
  return [[path, value as object], ...inner];
}
