// Keeps the block that declares `Entries` true to the entries.

import type { Layout } from "../format/layout.ts";
import { parse } from "../format/lexer/parse.ts";
import {
  codeSpans,
  findTypes,
  recalledMembers,
  recalledUsage,
  sameTypes,
  type Span,
  textOfTypes,
  withoutUsage,
  writeTypes,
} from "./block.ts";
import {
  type Reading,
  readingOf,
  readingShownBy,
  typeOfEntry,
} from "./reading.ts";
import { keyOf } from "./shape.ts";
import type { Conclusion, NewFiles, Usage } from "./usage.ts";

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

/**
 * Without a conclusion, it goes by the block that the script has. A block gains
 * the files of `newFiles` only when its author asks for types, and then keeps them.
 */
export async function typistFor(
  original: Layout,
  conclusion?: Conclusion,
  isAsked = false,
): Promise<Typist> {
  const recalled = recalledUsage(original);
  const newFiles = isAsked || recalled?.newFiles
    ? conclusion?.newFiles?.()
    : undefined;
  const usage: Usage | undefined = conclusion?.usage
    ? { ...conclusion.usage, ...newFiles && { newFiles: true } }
    : recalled;
  const read =
    await (usage
      ? readingOf(usage)
      : readingShownBy(textOfTypes(original)!, original));
  const ofFiles = usage?.newFiles
    ? membersOfFiles(original, read, newFiles)
    : [];

  function membersOf(layout: Layout): string[] {
    const header = usage?.header;
    if (header === "computed") return ["[name: string]: unknown;"];
    if (header) layout = parse(layout.source, new RegExp(...header));
    const members = new Map(
      Array.from(
        layout.entries.values(),
        (entry) => memberOf(entry.name, typeOfEntry(read, layout, entry)),
      ),
    );
    const others = ofFiles.filter(([key]) => !members.has(key));
    return [MARK, ...members.values(), ...others.map(([, member]) => member)];
  }

  const typist: Typist = {
    isRight(layout) {
      const text = typist.update(layout)?.text;
      return !text ||
        sameTypes(withoutUsage(text), textOfTypes(layout));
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
        const gap = layout.sections.length === 0 ? "\n" : "";
        return { start, end: start, text: isAtEnd ? gap + text : text + "\n" };
      }
      const text = writeTypes(
        membersOf(layout),
        isTypeScript(layout, had),
        usage,
      );
      const isCurrent = isAsked
        ? text.trimEnd() === had.trimEnd()
        : sameTypes(text, had);
      return isCurrent ? undefined : { ...findTypes(layout)!, text };
    },
  };
  return typist;
}

type Member = [key: string, line: string];

function memberOf(name: string, type: string): Member {
  return [keyOf(name), `${keyOf(name)}: ${type};`];
}

/** Where a folder cannot be seen, the block is believed. */
function membersOfFiles(
  layout: Layout,
  read: Reading,
  newFiles?: NewFiles,
): Member[] {
  const members = newFiles?.isComplete
    ? new Map<string, string>()
    : recalledMembers(layout);
  for (const name of layout.entries.keys()) members.delete(keyOf(name));
  for (const [name, bytes] of newFiles?.files ?? []) {
    members.set(...memberOf(name, read(name, bytes)));
  }
  return [...members].sort(([a], [b]) => a < b ? -1 : 1);
}

function isTypeScript({ source: { file } }: Layout, block: string): boolean {
  return /\.[cm]?[jt]sx?$/i.test(file)
    ? /tsx?$/i.test(file)
    : !block.includes("@typedef");
}

function codeOf(layout: Layout): string {
  return codeSpans(layout).map((span) => layout.source.text(...span)).join("");
}
