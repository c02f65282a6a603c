// What each `load` with fixed folders shows, while the script runs from source.

import { existsSync } from "node:fs";
import { isReadable } from "../../check/content.ts";
import { pathTo, syncCommand } from "../../check/folders.ts";
import { codeError } from "../../code/edits.ts";
import { type Mention, OPTION, overlap } from "../../code/loads/overrides.ts";
import { sectionSpans } from "../../code/sections.ts";
import { quote } from "../../error.ts";
import type { Files } from "../../files/files.ts";
import { isOverridden } from "../../files/shown.ts";
import { sameBytes } from "../../format/text.ts";
import { load } from "../../reader/load.ts";
import { type Module, placeIn, warn } from "../findings.ts";

export interface View extends Mention {
  files: Files;
  /** The names that it reads from files. */
  overridden: Set<string>;
}

/** Empty if the folders cannot all go into one section. */
export async function viewsOf(
  module: Module,
  mentions: Mention[],
): Promise<View[]> {
  const views: View[] = [];
  for (const mention of mentions) {
    checkFolders(module, mention);
    const files = await load(module.location, {
      preferFilesystem: mention.folders,
    });
    const overridden = new Set(
      files.names().filter((name) => isOverridden(files, name)),
    );
    views.push({ ...mention, files, overridden });
  }
  const pairs = views.flatMap((one) =>
    views.filter((other) =>
      other !== one && overlap(one.folders, other.folders)
    )
      .map((other) => [one, other])
  );
  return pairs.every(([one, other]) => fitTogether(module, one, other))
    ? views
    : [];
}

/** A folder with `newFiles` is expected to bring some. */
function checkFolders(module: Module, { node, folders }: Mention): void {
  const expected = folders.filter(({ newFiles }) => newFiles);
  const missing = expected.filter(({ dir }) => !existsSync(dir));
  if (missing.length === 0) return;
  const fault = `takes new files from ${
    missing.map(pathTo).join(" and ")
  }, which is not there`;
  if (missing.length === expected.length && sectionSpans(module).length === 0) {
    throw codeError(
      module,
      node.getStart(),
      `${fault}, and the script has no section; make the folder first`,
    );
  }
  // A package need not publish the folder that it was developed with.
  if (module.project.packageOf(module.location)) return;
  warn(module, node.getStart(), `${fault}, so the release has none of them.`);
}

/** Two loads with different files for one name may be those of development and of the release. */
function fitTogether(module: Module, one: View, other: View): boolean {
  const differing = [...one.overridden].filter((name) =>
    other.files.has(name) &&
    !(isReadable(other.files, name) &&
      sameBytes(one.files.bytes(name), other.files.bytes(name)))
  );
  const there = placeIn(module, other.node.getStart());
  const contested = differing.find((name) => other.overridden.has(name));
  const shared = differing.find((name) => !other.overridden.has(name));
  if (contested !== undefined && !(one.isAlwaysRun && other.isAlwaysRun)) {
    warn(
      module,
      one.node.getStart(),
      `and ${there} each have another file for ${
        quote(contested)
      }, so neither ${OPTION} is built in. Give each folder its own "as", or ship one with: ${
        syncCommand(module.file, one.folders)
      }`,
    );
    return false;
  }
  if (shared !== undefined) {
    const here = placeIn(module, one.node.getStart());
    module.notes.push(
      `${here} overrides ${
        quote(shared)
      }. In the release, the load at ${there} gets that file too.`,
    );
  }
  return true;
}
