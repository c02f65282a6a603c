// Picks the parts that a script uses, and joins them into one program.

import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import { fromBase85, toBase85 } from "../shipped/parts/base85.ts";
import { STOWAGE } from "../shipped/parts/loader.ts";
import { stow } from "../shipped/parts/stowage.ts";
import type { Parts, PartSet } from "./parts.ts";

export interface Linked {
  /** An expression that gives `$inlay`. */
  call: string;
  notices: string[];
}

/** What an import takes from Inlay. One that names no exports may take any. */
export interface Taken {
  specifier: string;
  entryPoint: string;
  names?: string[];
}

/** The exports that a script uses, by the specifier that it asks for. */
export type Used = Map<string, { entryPoint: string; names: Set<string> }>;

export function usedOf({ shared }: Parts, taken: Taken[]): Used {
  const used: Used = new Map();
  for (const { specifier, entryPoint, names } of taken) {
    const offered = Object.keys(shared.exports[entryPoint] ?? {});
    const known = offered.filter((name) => names?.includes(name) ?? true);
    const all = new Set([...used.get(specifier)?.names ?? [], ...known]);
    if (offered.length > 0) used.set(specifier, { entryPoint, names: all });
  }
  return used;
}

export interface LinkOptions {
  /** The text of the block that this one replaces. */
  previous?: string;
  /** Whether to compress the parts that a start does not need. */
  compresses?: boolean;
}

export function link(
  all: Parts,
  used: Used,
  options: LinkOptions = {},
): Linked {
  // Beside a parser or a server, inflating the reader too costs little more.
  const isQuick = [...used.values()].every(({ entryPoint, names }) =>
    [...names].every((name) => all.quick.exports[entryPoint]?.[name])
  );
  const set = isQuick ? all.quick : all.shared;

  const modules: Record<string, Record<string, string | 0>> = {};
  for (const [specifier, { entryPoint, names }] of used) {
    modules[specifier] = Object.fromEntries(
      Object.keys(all.shared.exports[entryPoint])
        .map((
          name,
        ) => [name, names.has(name) ? set.exports[entryPoint][name] : 0]),
    );
  }
  return join(all, withoutWriting(set, used), modules, isQuick, options);
}

/** The launcher of a whole build. */
export function linkLauncher(all: Parts, previous?: string): Linked {
  const { parts, exports } = all.whole.launcher;
  return join(all, parts, exports, true, { previous });
}

function join(
  all: Parts,
  parts: PartSet["parts"],
  modules: Record<string, Record<string, string | 0>>,
  isQuick: boolean,
  { previous = "", compresses = true }: LinkOptions,
): Linked {
  const roots = Object.values(modules).flatMap(Object.values).filter(Boolean);

  const reach = (from: string[], kinds: ("imports" | "spares" | "lazy")[]) => {
    const ids = new Set(from);
    for (const id of ids) {
      for (const kind of kinds) {
        parts[id][kind]?.forEach((next) => ids.add(next));
      }
    }
    return [...ids].sort();
  };
  const everything = reach(roots, ["imports", "spares", "lazy"]);
  const compiled = isQuick ? reach(roots, ["imports"]) : [];
  let atHand = isQuick ? reach(roots, ["imports", "spares"]) : [];
  if (!compresses) atHand = everything;
  const stowed = everything.filter((id) => !atHand.includes(id));

  // Parentheses tell an engine to compile a function at once, and not twice.
  const table = atHand.map((id) =>
    `${JSON.stringify(id)}:${
      compiled.includes(id) ? `(${parts[id].code})` : quoted(parts[id].code)
    }`
  );
  const rest = stow(stowed.map((id) => [id, parts[id].code]));
  const args = [
    `{${[...table, `${STOWAGE}:${quoted(all.stowage)}`]}}`,
    `"${stowed.length > 0 ? compress(rest, previous) : ""}"`,
    JSON.stringify(modules),
  ];
  const notices = everything.flatMap((id) => parts[id].notices);
  return {
    call: `${all.loader}(${args})`,
    notices: [all.notice, ...new Set(notices.sort())],
  };
}

/** As a template, since minified code is full of double quotes, and has line ends. */
function quoted(code: string): string {
  return "`" + code.replace(/[\\`]|\$(?=\{)/g, "\\$&") + "`";
}

/** A script without the writer gets the parts' smaller forms, which only read. */
function withoutWriting(
  { parts }: PartSet,
  used: Used,
): PartSet["parts"] {
  if (
    [...used.values()].some(({ entryPoint }) => entryPoint === "inlay/writer")
  ) {
    return parts;
  }
  return Object.fromEntries(
    Object.keys(parts).map((id) => [id, parts[`${id}:reading`] ?? parts[id]]),
  );
}

/** Runtimes compress differently, so the old compressed text stays if it holds the same code. */
function compress(code: string, previous: string): string {
  try {
    const [, escaped] = /\},"([0-3][!(-~]{200,})",\{/.exec(previous)!;
    const old: string = JSON.parse(`"${escaped}"`);
    const had = brotliDecompressSync(fromBase85(old), {
      maxOutputLength: 2 * code.length,
    });
    if (had.toString() === code) return old;
  } catch {
    // The previous block is missing, or damaged.
  }
  return toBase85(brotliCompressSync(code));
}
