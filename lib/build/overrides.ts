// What you ran is what you ship: the files that a literal `preferFilesystem`
// shows go into the module's section.

import { fromFileUrl } from "@std/path";
import { statSync } from "node:fs";
import ts from "typescript";
import type { Chain } from "../chain/chain.ts";
import { codeError, type Edit, keepingLines } from "../code/edits.ts";
import { type Code, findAll, replace } from "../code/parse.ts";
import { pathAt } from "../code/paths.ts";
import { isOwnLocation } from "../code/usage.ts";
import { literalOf, propertiesOf, resolved } from "../code/values.ts";
import { destinationOf } from "../format/link.ts";
import { fromUtf8, sameBytes, toBytes } from "../format/text.ts";
import { isWindows } from "../platform/runtime.ts";
import { load } from "../reader/load.ts";
import type { OverrideOptions } from "../reader/override.ts";
import { commentEntry } from "../writer/entry.ts";
import { type Changes, holds, rewrite } from "../writer/rewrite.ts";
import { parseSnapshot } from "../writer/snapshot.ts";
import { type Module, note } from "./findings.ts";

const OPTION = "preferFilesystem";

/** Reading a compressed entry loads zlib, which a small file is not worth. */
const LEAST_COMPRESSED = 1000;

/** A literal option, and the edit that turns it off. */
export interface Override {
  options: OverrideOptions;
  edit: Edit;
}

/** Finds the literal override of a module's own entries, and tells of any other. */
export function findOverride(code: Code, module: Module): Override | undefined {
  const trusts = () => true;
  const loads = findAll(code.tree, ts.isCallExpression).flatMap(
    ({ arguments: [from, given] }) => {
      const options = given && isOwnLocation(code, from) &&
        propertiesOf(code, given, trusts);
      return options && options.has(OPTION) ? options : [];
    },
  );

  let found: Override | undefined;
  const mentions = findAll(code.tree, ts.isObjectLiteralElementLike)
    .filter(({ name }) =>
      name && !ts.isComputedPropertyName(name) && name.text === OPTION
    );
  for (const property of mentions) {
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : property.name as ts.Identifier;
    const call = loads.find((options) => options.get(OPTION) === value);
    const options = call && optionsAt(code, value, module.url);
    const start = property.getStart();
    if (!options) {
      note(
        module,
        start,
        `computes ${OPTION}, so that stays on: the directory is the recipient's`,
        false,
      );
    } else if (found || call.has("header")) {
      const why = found
        ? "is a second literal one"
        : "goes with header, whose entries cannot be written";
      throw codeError(
        code,
        start,
        `has a ${OPTION} that ${why}; compute it, or remove it`,
      );
    } else {
      found = {
        options,
        edit: keepingLines(
          code.text,
          replace(property, `${OPTION}: undefined /* built in */`),
        ),
      };
    }
  }
  return found;
}

function optionsAt(
  code: Code,
  value: ts.Expression,
  url: URL,
): OverrideOptions | undefined {
  const trusts = () => true;
  const isObject = ts.isObjectLiteralExpression(resolved(code, value, trusts));
  const properties = isObject
    ? propertiesOf(code, value, trusts)
    : new Map([["dir", value]]);
  const entries = [...properties ?? []].map((
    [key, each],
  ) => [key, literalOf(code, each, trusts) ?? pathAt(code, each, url)]);
  const isLiteral = properties?.has("dir") &&
    entries.every(([, each]) => each !== undefined);
  return isLiteral ? Object.fromEntries(entries) : undefined;
}

/** A module's text, with what its directory shows in its section. */
export async function withOverrides(
  module: Module,
  text: string,
  preferFilesystem: OverrideOptions,
  chain: Chain,
): Promise<string> {
  if (module.url.protocol !== "file:") return text;
  const files = await load(fromFileUrl(module.url), { preferFilesystem });
  const snapshot = parseSnapshot(module.file, toBytes(text));
  const changes: Changes = new Map();
  for (const name of files.names()) {
    const { origin, attributes, line } = files.stat(name);
    if (origin !== "filesystem") continue;
    const bytes = files.bytes(name);
    const destination = destinationOf(snapshot.layout, name);
    const staysLink = typeof destination === "string" && destination !== name &&
      files.has(destination) && sameBytes(bytes, files.bytes(destination));
    if (staysLink) continue;
    const executable = line > 0 || isWindows()
      ? attributes.includes("executable")
      : (statSync(files.locate(name).file).mode & 0o100) !== 0;
    if (holds(snapshot.layout, name, { bytes, executable }, chain)) continue;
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
