// The release holds what was meant for it. The files that a module's override
// always shows go into its section. Where the build cannot tell, it says so.

import { relative, resolve } from "@std/path";
import { existsSync, realpathSync } from "node:fs";
import type { Chain } from "../chain/chain.ts";
import { applyEdits, codeError, keepingLines } from "../code/edits.ts";
import { OPTION, overridesIn } from "../code/loads/overrides.ts";
import { parseLeniently, replace } from "../code/parse.ts";
import { quote, shellWord } from "../error.ts";
import { isOverridden, shownOf, shownTarget } from "../files/shown.ts";
import { encodingsOf } from "../format/read_entry.ts";
import { fromUtf8, toBytes } from "../format/text.ts";
import { checkFileSize, isRemote } from "../project/read.ts";
import { load } from "../reader/load.ts";
import type { OverrideOptions } from "../reader/folders.ts";
import { commentEntry } from "../writer/entry.ts";
import { type Changes, rewrite } from "../writer/rewrite.ts";
import { parseSnapshot } from "../writer/snapshot.ts";
import { type Module, placeIn, warn } from "./findings.ts";

/** Reading a compressed entry loads zlib, which a small file is not worth. */
const LEAST_COMPRESSED = 1000;

export interface OverrideSetting {
  out: string;
  chain: Chain;
  keepsOverrides: boolean;
  /** Whether a file may go in. By default, all may. */
  admits?(path: string): boolean;
}

/**
 * Builds the module's overrides into its text. No line of its code moves.
 * Gives the folders that are for development only.
 */
export async function buildInOverrides(
  module: Module,
  kind: string,
  setting: OverrideSetting,
): Promise<string[]> {
  if (!module.text.includes(OPTION)) return [];
  const code = parseLeniently(module, kind);
  const mentions = overridesIn(code);

  for (const { node, use, folder } of mentions) {
    const start = node.getStart();
    const sync = `inlay sync ${shellWord(module.file)} ${
      folder ? shellWord(relative(".", folder) || ".") : "DIR"
    }`;
    if (use === "sometimes") {
      warn(
        module,
        start,
        `has a ${OPTION} that only some runs use, so its files are not built in. To ship them, run: ${sync}`,
      );
    } else if (use === "elsewhere") {
      warn(
        module,
        start,
        `has a ${OPTION} that the build cannot follow to a load(import.meta), so its files are not built in, and the release may have stale entries. Write the option in that call, or run: ${sync}`,
      );
    } else if (use === "computed") {
      module.notes.push(
        `${
          placeIn(module, start)
        } computes ${OPTION}, so the release looks for that folder on its user's machine. Nothing of it is built in.`,
      );
    } else if (use === "with header") {
      throw codeError(
        code,
        start,
        `has a ${OPTION} beside the option header. The build can write only @@ headers; remove one of the two options, or compute the folder's path`,
      );
    }
  }

  const always = mentions.filter(({ use }) => use === "always");
  if (always.length > 0 && !isRemote(module.location)) {
    const edits = setting.keepsOverrides
      ? []
      : always.map(({ node }) =>
        keepingLines(
          code.text,
          replace(node, `${OPTION}: undefined /* built in */`),
        )
      );
    const [{ node, options }] = always;
    const say = (predicate: string) =>
      warn({ ...module, text: code.text }, node.getStart(), predicate);
    module.text = applyEdits(code.text, edits);
    module.text = await withFiles(module, options!, setting, say);
  }
  return mentions.flatMap(({ use, folder }) =>
    use === "sometimes" && folder || []
  );
}

/** A module's text, with what its directory shows in its section. */
async function withFiles(
  module: Module,
  preferFilesystem: OverrideOptions,
  { chain, out, admits }: OverrideSetting,
  say: (predicate: string) => void,
): Promise<string> {
  const files = await load(module.location, { preferFilesystem });
  const snapshot = parseSnapshot(module.file, toBytes(module.text));
  const output = existsSync(out) && realpathSync(out);
  const changes: Changes = new Map();
  for (const name of files.names()) {
    if (!isOverridden(files, name)) continue;
    const { file } = files.locate(name);
    if (realpathSync(file) === output || admits?.(resolve(file)) === false) {
      continue;
    }
    checkFileSize(file);
    const { attributes } = files.stat(name);
    const own = encodingsOf(attributes).find((each) => !chain.encoding(each));
    if (own !== undefined) {
      say(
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
    changes.set(name, {
      bytes,
      executable,
      text: commentEntry(name, bytes, { compress, executable }, chain),
    });
    module.builtIn.push({ name, bytes });
  }
  return fromUtf8(rewrite(snapshot, changes, chain).raw!);
}
