// A stream may give a secret in pieces, one to each event. A client joins the
// values of one field, so those are joined here too, and masked as one text.

import { parsed } from "./json.ts";

/** A string of JSON or a bracket; or the rest of an event's line, where that is no JSON. */
const TOKEN =
  /^data: ?(?![\s[{"])(.+)|("[^"\\\n]*(?:\\.[^"\\\n]*)*")(\s*:\s*(\d+)?)?|[[\]{}]/gm;

interface Piece {
  start: number;
  end: number;
  value: string;
  isJson: boolean;
  /** Its field, and the object that holds it, which may say what choice or call it is part of. */
  field: string;
  holders: { index?: string }[];
}

/** `hide` masks the known secrets in a text. */
export function maskPieces(
  text: string,
  hide: (text: string) => string,
): string {
  const pieces = piecesIn(text);
  const changed = new Set<Piece>();
  const groupings = [
    ({ field, holders }: Piece) => field + holders.map(({ index }) => index),
    ({ field }: Piece) => field,
  ];
  for (const keyOf of groupings) {
    const groups = new Map<string, Piece[]>();
    for (const piece of pieces) {
      if (!groups.get(keyOf(piece))?.push(piece)) {
        groups.set(keyOf(piece), [piece]);
      }
    }
    for (const group of groups.values()) {
      if (group.length > 1) {
        maskGroup(group, hide).forEach((piece) => changed.add(piece));
      }
    }
  }
  for (
    const { start, end, value, isJson } of [...changed].sort((a, b) =>
      b.start - a.start
    )
  ) {
    text = text.slice(0, start) + (isJson ? JSON.stringify(value) : value) +
      text.slice(end);
  }
  return text;
}

/** Changes the values of the pieces that a secret spans, and gives those. */
function maskGroup(group: Piece[], hide: (text: string) => string): Piece[] {
  const joined = (from: number, to: number) =>
    group.slice(from, to).map(({ value }) => value).join("");
  /** Whether joining these shows a secret that cutting them at `cut` would hide. */
  const spans = (from: number, cut: number, to: number) =>
    hide(joined(from, to)) !== hide(joined(from, cut)) + hide(joined(cut, to));
  const whole = joined(0, group.length);
  if (hide(whole) === whole) return [];

  const changed: Piece[] = [];
  for (let first = 0, cut = 1; cut <= group.length; cut++) {
    const reach = Math.min(group.length, cut + LONGEST_RUN);
    if (cut < group.length && spans(first, cut, reach)) continue;
    if (cut - first > 1) {
      // The first piece says it all, and the others stay, empty.
      const run = group.slice(first, cut);
      const masked = hide(joined(first, cut));
      run.forEach((piece, i) => piece.value = i === 0 ? masked : "");
      changed.push(...run);
    }
    first = cut;
  }
  return changed;
}

/** More pieces than any secret is cut into. */
const LONGEST_RUN = 2000;

function piecesIn(text: string): Piece[] {
  const pieces: Piece[] = [];
  const open: { key: string; index?: string }[] = [];
  for (
    const { 0: token, 1: plain, 2: string, 3: colon, 4: number, index } of text
      .matchAll(TOKEN)
  ) {
    const end = index + token.length;
    if (colon && open.length > 0) {
      open.at(-1)!.key = string;
      if (/index"$/i.test(string)) open.at(-1)!.index = number;
    } else if (plain || string) {
      const value = plain ?? parsed(string);
      const field = open.map(({ key }) => key).join();
      pieces.push({
        start: end - (plain ?? string).length,
        end,
        value,
        isJson: !plain,
        field,
        holders: [...open],
      });
    } else if (token === "{" || token === "[") open.push({ key: "" });
    else open.pop();
  }
  return pieces;
}
