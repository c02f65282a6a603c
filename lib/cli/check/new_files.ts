// The faults in the files that `newFiles` shows, and that have no entry.

import { existsSync } from "node:fs";
import { faultsIn } from "../../check/content.ts";
import type { Finding } from "../../check/finding.ts";
import { pathTo } from "../../check/folders.ts";
import type { Layout } from "../../format/layout.ts";
import { load } from "../../reader/load.ts";
import { type Conclusion, UNKNOWN_USAGE } from "../../types/usage.ts";
import { newFoldersOf } from "../no_section.ts";
import { conclude } from "../open.ts";

/** They fail the check only where they are all that the script has. */
export async function newFileFindings(
  layout: Layout,
  isExcluded: (name: string) => boolean,
  conclusion?: Conclusion,
): Promise<Finding[]> {
  const { source, sections, entries } = layout;
  const folders = existsSync(source.file) ? await newFoldersOf(source) : [];
  if (folders.length === 0) return [];
  const isWarning = sections.length > 0;
  if (!folders.some(({ dir }) => existsSync(dir))) {
    const message = `the script has no section, and ${
      folders.map(pathTo).join(" and ")
    } is not there; make the folder first`;
    return isWarning ? [] : [{ message }];
  }
  const files = await load(source.file, { preferFilesystem: folders });
  const names = files.names().filter((name) =>
    !entries.has(name) && !isExcluded(name)
  );
  const { usage = UNKNOWN_USAGE } = conclusion ?? await conclude(layout);
  return (await faultsIn(files, usage, names)).map((fault) => ({
    ...fault,
    isWarning,
  }));
}
