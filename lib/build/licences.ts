// The terms of other people's code, as lines for a built script.

import { basename, join } from "@std/path";
import { readdirSync } from "node:fs";
import { unicodeEscape } from "../error.ts";
import { HAZARDS } from "../format/hazards.ts";
import { readJson, readText } from "../project/read.ts";

export interface Package {
  /** Its name and version. */
  label: string;
  licence: string;
  /** What its licence and notice files say. */
  notices: string[];
  /** Undefined for one from the web. */
  folder?: string;
}

const FROM_JSR = /^https?:\/\/[^/]+\/(@[^/]+\/[^/]+)\/(\d[^/]*)\//;

export function isNoticeFile(name: string): boolean {
  return /^(licen[cs]e|copying|notice|third.?party)/i.test(name) &&
    !/\.[cm]?[jt]s(on|x)?$/.test(name);
}

export function packageIn(folder: string): Package {
  const file = join(folder, "package.json");
  const { name = basename(folder), version = "0", license, licenses } =
    readJson(file);
  const kinds = [license ?? licenses ?? []].flat().map((each) =>
    each.type ?? each
  );
  const notices = readdirSync(folder, { withFileTypes: true })
    .filter((item) => !item.isDirectory() && isNoticeFile(item.name))
    .map(({ name }) => name).sort().map((name) => readText(join(folder, name)));
  return {
    label: `${name} ${version}`,
    licence: kinds.join(" or "),
    notices,
    folder,
  };
}

/** The package that a module from the web belongs to. */
export function packageAt(url: string): Package {
  const [, name, version] = FROM_JSR.exec(url) ?? [];
  return {
    label: name ? `jsr:${name} ${version}` : url,
    licence: "",
    notices: [],
  };
}

/** `notices` are Inlay's own, and `comments` those of modules that ask to be kept. */
export function termsOf(
  packages: Package[],
  notices: string[],
  comments: string[] = [],
): string[] {
  const sorted = [
    ...new Map(packages.map((each) => [each.label, each])).values(),
  ]
    .sort((a, b) => a.label < b.label ? -1 : 1);
  return [
    ...sorted.map(({ label, licence }) =>
      `Package: ${label}${licence && `, ${licence}`}`
    ),
    ...notices.map((notice) => `Licence: ${notice}`),
    ...licenceTexts(sorted),
    ...comments.flatMap((comment) => ["", ...linesOf(comment)]),
  ].map(asComment);
}

/** Many packages differ only in their copyright lines, so the terms stand once for all of them. */
function licenceTexts(packages: Package[]): string[] {
  const groups = new Map<string, { holders: string[]; terms: string[] }>();
  for (const { label, notices } of packages) {
    for (const lines of notices.map(linesOf)) {
      const start = lines.findIndex((line) =>
        /^\W*(Permission (is|to)|Redistribution and use)/.test(line)
      );
      const [head, terms] = [
        lines.slice(0, Math.max(0, start)),
        lines.slice(Math.max(0, start)),
      ];
      const key = terms.join(" ").replace(/\s+/g, " ");
      if (!groups.has(key)) groups.set(key, { holders: [], terms });
      groups.get(key)!.holders.push(
        [`${label}:`, ...head].join(" ").replace(/\s+/g, " "),
      );
    }
  }
  return [...groups.values()].flatMap((
    { holders, terms },
  ) => ["", ...holders, ...terms]);
}

function linesOf(text: string): string[] {
  return text.trim().split(/\r\n?|\n/);
}

const UNSAFE = new RegExp(
  [
    /(?<=\/)\*|(?<=\*)\/|E(?=nd of Inlay)/,
    ...HAZARDS.map(({ pattern }) => pattern),
  ].map(({ source }) => source).join("|"),
  "g",
);

/** Other people's text as a line that no runtime or tool takes for more. */
function asComment(line: string): string {
  return `// ${line}`.trimEnd().replace(
    UNSAFE,
    (unsafe) => unicodeEscape(unsafe) + unsafe.slice(1),
  );
}
