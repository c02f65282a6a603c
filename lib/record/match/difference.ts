// Says how a request differs from a recorded one.

/** A request as its key and its entry tell it. */
export interface Described {
  /** The key without its tape, its body's digest or its number. */
  line: string;
  body?: string;
}

const MOST_SHOWN = 5;
const CONTEXT = 30;

/** One sentence for each part that differs. */
export function differences(sent: Described, recorded: Described): string[] {
  const [now, then] = [partsOf(sent), partsOf(recorded)];
  return [...new Set([...now.keys(), ...then.keys()])]
    .filter((part) => now.get(part) !== then.get(part))
    .map((part) => {
      const [a, b] = excerpts(
        now.get(part) ?? "missing",
        then.get(part) ?? "missing",
      );
      return `${part} is ${a}, and was ${b}`;
    });
}

export function listed(sentences: string[]): string[] {
  const lines = sentences.slice(0, MOST_SHOWN).map((sentence) =>
    `  ${sentence}`
  );
  const rest = sentences.length - MOST_SHOWN;
  return rest > 0 ? [...lines, `  and ${rest} more`] : lines;
}

function partsOf({ line, body }: Described): Map<string, string> {
  const [, method, url, query = "", fields] = /^(\S*) ?([^\s?]*)(\?\S*)? ?(.*)/
    .exec(line)!;
  const parts = new Map([["the method", method], ["the URL", url]]);
  const parameters = new URLSearchParams(query);
  for (const name of parameters.keys()) {
    parts.set(
      `the parameter ${name}`,
      parameters.getAll(name).map((value) => JSON.stringify(value)).join(", "),
    );
  }
  if (fields) parts.set("what postParams and cookies pick", fields);

  function flatten(path: string, value: unknown): void {
    const children = Object(value) === value ? Object.entries(value!) : [];
    if (children.length === 0) parts.set(path, JSON.stringify(value));
    for (const [key, child] of children) flatten(`${path}.${key}`, child);
  }
  if (body === undefined) return parts;
  try {
    flatten("body", JSON.parse(body.replace(/^(form|text) /, "")));
  } catch {
    parts.set("body", body);
  }
  return parts;
}

/** Two texts, cut to the place where they part. */
function excerpts(a: string, b: string): string[] {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const start = Math.max(a.length, b.length) > 3 * CONTEXT
    ? Math.max(0, same - CONTEXT)
    : 0;
  const end = start + 3 * CONTEXT;
  return [a, b].map((text) =>
    (start > 0 ? "..." : "") + text.slice(start, end) +
    (end < text.length ? "..." : "")
  );
}
