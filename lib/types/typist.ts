// Keeps the block that declares `Entries` true to the entries.

import type { Layout } from "../format/layout.ts";
import { parse } from "../format/lexer/parse.ts";
import {
  codeSpans,
  findTypes,
  recalledUsage,
  type Span,
  textOfTypes,
  withoutUsage,
  writeTypes,
} from "./block.ts";
import { readingOf, readingShownBy } from "./reading.ts";
import { keyOf } from "./shape.ts";
import type { Conclusion } from "./usage.ts";

/** Tells `Files` that the names are all there are; see `EntryName`. */
const MARK = '"": never;';

export interface Typist {
  /** Whether a script still reads as the one that this was made for. */
  suits(layout: Layout): boolean;
  /** Whether the block's types are right, even if it remembers no usage. */
  isRight(layout: Layout): boolean;
  /** The lines that make the block current, or add one. Undefined if it is current. */
  update(layout: Layout): (Span & { text: string }) | undefined;
}

/** Without a conclusion, it goes by the block that the script has. */
export async function typistFor(
  original: Layout,
  conclusion?: Conclusion,
): Promise<Typist> {
  const usage = conclusion?.usage ?? recalledUsage(original);
  const read =
    await (usage
      ? readingOf(usage)
      : readingShownBy(textOfTypes(original)!, original));

  function membersOf(layout: Layout): string[] {
    const header = usage?.header;
    if (header === "computed") return ["[name: string]: unknown;"];
    if (header) layout = parse(layout.source, new RegExp(...header));
    const entries = [...layout.entries.values()];
    return [
      MARK,
      ...entries.map((entry) =>
        `${keyOf(entry.name)}: ${read(layout, entry)};`
      ),
    ];
  }

  const typist: Typist = {
    isRight(layout) {
      const text = typist.update(layout)?.text;
      return !text ||
        withoutUsage(text).trimEnd() === textOfTypes(layout)?.trimEnd();
    },
    suits: (layout) =>
      conclusion
        ? codeOf(layout) === codeOf(original)
        : JSON.stringify(recalledUsage(layout)) === JSON.stringify(usage),
    update(layout) {
      const had = textOfTypes(layout);
      if (had === undefined) {
        const { offset, isTypeScript } = conclusion!.place();
        // Entries that have changed since lie before the end, and after any other place.
        const isAtEnd = offset === original.source.bytes.length;
        const start = isAtEnd
          ? layout.source.bytes.length
          : layout.sections.at(-1)!.unnamed.start;
        const text = writeTypes(membersOf(layout), isTypeScript, usage);
        return { start, end: start, text: isAtEnd ? text : text + "\n" };
      }
      const text = writeTypes(
        membersOf(layout),
        isTypeScript(layout, had),
        usage,
      );
      return text.trimEnd() === had.trimEnd()
        ? undefined
        : { ...findTypes(layout)!, text };
    },
  };
  return typist;
}

function isTypeScript({ source: { file } }: Layout, block: string): boolean {
  return /\.[cm]?[jt]sx?$/i.test(file)
    ? /tsx?$/i.test(file)
    : !block.includes("@typedef");
}

function codeOf(layout: Layout): string {
  return codeSpans(layout).map((span) => layout.source.text(...span)).join("");
}
