// The release holds what its author ran: the files that override a module's entries go into its section.

import { resolve } from "@std/path";
import { existsSync, realpathSync } from "node:fs";
import ts from "typescript";
import type { Chain } from "../../chain/chain.ts";
import { applyEdits, type Edit, keepingLines } from "../../code/edits.ts";
import { OPTION } from "../../code/loads/overrides.ts";
import { replace } from "../../code/parse.ts";
import { quote } from "../../error.ts";
import { foldersOf } from "../../files/folder.ts";
import { shownOf, shownTarget } from "../../files/shown.ts";
import { encodingsOf } from "../../format/read_entry.ts";
import { fromUtf8, sameBytes, toBytes } from "../../format/text.ts";
import { checkFileSize } from "../../project/read.ts";
import { jsonInComment } from "../../types/block.ts";
import { commentEntry } from "../../writer/entry.ts";
import { type Changes, rewrite } from "../../writer/rewrite.ts";
import { parseSnapshot } from "../../writer/snapshot.ts";
import { type Module, warn } from "../findings.ts";
import type { View } from "./views.ts";

/** Reading a compressed entry loads zlib, which a small file is not worth. */
const LEAST_COMPRESSED = 1000;

export interface OverrideSetting {
  out: string;
  chain: Chain;
  keepsOverrides: boolean;
  /** Whether a file may go in. By default, all may. */
  admits?(path: string): boolean;
}

export function buildIn(
  module: Module,
  views: View[],
  setting: OverrideSetting,
): void {
  const changes: Changes = new Map();
  const ownFolders = views.map((_, i) => `.load-${i + 1}/`);
  for (const [i, view] of views.entries()) {
    addChanges(module, view, ownFolders[i], changes, setting);
  }
  const edits = views.flatMap((view, i) => [
    ...viewOption(view, ownFolders[i], [...changes.keys()]),
    ...setting.keepsOverrides ? [] : withoutFolders(module.text, view),
  ]);
  const snapshot = parseSnapshot(
    module.file,
    toBytes(applyEdits(module.text, edits)),
  );
  module.text = fromUtf8(rewrite(snapshot, changes, setting.chain).raw!);
}

function withoutFolders(text: string, { node, value, leading }: View): Edit[] {
  if (leading.length === 0) {
    return [
      keepingLines(text, replace(node, `${OPTION}: undefined /* built in */`)),
    ];
  }
  const key = ts.isShorthandPropertyAssignment(node) ? `${OPTION}: ` : "";
  const rest = `).slice(0, ${leading.length}) /* the rest is built in */`;
  return [
    { start: value.getStart(), end: value.getStart(), text: `${key}(` },
    { start: value.end, end: value.end, text: rest },
  ];
}

/** Has a `load` see what it saw from source; see `narrow` in `reader/load.ts`. */
function viewOption(
  { node, files }: View,
  ownFolder: string,
  builtIn: string[],
): Edit[] {
  const inSight = foldersOf(files.names());
  const unseen = builtIn.filter((name) => !files.has(name)).map((name) => {
    const folder = [...foldersOf([name])].find((each) => !inSight.has(each));
    return folder ? `${folder}/` : name;
  });
  if (unseen.length === 0) return [];
  const instead = unseen.includes(ownFolder)
    ? `$instead: "${ownFolder}", `
    : "";
  const text = `${instead}$without: ${jsonInComment([...new Set(unseen)])}, `;
  return [{ start: node.getStart(), end: node.getStart(), text }];
}

/** A file goes into `ownFolder` if an earlier `load` has another for its name. */
function addChanges(
  module: Module,
  { node, files, overridden }: View,
  ownFolder: string,
  changes: Changes,
  { chain, out, admits }: OverrideSetting,
): void {
  const output = existsSync(out) && realpathSync(out);
  for (const name of overridden) {
    const earlier = changes.get(name);
    if (earlier && sameBytes(earlier.bytes, files.bytes(name))) continue;
    const stored = earlier ? ownFolder + name : name;
    const { file } = files.locate(name);
    if (realpathSync(file) === output || admits?.(resolve(file)) === false) {
      continue;
    }
    checkFileSize(file);
    const { attributes } = files.stat(name);
    const own = encodingsOf(attributes).find((each) => !chain.encoding(each));
    if (own !== undefined) {
      warn(
        module,
        node.getStart(),
        `overrides ${quote(name)}, whose encoding ${
          quote(own)
        } is a plugin's. The build cannot run plugins, so the release keeps the old entry. To ship the file, store it with setRaw of inlay/writer and that encoding.`,
      );
      continue;
    }

    if (shownTarget(files, name) !== undefined) continue;
    const { bytes, attributes: flags } = shownOf(files, name);
    const executable = flags.includes("executable");
    // Also where the entry has these bytes already, so that syncing first changes nothing.
    const compress = bytes.length >= LEAST_COMPRESSED && "br";
    changes.set(stored, {
      bytes,
      executable,
      text: commentEntry(stored, bytes, { compress, executable }, chain),
    });
    module.builtIn.push({ name, bytes });
  }
}
