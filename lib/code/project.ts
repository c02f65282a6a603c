// The settings around a script: its deno.json, or else its tsconfig.json.

import { dirname, join, resolve } from "@std/path";
import { existsSync, readFileSync } from "node:fs";
import ts from "typescript";
import { decodeText } from "../format/text.ts";
import { codeError, type Script } from "./edits.ts";

export const DENO_CONFIGS = ["deno.json", "deno.jsonc"];

/** The compiler's options that change what code does when it runs. */
const MEANINGFUL = [
  "emitDecoratorMetadata",
  "experimentalDecorators",
  "jsx",
  "jsxFactory",
  "jsxFragmentFactory",
  "jsxImportSource",
  "useDefineForClassFields",
  "verbatimModuleSyntax",
];

/** `compilerOptions`, as a file spells them. */
export type Settings = Record<string, unknown>;

/** The nearest file of one of these names, beside a script or above it. */
export function findAbove(file: string, names: string[]): string | undefined {
  for (let at = resolve(file); dirname(at) !== at;) {
    at = dirname(at);
    const found = names.map((name) => join(at, name)).find(existsSync);
    if (found) return found;
  }
}

/** A text file as it was saved, without its byte-order mark. */
export function readText(file: string): string {
  const bytes = readFileSync(file);
  return decodeText(bytes) ?? bytes.toString();
}

// deno-lint-ignore no-explicit-any -- other tools define these files
export type Json = Record<string, any>;

/** A file of settings, which may have comments. */
export function readJson(file: string): Json {
  return parseJson({ file, text: readText(file) });
}

export function parseJson(script: Script): Json {
  try {
    // Most have none, and this is far quicker.
    return JSON.parse(script.text);
  } catch {
    const { config, error } = ts.parseConfigFileTextToJson(
      script.file,
      script.text,
    );
    if (!error) return config;
    throw codeError(
      script,
      error.start ?? 0,
      "is not valid JSON; fix it first",
    );
  }
}

export function settingsOf(script: string): Settings {
  const file = findAbove(script, [
    ...DENO_CONFIGS,
    "tsconfig.json",
    "jsconfig.json",
  ]);
  if (!file) return {};
  const beside = join(dirname(file), "tsconfig.json");
  const all = optionsIn(file) ?? (existsSync(beside) && optionsIn(beside));
  const settings = Object.fromEntries(
    Object.entries(all || {}).filter(([name]) => MEANINGFUL.includes(name)),
  );
  // Deno's own mode gives what this one does, only sooner.
  if (settings.jsx === "precompile") settings.jsx = "react-jsx";
  return settings;
}

function optionsIn(file: string, seen: string[] = []): Settings | undefined {
  const { extends: bases = [], compilerOptions } = readJson(file);
  const inherited = [bases].flat().flatMap((base) => {
    const names = [base, `${base}.json`, `${base}/tsconfig.json`];
    const found = findAbove(
      file,
      names.filter((name) => name.endsWith(".json"))
        .map((name) => base.startsWith(".") ? name : `node_modules/${name}`),
    );
    return found && !seen.includes(found)
      ? optionsIn(found, [...seen, file]) ?? []
      : [];
  });
  return inherited.length > 0
    ? Object.assign({}, ...inherited, compilerOptions)
    : compilerOptions;
}

/** The file of the project that a specifier names, by a path or through deno.json. */
export function neighbourOf(
  script: string,
  specifier: string,
): string | undefined {
  let path = specifier.startsWith(".")
    ? resolve(dirname(script), specifier)
    : undefined;
  const config = path ? undefined : findAbove(script, DENO_CONFIGS);
  for (
    const [key, target] of Object.entries<string>(
      config ? readJson(config).imports ?? {} : {},
    )
  ) {
    const fits = key === specifier ||
      (key.endsWith("/") && specifier.startsWith(key));
    if (fits && target.startsWith(".")) {
      path = resolve(dirname(config!), target + specifier.slice(key.length));
    }
  }
  if (!path) return undefined;
  return [path, path.replace(/js$/, "ts"), `${path}.ts`, `${path}.js`]
    .find((each) => /\.m?[jt]sx?$/.test(each) && existsSync(each));
}
