// What `check` looks for in one script.

import { json } from "../../plugins/json.ts";
import { yaml } from "../../plugins/yaml.ts";
import { Chain } from "../chain/chain.ts";
import { InlayError, quote } from "../error.ts";
import { HAZARDS } from "../format/hazards.ts";
import { languageOf } from "../format/language.ts";
import type { Entry, Layout } from "../format/layout.ts";
import { lineOf } from "../format/text.ts";
import { MAX_BYTES } from "../limits.ts";
import { deriveFiles } from "../reader/derive.ts";
import { scriptStore } from "../reader/store.ts";
import { progress } from "./terminal.ts";

export interface Finding {
  line?: number;
  message: string;
  /** A warning does not fail the check. */
  isWarning?: boolean;
  /** The entry that `--fix` would store anew. */
  fixable?: Entry;
}

export async function inspect(layout: Layout): Promise<Finding[]> {
  const chain = await Chain.of([json(), yaml()]);
  const files = deriveFiles<Record<string, unknown>>(
    scriptStore(layout, chain, MAX_BYTES),
    chain,
  );
  const isComment = languageOf(layout.source) === "javascript";
  const findings = faultOf(() => files.text());
  const step = progress("Checking");

  for (const [index, entry] of [...layout.entries.values()].entries()) {
    const unreadable = faultOf(() => files.stat(entry.name));
    findings.push(...unreadable);
    if (unreadable.length > 0) continue;
    findings.push(...faultOf(() => files.get(entry.name)));
    if (isComment) findings.push(...hazardsOf(layout, entry));
    step(index + 1, layout.entries.size);
  }
  for (const { unnamed } of isComment ? layout.sections : []) {
    findings.push(...hazardsOf(layout, unnamed));
    if (layout.source.text(unnamed.start, unnamed.body).startsWith("/*!")) {
      continue;
    }
    findings.push({
      line: layout.source.lineAt(unnamed.start),
      message: "bundlers drop this comment; open it with /*! instead",
      isWarning: true,
    });
  }
  return findings.sort((a, b) => a.line! - b.line!);
}

function faultOf(read: () => unknown): Finding[] {
  try {
    read();
    return [];
  } catch (error) {
    if (!(error instanceof InlayError)) throw error;
    return [{ line: error.line, message: error.message }];
  }
}

function hazardsOf({ source }: Layout, entry: Entry): Finding[] {
  // Whitespace means nothing to base64, and nothing else can be in it.
  if (entry.attributes.includes("base64")) return [];
  const text = source.text(entry.body, entry.end).replaceAll("\r\n", "\n");
  const lineAt = (index: number) =>
    source.lineAt(entry.body) + lineOf(text, index) - 1;
  const subject = entry.name ? quote(entry.name) : "the unnamed text";
  const cure = entry.name
    ? "run inlay check --fix"
    : "remove it, or give the text a header and run inlay check --fix";

  const findings: Finding[] = HAZARDS.flatMap(({ pattern, what }) => {
    const index = text.search(pattern);
    return index < 0 ? [] : {
      line: lineAt(index),
      message: `${subject} has ${what}; ${cure}`,
      fixable: entry.name ? entry : undefined,
    };
  });
  const index = entry.attributes.includes("escaped")
    ? -1
    : text.indexOf("*\\/");
  if (index < 0) return findings;
  return [...findings, {
    line: lineAt(index),
    message:
      `${subject} is plain, so *\\/ keeps its backslash; for */, mark the entry (escaped)`,
    isWarning: true,
  }];
}
