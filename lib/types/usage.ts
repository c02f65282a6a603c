// Which plugins a script reads its own entries with, told without running it.

import { languageOf } from "../format/language.ts";
import type { Layout } from "../format/layout.ts";
import { entryPointOf } from "./specifier.ts";
import { codeSpans, itemsAt, literalOf, wordsOf } from "./words.ts";

export interface Usage {
  /** The built-in formats, in order. */
  plugins: { name: string; options: Record<string, unknown> }[];
  /** The extensions that code of the script's own may have a format for. */
  unknown: string[] | "all";
}

/** The built-in formats, and the extensions whose values their options can change. */
const FORMATS: Record<string, string[]> = {
  csv: ["csv", "tsv"],
  json: [],
  jsonc: [],
  toml: [],
  trim: [],
  yaml: ["yaml", "yml"],
};
const ENCODINGS = ["base64", "gzip"];

export function usageOf(layout: Layout): Usage {
  const { source } = layout;
  if (languageOf(source) !== "javascript") return { plugins: [], unknown: [] };
  const code = codeSpans(layout).map((span) => source.text(...span)).join("\n");
  const words = withInlayNames(wordsOf(code));

  const own = ownExtensions(words);
  const usage: Usage = { plugins: [], unknown: own };
  const list = pluginList(words);
  if (!list) return { plugins: [], unknown: "all" };

  for (const item of list) {
    const [, name] = /^inlay:(\w+)$/.exec(item[0]) ?? [];
    if (ENCODINGS.includes(name)) continue;
    if (Object.hasOwn(FORMATS, name)) {
      const [argument] = itemsAt(item, 1);
      const options = argument ? literalOf(argument) : {};
      usage.plugins.push({ name, options: Object(options) });
      if (!options && own !== "all") own.push(...FORMATS[name]);
    } else if (!isDefinedHere(words, item)) {
      usage.unknown = "all";
    }
  }
  return usage;
}

/** The tokens with each use of Inlay as `inlay:load`, whatever it was imported as. */
function withInlayNames(words: string[]): string[] {
  const names = new Map<string, string>();
  const namespaces = new Set<string>();
  for (const [at, word] of words.entries()) {
    if (!/^["']/.test(word) || entryPointOf(word.slice(1, -1)) !== "inlay") {
      continue;
    }
    // `… from "inlay"`, or `… = await import("inlay")`, or that with `$inlay`
    const isAwaited = words[at - 3] === "await" && words[at - 4] === "=";
    const last = words[at - 1] === "from" ? at - 2 : isAwaited && at - 5;
    if (!last) continue;
    if (words[last] !== "}") namespaces.add(words[last]);
    else {
      for (const item of itemsAt(words, words.lastIndexOf("{", last))) {
        if (item[0] !== "type") names.set(item.at(-1)!, item[0]);
      }
    }
  }
  return words.flatMap((word, at) => {
    if (namespaces.has(word) && words[at + 1] === ".") return [];
    if (word === "." && namespaces.has(words[at - 1])) return [];
    if (words[at - 1] === ".") {
      return namespaces.has(words[at - 2]) ? `inlay:${word}` : word;
    }
    return names.has(word) ? `inlay:${names.get(word)}` : word;
  });
}

/** The items of `plugins` in `load(import.meta, …)`. Undefined if they are computed. */
function pluginList(words: string[]): string[][] | undefined {
  const calls = words.flatMap((word, at) => {
    if (word !== "inlay:load" || !/^[(<]$/.test(words[at + 1])) return [];
    const args = itemsAt(words, words.indexOf("(", at));
    const isTyped = words[at + 2] === "Entries";
    return isTyped || args[0]?.join("").startsWith("import.meta")
      ? [{ isTyped, args }]
      : [];
  });
  const call = calls.find(({ isTyped }) => isTyped) ?? calls[0];
  if (!call) {
    // Something else loads it, so go by what the script imports.
    return Object.keys(FORMATS).map((name) => `inlay:${name}`)
      .filter((name) => words.includes(name)).map((name) => [name, "(", ")"]);
  }

  if (!call.args[1]) return [];
  const options = itemsOf(words, call.args[1], "{");
  if (!options || options.some(([key]) => key === ".")) return undefined;
  const property = options.find(([key]) => /^["']?plugins["']?$/.test(key));
  if (!property) return [];
  return itemsOf(
    words,
    property.length > 1 ? property.slice(2) : property,
    "[",
  );
}

/** The items of a literal that stands here, or in the `const` that is named here. */
function itemsOf(
  words: string[],
  expression: string[],
  bracket: string,
): string[][] | undefined {
  if (expression[0] === bracket) return itemsAt(expression, 0);
  const [name] = expression;
  const places = words.flatMap((word, at) =>
    word === name && words[at - 1] === "const" ? at : []
  );
  const isChanged = words.some((word, at) =>
    word === name && words[at + 1] === "."
  );
  if (expression.length > 1 || places.length !== 1 || isChanged) {
    return undefined;
  }
  const start = words.indexOf("=", places[0]) + 1;
  return words[start] === bracket ? itemsAt(words, start) : undefined;
}

/** The extensions in every `addFormat(…)` of the script. */
function ownExtensions(words: string[]): string[] | "all" {
  const extensions = words.flatMap((word, at) =>
    word === "addFormat" && words[at + 1] === "("
      ? literalOf(itemsAt(words, at + 1)[0] ?? [])
      : []
  );
  return extensions.every((each) => typeof each === "string")
    ? extensions as string[]
    : "all";
}

/** Whether a plugin's code is in the script, so that its `addFormat` has been seen. */
function isDefinedHere(words: string[], item: string[]): boolean {
  const adds = (code: string[]) =>
    code.includes("addFormat") || code.includes("addEncoding");
  if (adds(item)) return true;
  const at = words.findIndex((word, i) =>
    word === item[0] && /^(function|const)$/.test(words[i - 1])
  );
  if (at < 0) return false;
  // Its definition runs to the next declaration outside all brackets.
  let depth = 0;
  const length = words.slice(at).findIndex((word) => {
    if (["(", "[", "{"].includes(word)) depth++;
    if ([")", "]", "}"].includes(word)) depth--;
    return depth === 0 && /^(function|const|let|class|export)$/.test(word);
  });
  return adds(words.slice(at, length < 0 ? undefined : at + length));
}
