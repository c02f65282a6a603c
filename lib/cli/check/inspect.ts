// What `check` looks for in one script.

import { commandLine } from "../../error.ts";
import { Chain } from "../../chain/chain.ts";
import { matcher } from "../../files/glob.ts";
import { languageOf } from "../../format/language.ts";
import type { Layout } from "../../format/layout.ts";
import { noSectionError } from "../../format/lexer/no_section.ts";
import { MAX_BYTES } from "../../limits.ts";
import { scriptStore } from "../../reader/store.ts";
import { findTypes } from "../../types/block.ts";
import { typistFor } from "../../types/typist.ts";
import { UNKNOWN_USAGE } from "../../types/usage.ts";
import { whyNoSection } from "../no_section.ts";
import { conclude } from "../open.ts";
import { progress } from "../output/terminal.ts";
import { contentChecker, dependsOnPlugins } from "../../check/content.ts";
import { faultsOf, type Finding } from "../../check/finding.ts";
import { hazardsOf } from "./hazards.ts";
import { markedLinesOf } from "./marked_lines.ts";
import { newFileFindings } from "./new_files.ts";

/** `exclude` has the globs of entries not to parse. */
export async function inspect(
  layout: Layout,
  exclude: string[],
): Promise<Finding[]> {
  const { source, sections, entries } = layout;
  if (sections.length === 0 && !await whyNoSection(source)) {
    throw noSectionError(source);
  }
  const chain = await Chain.of();
  const isExcluded = matcher(exclude, (name) => entries.has(name));
  const isComment = languageOf(source) === "javascript";
  const types = findTypes(layout);
  const dependsOnCode = types || [...entries.keys()].some(dependsOnPlugins);
  const conclusion = isComment && dependsOnCode
    ? await conclude(layout)
    : undefined;
  const checkContent = await contentChecker(conclusion?.usage ?? UNKNOWN_USAGE);
  const step = progress("Checking");
  // A store keeps what it has decoded, so each entry gets its own.
  const newStore = () => scriptStore(layout, chain, MAX_BYTES);

  const findings = [faultsOf(() => newStore().text())];
  for (const [index, entry] of [...entries.values()].entries()) {
    const store = newStore();
    const unreadable = faultsOf(() => store.stat(entry.name));
    findings.push(unreadable);
    if (unreadable.length > 0) continue;
    if (!isExcluded(entry.name)) findings.push(checkContent(store, entry.name));
    if (isComment) findings.push(hazardsOf(layout, entry));
    step(index + 1, entries.size);
  }

  findings.push(await newFileFindings(layout, isExcluded, conclusion));

  const marked = isComment
    ? markedLinesOf(layout)
    : { findings: [], isBuilt: false };
  const { isBuilt } = marked;
  findings.push(marked.findings);
  for (const { unnamed } of isComment ? sections : []) {
    findings.push(hazardsOf(layout, unnamed));
    if (isBuilt || source.text(unnamed.start, unnamed.body).startsWith("/*!")) {
      continue;
    }
    findings.push([{
      line: source.lineAt(unnamed.start),
      message: "bundlers drop this comment; open it with /*! instead",
      isWarning: true,
    }]);
  }

  if (
    types && !isBuilt && !(await typistFor(layout, conclusion)).isRight(layout)
  ) {
    findings.push([{
      line: source.lineAt(types.start),
      message: `the type of the entries is stale; run: ${
        commandLine("types", source.file)
      }`,
      fixable: "types",
    }]);
  }
  return findings.flat().sort((a, b) =>
    (a.override ?? "").localeCompare(b.override ?? "") || a.line! - b.line!
  );
}
