// Picks the parts that a script uses, and joins them into one program.

import { STOWAGE } from "../shipped/parts/loader.ts";
import { FORMATS } from "../types/usage.ts";
import { type Parts, type PartSet, reach } from "./parts.ts";
import { groupsOf, stowedText } from "./stowed.ts";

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
  /** Whether to lay the code out so that another plugin only adds to it. That costs about 1 KB. */
  isStable?: boolean;
}

/** The part of each export by specifier, or 0 for one that is left out. */
type Modules = Record<string, Record<string, string | 0>>;

export function link(
  all: Parts,
  used: Used,
  options: LinkOptions = {},
): Linked {
  const { quick, shared } = all;
  // Beside a parser or a server, inflating the reader too costs little more. But
  // a script that has the quick reader keeps it, since that is half of its lines.
  const keepsQuick = options.isStable &&
    options.previous?.includes(`"${quick.exports.inlay.load}":(`);
  const isQuick = [...used.values()].every(({ entryPoint, names }) =>
    [...names].every((name) =>
      quick.exports[entryPoint]?.[name] || (keepsQuick && name in FORMATS)
    )
  );
  const partOf = (entryPoint: string, name: string) =>
    (isQuick && quick.exports[entryPoint]?.[name]) ||
    shared.exports[entryPoint][name];

  const modules: Modules = {};
  for (const [specifier, { entryPoint, names }] of used) {
    modules[specifier] = Object.fromEntries(
      Object.keys(shared.exports[entryPoint]).map((
        name,
      ) => [name, names.has(name) ? partOf(entryPoint, name) : 0]),
    );
  }
  const parts = withoutWriting({ ...quick.parts, ...shared.parts }, used);
  const layout = { ...options, isLight: (id: string) => id in quick.parts };
  if (!options.isStable) return join(all, parts, modules, layout);

  // Compressed by themselves, `json` and `trim` would cost a script more than they do unused.
  const plugins = Object.keys(FORMATS);
  const small = plugins.filter((name) => !isQuick && quick.exports.inlay[name]);
  const partsOf = (names: string[]) =>
    names.map((name) => partOf("inlay", name));
  return join(all, parts, modules, {
    ...layout,
    always: partsOf(small),
    apart: partsOf(plugins.filter((name) => !small.includes(name))),
  });
}

/** The launcher of a whole build. */
export function linkLauncher(all: Parts, previous?: string): Linked {
  const { parts, exports } = all.whole.launcher;
  return join(all, parts, exports, { previous, isLight: () => true });
}

interface Layout extends LinkOptions {
  /** Whether an export's part is left uncompressed, for a quick start. */
  isLight(id: string): boolean;
  /** The parts to take in though no export in use needs them. */
  always?: string[];
  /** The parts of plugins, to compress apart from the rest. */
  apart?: string[];
}

function join(
  all: Parts,
  parts: PartSet["parts"],
  modules: Modules,
  { previous = "", compresses = true, isLight, always = [], apart = [] }:
    Layout,
): Linked {
  const roots = [
    ...Object.values(modules).flatMap(Object.values).filter(Boolean),
    ...always,
  ];
  const everything = reach(parts, roots);
  const compiled = reach(parts, roots.filter(isLight), ["imports"]);
  const atHand = compresses
    ? reach(parts, roots.filter(isLight), ["imports", "spares"])
    : everything;
  const stowed = everything.filter((id) => !atHand.includes(id));

  // Parentheses tell an engine to compile a function at once, and not twice.
  const table = atHand.map((id) =>
    `${JSON.stringify(id)}:${
      compiled.includes(id) ? `(${parts[id].code})` : quoted(parts[id].code)
    }`
  );
  const groups = groupsOf(parts, stowed, roots, apart);
  // Each piece starts a line, so that a change to one leaves the lines of the others.
  const args = [
    `{${[...table, `${STOWAGE}:${quoted(all.stowage)}`].join(",\n")}}`,
    stowedText(
      groups.map((ids) => ids.map((id) => [id, parts[id].code])),
      previous,
    ),
    JSON.stringify(modules),
  ];
  const notices = everything.flatMap((id) => parts[id].notices);
  return {
    call: `${all.loader}(\n${args.join(",\n")})`,
    notices: [all.notice, ...new Set(notices.sort())],
  };
}

/** As a template, since minified code is full of double quotes, and has line ends. */
function quoted(code: string): string {
  return "`" + code.replace(/[\\`]|\$(?=\{)/g, "\\$&") + "`";
}

/** A script without the writer gets the parts' smaller forms, which only read. */
function withoutWriting(
  parts: PartSet["parts"],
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
