// Gives a list in a text other items, and keeps what stands between them. It
// serves the brackets of JSON and YAML, and YAML's lists and maps of lines.

export interface Span {
  start: number;
  end: number;
}

/** An item to write. `from` is the index of the old one whose comments it keeps. */
export interface Item {
  text: string;
  from?: number;
}

/** How items are set apart. */
export interface Punctuation {
  /** A comma, or nothing. */
  mark: string;
  /** What comes before an item, if no old one shows that. */
  gap: string;
  comment: RegExp;
  /** Whether the items have no keys. */
  isList?: boolean;
}

/** What belongs to an item: the lines above it, and the rest of its own. */
interface Margin {
  lead: string;
  trail: string;
}

/** The text of `whole`, which holds the `old` items, with `items` in their place. */
export function relist(
  text: string,
  whole: Span,
  old: Span[],
  items: Item[],
  punctuation: Punctuation,
): string {
  const gaps = [...old, { start: whole.end }].map(({ start }, i) =>
    text.slice(old[i - 1]?.end ?? whole.start, start)
  );
  if (items.length === old.length && items.every(({ from }, i) => from === i)) {
    return gaps.map((gap, i) => gap + (items[i]?.text ?? "")).join("");
  }

  const { mark, comment, isList } = punctuation;
  const bare = gaps.map((gap) =>
    gap.replace(new RegExp(`(${comment.source})|[ \t]*,`, "g"), "$1")
  );
  const hasLastMark = bare.at(-1) !== gaps.at(-1);
  const cuts = bare.map((gap) => atFirstBreak(gap, comment));
  const margins: Margin[] = old.map((_, i) => ({
    lead: cuts[i][1],
    trail: cuts[i + 1][0],
  }));
  const [head] = cuts[0];
  let tail = cuts.at(-1)![1];

  const firstGap = /\n?[ \t]*$/.exec(margins[0]?.lead ?? "")![0];
  const gap = old.length > 1 || firstGap.includes("\n")
    ? lastBlanks(margins.at(-1)!.lead)
    : punctuation.gap;
  const lineBreak =
    [gap, firstGap, ...margins.map(({ lead }) => lastBlanks(lead))].find((
      each,
    ) => each.includes("\n")) ?? "\n" + indentAt(text, whole.start) + " ";

  // The comment lines above a removed key may be about more than it, so they stay.
  // Those right above an item of a list would seem to be the next item's, so they go.
  const kept = new Set(items.map(({ from }) => from));
  for (const [i, { lead }] of margins.entries()) {
    if (kept.has(i) || !lead.includes("\n")) continue;
    const next = margins[i + 1];
    const lines = lead.slice(0, lead.lastIndexOf("\n"));
    const above = isList ? lines.replace(/(\n[ \t]*\S.*)+$/, "") : lines;
    if (next) {
      next.lead = withLinesAbove(
        above,
        next.lead.includes("\n")
          ? next.lead
          : lastBlanks(lead) + next.lead.trimStart(),
      );
    } else if (above.trim()) tail = above + tail;
  }

  let result = head;
  let isInComment = head.trim() !== "";
  for (const [i, { text, from }] of items.entries()) {
    let { lead, trail } = from === undefined
      ? { lead: gap, trail: "" }
      : margins[from];
    if (i === 0 && from !== 0) {
      lead = lead.trim() || !lead.includes("\n")
        ? firstGap + lead.trimStart()
        : firstGap;
    }
    if (i > 0 && from === 0) lead = gap + lead.trimStart();
    if (isInComment && !lead.includes("\n")) {
      lead = lineBreak + lead.trimStart();
    }
    result += lead + text + (i < items.length - 1 || hasLastMark ? mark : "") +
      trail;
    isInComment = trail.trim() !== "";
  }
  if (mark && (isInComment || /\n.*\S/.test(tail)) && !/\n[ \t]*$/.test(tail)) {
    tail = tail.trimEnd() + lineBreak;
  }
  return (result + tail).trim() ? result + tail : "";
}

/** A gap's part on the line where it starts, and the rest. With no line break, all is the rest. */
function atFirstBreak(gap: string, comment: RegExp): [string, string] {
  const blanked = gap.replace(
    new RegExp(comment, "g"),
    (text) => " ".repeat(text.length),
  );
  const at = Math.max(0, blanked.indexOf("\n"));
  return [gap.slice(0, at), gap.slice(at)];
}

function lastBlanks(lead: string): string {
  return /\n[ \t]*$|[ \t]*$/.exec(lead)![0];
}

/** Blank lines do not pile up where an item was. */
function withLinesAbove(above: string, lead: string): string {
  return !above.trim() && /^\n[ \t]*\n/.test(lead) ? lead : above + lead;
}

/** The indentation of the line that holds an offset. */
export function indentAt(text: string, offset: number): string {
  const start = text.lastIndexOf("\n", offset - 1) + 1;
  return /^[ \t]*/.exec(text.slice(start, Math.min(offset, start + 2000)))![0];
}

/** An item's text, with the comment lines right above it and the comment after it. */
export function withComments(
  text: string,
  { start, end }: Span,
  comment: RegExp,
): string {
  const [after = ""] = new RegExp(`^[ \t,]*(?:${comment.source})`).exec(
    text.slice(end, end + 500),
  ) ?? [];
  return (text.slice(startWithComments(text, start), end) +
    after.replace(/^[ \t,]*/, " ")).trim();
}

/** Where the comment lines start that stand right above an offset, at its indentation. */
export function startWithComments(text: string, offset: number): number {
  const indent = indentAt(text, offset);
  let start = offset - indent.length;
  if (start > 0 && text[start - 1] !== "\n") return offset;
  while (start > 0) {
    const above = text.lastIndexOf("\n", start - 2) + 1;
    if (
      !["#", "//", "/*"].some((mark) => text.startsWith(indent + mark, above))
    ) break;
    start = above;
  }
  return start + indent.length;
}
