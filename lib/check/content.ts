// Parses the entries whose format is known, whether or not the script does.

import { relative } from "@std/path";
import { csv } from "../../plugins/csv.ts";
import { json } from "../../plugins/json.ts";
import { tokensOf } from "../../plugins/json/fault.ts";
import { readJsonc, toJson } from "../../plugins/json/jsonc_codec.ts";
import { toml } from "../../plugins/toml.ts";
import { readYaml } from "../../plugins/yaml/read.ts";
import { Chain } from "../chain/chain.ts";
import { textOrBytes } from "../chain/decode.ts";
import type { Files } from "../files/files.ts";
import { quote } from "../error.ts";
import { isOverridden } from "../files/shown.ts";
import { lineOf } from "../format/text.ts";
import { expectText, type Plugin } from "../plugin/mod.ts";
import type { Store } from "../reader/derive.ts";
import { FORMATS, type Usage } from "../types/usage.ts";
import { faultsOf, type Finding } from "./finding.ts";

/** Files that end in .json, but whose tools take comments. */
const JSONC_BY_CONVENTION =
  /(^|\/)([._]?([jt]sconfig([.-][^/]*)?|[^/]*\.tsconfig|deno|devcontainer|eslintrc|oxlintrc|babelrc|turbo|biome|tslint|typedoc|api-extractor|language-configuration)|[._]vscode\/[^/]*)\.json$/i;

/** A fault in one of these fails the check only if the script reads it so. */
const OPTIONAL: Record<string, string> = {
  csv: "csv",
  tsv: "csv",
  jsonc: "jsonc",
  toml: "toml",
};

/** Whether the script's own plugins bear on what is found in an entry. */
export function dependsOnPlugins(name: string): boolean {
  return /\.(ya?ml|[ct]sv|jsonc|toml)$/i.test(name);
}

/** False for an entry in a plugin's own encoding, which no command can decode. */
export function isReadable(files: Files, name: string): boolean {
  return faultsOf(() => files.stat(name)).length === 0;
}

/** The errors that `get` would throw, among the names that a script's built-in formats apply to. */
export async function faultsIn(
  files: Files,
  usage: Usage,
  names: string[] = files.names(),
): Promise<Finding[]> {
  const extensions = usage.plugins.flatMap(({ name }) => FORMATS[name]);
  const check = await contentChecker(usage);
  const store = {
    content: (name: string) => textOrBytes(files.bytes(name)),
    locate: files.locate,
  };

  return names
    .filter((name) =>
      extensions.some((each) => name.toLowerCase().endsWith(`.${each}`))
    )
    .filter((name) => isReadable(files, name))
    .flatMap((name) => {
      const faults = check(store, name).filter(({ isWarning }) => !isWarning);
      const override = isOverridden(files, name)
        ? relative(".", files.locate(name).file)
        : undefined;
      return faults.map((fault) => ({ ...fault, override }));
    });
}

/** Gives a function that finds the faults in one entry's content. */
export async function contentChecker(
  usage: Usage,
): Promise<
  (store: Pick<Store, "content" | "locate">, name: string) => Finding[]
> {
  const optionsOf = (name: string) =>
    usage.plugins.find((each) => each.name === name)?.options;
  const isCore = optionsOf("yaml")?.schema === "core";
  let warnings: [line: number, predicate: string][] = [];

  const withWarnings: Plugin = (host) => {
    host.addFormat(["yaml", "yml"], {
      read(input) {
        const text = expectText(input);
        const warn = (offset: number, why: string) =>
          warnings.push([lineOf(text, offset), why]);
        return readYaml(text, { isCore, warn });
      },
    });
    host.addFormat("jsonc", { read: (input) => readJsonc(expectText(input)) });
  };
  const chain = await Chain.of([
    json(),
    toml(),
    csv(optionsOf("csv")),
    withWarnings,
  ]);

  return (store, name) => {
    const parsedAs = JSONC_BY_CONVENTION.test(name) ? name + "c" : name;
    if (chain.formatsFor(parsedAs).length === 0) return [];
    const content = store.content(name);
    warnings = [];
    const faults = faultsOf(() =>
      chain.read(name, content, (line) => store.locate(name, line), parsedAs)
    );
    if (faults.length > 0) {
      const plugin = OPTIONAL[name.split(".").at(-1)!.toLowerCase()];
      return faults.map((fault) => ({
        ...fault,
        isWarning: !!plugin && !optionsOf(plugin),
      }));
    }
    if (/\.jsonc?$/i.test(name)) warnings = largeIntegers(content as string);
    return warnings.map(([line, why]) => ({
      line: store.locate(name, line).line,
      message: `${quote(name)} ${why}`,
      isWarning: true,
    }));
  };
}

function largeIntegers(jsonc: string): [number, string][] {
  if (!/\d{16}/.test(jsonc)) return [];
  const text = toJson(jsonc);
  const found: [number, string][] = [];
  let line = 1;
  for (const [, space, token] of tokensOf(text)) {
    line += lineOf(space, space.length) - 1;
    if (!/^-?\d+$/.test(token) || Number.isSafeInteger(Number(token))) continue;
    found.push([
      line,
      `has an integer too large to hold: ${token} reads as ${
        Number(token)
      }; put it in quotes`,
    ]);
  }
  return found;
}
