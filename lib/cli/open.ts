// Opens scripts for the commands, which unlike a running script can read code.

import { existsSync } from "node:fs";
import { ioError } from "../error.ts";
import type { Layout } from "../format/layout.ts";
import { parse } from "../format/lexer/parse.ts";
import { inBytes, originOf, readSource } from "../platform/script.ts";
import type { Conclusion } from "../types/usage.ts";
import { Draft } from "../writer/draft.ts";

/** The parser takes longer to load than most commands take to run. */
export async function conclude(layout: Layout): Promise<Conclusion> {
  return (await import("../code/loads/conclude.ts")).conclude(layout);
}

export async function openDraft(script: string): Promise<Draft> {
  return Object.assign(await Draft.open(script), { conclude });
}

/** Opens a script that must be there already. */
export async function openExisting(script: string): Promise<Draft> {
  const draft = await openDraft(script);
  if (existsSync(draft.path)) return draft;
  throw ioError("read", script, new Error("there is no such file"));
}

/** The sections of a script at a path or a URL. It may have none. */
export async function readAnyLayout(script: string): Promise<Layout> {
  const source = inBytes(await readSource(originOf(script)));
  try {
    return parse(source);
  } catch (error) {
    (await import("./no_section.ts")).refuseCutOff(source, error);
    throw error;
  }
}

/** The same, for a script that must have a section. */
export async function readLayout(script: string): Promise<Layout> {
  const layout = await readAnyLayout(script);
  if (layout.sections.length > 0) return layout;
  throw await (await import("./no_section.ts")).noEntries(layout.source);
}
