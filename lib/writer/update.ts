// One `update`: from an entry's content, through a change of its value, to new content.

import { hasMoved, numberParts } from "../../plugins/patch/identity.ts";
import { sameValue } from "../../plugins/patch/same.ts";
import type { Chain } from "../chain/chain.ts";
import { decodeEntry, textOrBytes } from "../chain/decode.ts";
import type { Place } from "../error.ts";
import { encodeLike } from "../format/encode_like.ts";
import type { Layout } from "../format/layout.ts";
import { holderOf } from "../format/link.ts";
import { encodingsOf } from "../format/read_entry.ts";
import type { Format } from "../plugin/contract.ts";
import { changeFor } from "./change.ts";
import {
  attempt,
  checkedBytes,
  storeError,
  type StoreOptions,
} from "./entry.ts";
import type { Changes } from "./rewrite.ts";
import type { Snapshot } from "./snapshot.ts";

/** Gives an entry's new value. */
export type Change = (value: unknown) => unknown;

/** Carries what a change threw past the handlers that would take it for a fault of the disk. */
export class ChangeFailure extends Error {}

/** What the updates of each name come to. That of a link changes its file. */
export function changesOf(
  updates: Map<string, Change[]>,
  snapshot: Snapshot,
  chain: Chain,
): Changes {
  const { layout } = snapshot;
  const byHolder = new Map<string, Change[]>();
  for (const [name, steps] of updates) {
    const entry = layout.entries.get(name);
    const holder = entry ? holderOf(layout, entry).name : name;
    byHolder.set(holder, [...byHolder.get(holder) ?? [], ...steps]);
  }
  const changes: Changes = new Map();
  for (const [name, steps] of byHolder) {
    const change = changeFor(
      snapshot,
      name,
      ...updated(layout, name, steps, chain),
      chain,
    );
    if (change) changes.set(name, change);
  }
  return changes;
}

/** An entry's content after some changes, and the options that keep its form. */
function updated(
  layout: Layout,
  name: string,
  changes: Change[],
  chain: Chain,
): [Uint8Array, StoreOptions] {
  const { source } = layout;
  const entry = layout.entries.get(name);
  const encoding = encodingsOf(entry?.attributes ?? []);
  const locate = (line?: number): Place => ({
    file: source.file,
    line: source.lineAt(entry?.start ?? 0) +
      (encoding.length === 0 ? line ?? 0 : 0),
  });

  const bytes = entry && decodeEntry(layout, entry, chain);
  return [afterChanges(name, bytes, changes, chain, locate)!, { encoding }];
}

/** `bytes` is undefined for an entry that is not there yet. */
export function afterChanges(
  name: string,
  bytes: Uint8Array | undefined,
  changes: Change[],
  chain: Chain,
  locate: (line?: number) => Place,
): Uint8Array | undefined {
  for (const change of changes) {
    const input = bytes && textOrBytes(bytes);
    const formats = chain.formatsFor(name);
    const old = bytes && chain.read(name, textOrBytes(bytes), locate);
    // A patch knows the objects only if no later format has made others of them.
    if (formats.findLast(({ read }) => read)?.patch) numberParts(old);
    const content = contentFor(
      valueAfter(change, name, old),
      name,
      input,
      formats,
    );
    const next = checkedBytes(name, content);
    bytes = bytes && typeof input === "string" && typeof content === "string"
      ? encodeLike(content, bytes)
      : next;
  }
  return bytes;
}

function valueAfter(change: Change, name: string, old: unknown): unknown {
  let value;
  try {
    value = change(old);
  } catch (cause) {
    throw new ChangeFailure("", { cause });
  }
  if (value === undefined) {
    throw storeError(
      name,
      "update's function gave undefined; return the new value, or use delete",
    );
  }
  if (value instanceof Promise) {
    value.catch(() => {});
    throw storeError(
      name,
      "update's function gave a promise; await what it needs before you call update",
    );
  }
  return value;
}

/** What the formats read as `value`. `input` is what they were given before, if anything. */
function contentFor(
  value: unknown,
  name: string,
  input: unknown,
  [format, ...later]: Format[],
): unknown {
  if (!format) return value;
  const read = (content: unknown) =>
    format.read ? format.read(content, name) : content;
  const write = (value: unknown) =>
    format.write ? format.write(value, name) : value;
  const old = input === undefined
    ? undefined
    : attempt(name, () => read(input));
  const wanted = contentFor(value, name, old, later);

  const isReadable = !!format.read || !format.write;
  if (
    input !== undefined && isReadable &&
    attempt(
      name,
      () => sameValue(old, wanted) && !hasMoved(numberParts(old), wanted),
    )
  ) return input;
  return attempt(name, () => {
    const content = format.patch && input !== undefined
      ? format.patch(input, wanted, name)
      : write(wanted);
    if (!format.read || readsAs(wanted)) return content;
    // As with `set`, a date in JSON or a number in CSV comes back as a string.
    if (format.patch && format.write && readsAs(read(write(wanted)))) {
      return content;
    }
    throw new Error(
      "the result would not read as the new value, so nothing was saved. To write the whole entry anew, use set",
    );

    function readsAs(expected: unknown): boolean {
      try {
        return sameValue(read(content), expected);
      } catch {
        return false;
      }
    }
  });
}
