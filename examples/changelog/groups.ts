import { json, load } from "inlay";

const files = await load<{ "verbs.json": Record<string, string[]> }>(
  import.meta,
  { plugins: [json()] },
);

/** Commit subjects under headings, by their first word. Others are left out. */
export function grouped(
  subjects: string[],
): [heading: string, subjects: string[]][] {
  return Object.entries(files.get("verbs.json"))
    .map(([heading, verbs]): [string, string[]] => [
      heading,
      subjects.filter((subject) => verbs.includes(subject.split(" ")[0])),
    ])
    .filter(([, found]) => found.length > 0);
}

/*! __DATA__
@@ verbs.json
{
  "New": ["Add", "Let", "Support"],
  "Fixed": ["Fix", "Keep", "Refuse"],
  "Gone": ["Drop", "Remove"]
}
*/
